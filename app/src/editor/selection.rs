//! What the user has picked out. It is neither saved nor undone.

use entoptic_nodes::Graph;
use entoptic_study::graphs::ports;

#[derive(Default)]
pub struct Selection {
    pub nodes: Vec<String>,
    /// What is inspected instead of the output.
    pub port: Option<String>,
    pub gaze_follows_pointer: bool,
    /// Whether the pointer marks a target, instead of moving the picture.
    pub is_marking: bool,
}

pub enum Select {
    Nodes(Vec<String>),
    /// A node or a port. With `None` it is the output again.
    Inspect(Option<String>),
    GazeFollowsPointer(bool),
    Marking(bool),
}

impl Selection {
    pub fn apply(&mut self, select: Select, graph: &Graph) {
        match select {
            Select::Nodes(nodes) => self.nodes = nodes,
            Select::Inspect(name) => {
                let port = name.and_then(|name| graph.port(&name).ok());
                self.port = port.filter(|port| graph.output().as_ref() != Ok(port)).map(|port| graph.port_name(&port));
            }
            Select::GazeFollowsPointer(follows) => self.gaze_follows_pointer = follows,
            Select::Marking(is_marking) => self.is_marking = is_marking,
        }
    }

    /// Lets go of what the graph no longer has.
    pub fn keep_within(&mut self, graph: &Graph) {
        self.nodes.retain(|id| graph.nodes().contains_key(id));
        self.port.take_if(|port| graph.port(port).is_err());
    }

    /// The inspected port, if it is a picture. While a number is inspected, the viewer keeps showing the output.
    pub fn shown_port(&self, graph: &Graph) -> Option<&str> {
        self.port.as_deref().filter(|port| !ports::type_of(graph, port).is_some_and(ports::is_single))
    }
}
