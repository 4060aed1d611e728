//! The one error type of the graph document.

/// What is wrong with a graph or an edit, in words for the person who made it.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}{message}", position.map(|(line, column)| format!("line {line}, column {column}: ")).unwrap_or_default())]
pub struct GraphError {
    message: String,
    node: Option<String>,
    position: Option<(usize, usize)>,
}

impl GraphError {
    #[doc(hidden)]
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), node: None, position: None }
    }

    pub(crate) fn in_node(id: &str, message: impl Into<String>) -> Self {
        Self { node: Some(id.to_owned()), ..Self::new(message) }
    }

    pub(crate) fn at(self, position: Option<(usize, usize)>) -> Self {
        Self { position, ..self }
    }

    /// The id of the node at fault, if one is.
    pub fn node(&self) -> Option<&str> {
        self.node.as_deref()
    }

    /// The line and column in the graph's text, counted from 1, if known.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.position
    }
}
