//! A graph in a study's file.

use std::borrow::Cow;
use std::path::Path;

use entoptic_nodes::Graph;
use entoptic_science::text;
use ron::value::RawValue;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Reading;
use crate::NamedGraph;
use crate::graphs::{self, kernels};

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct GraphEntry<'a> {
    name: String,
    /// A whole graph file, with a version of its own. It is left as text for the graph's own reader. Without it, the
    /// name is a preset's.
    #[serde(borrow, default, deserialize_with = "borrowed", serialize_with = "bare")]
    contents: Option<Cow<'a, RawValue>>,
}

fn borrowed<'de: 'a, 'a, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Cow<'a, RawValue>>, D::Error> {
    <&RawValue>::deserialize(deserializer).map(|contents| Some(Cow::Borrowed(contents)))
}

/// RON would put `Some(…)` around raw text, whatever its options.
fn bare<S: Serializer>(contents: &Option<Cow<'_, RawValue>>, serializer: S) -> Result<S::Ok, S::Error> {
    contents
        .as_deref()
        .map_or(Err(serde::ser::Error::custom("the graph has no contents")), |raw| raw.serialize(serializer))
}

impl GraphEntry<'_> {
    pub fn new(named: &NamedGraph, folder: Option<&Path>, depth: usize) -> Result<Self, String> {
        let text = kernels::as_stored(&named.graph, folder).to_file_text().map_err(|error| error.to_string())?;
        let indented = text.trim_end().replace('\n', &format!("\n{}", "    ".repeat(depth)));
        let contents = RawValue::from_boxed_ron(indented.into()).map_err(|error| error.to_string())?;
        Ok(Self { name: named.name.clone(), contents: Some(Cow::Owned(contents)) })
    }

    pub fn into_graph(self, reading: &mut Reading<'_>) -> Result<NamedGraph, String> {
        let Some(contents) = &self.contents else {
            return graphs::preset(self.name.as_ref()).map(NamedGraph::from).ok_or_else(|| {
                let nearest = text::suggest(&self.name, entoptic_graphs::ALL.iter().map(|preset| preset.name));
                format!("the graph `{}` has no `contents`, and is no preset; {nearest}", self.name)
            });
        };
        // With all that comes before it blanked, an error has its line and column in the study.
        let contents = contents.get_ron();
        let before =
            reading.ron.get(..contents.as_ptr().addr().wrapping_sub(reading.ron.as_ptr().addr())).unwrap_or("");
        let blanks = before.chars().map(|character| if character == '\n' { '\n' } else { ' ' });
        let text: String = blanks.chain(contents.chars()).collect();
        let mut graph = Graph::from_ron(&text).map_err(|error| error.to_string())?;
        kernels::resolve(&mut graph, reading.folder);
        reading.unread.extend(kernels::attach(&mut graph));
        Ok(NamedGraph { name: self.name, graph: graph.into() })
    }
}
