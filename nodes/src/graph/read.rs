//! Reads a graph file.

use std::fmt;
use std::marker::PhantomData;

use serde::Deserialize;
use serde::de::{self, Deserializer, MapAccess, Visitor};

use super::locate::{locate, options};
use super::read_groups::FileGroup;
use super::{EmbeddedPicture, FORMAT_VERSION, Graph, MAX_FILE_BYTES, MAX_NODES};
use crate::{GraphError, ParameterValue};
use entoptic_science::text;

/// Read first and alone, so that a newer file is refused as such whatever else it holds.
#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: u32,
    nodes: Entries<FileNode>,
    #[serde(default)]
    groups: Vec<FileGroup>,
    #[serde(default)]
    layout: FileLayout,
    #[serde(default)]
    pictures: Entries<FilePicture>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FileNode {
    kind: String,
    #[serde(default)]
    inputs: Entries<String>,
    #[serde(default)]
    parameters: Entries<FileValue>,
    #[serde(default)]
    bypassed: bool,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct FileLayout {
    positions: Entries<(f32, f32)>,
    /// Version 1 has them here.
    groups: Vec<FileGroup>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FilePicture {
    width: u32,
    height: u32,
    rows: Vec<String>,
}

/// A map that keeps its order and refuses a key twice, where serde's would drop the first.
pub(super) struct Entries<T>(pub Vec<(String, T)>);

impl<T> Default for Entries<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Entries<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct EntriesVisitor<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for EntriesVisitor<T> {
            type Value = Entries<T>;

            fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.write_str("a map such as {\"name\": value}")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                let mut entries = Vec::new();
                while let Some(key) = map.next_key::<String>()? {
                    if entries.iter().any(|(earlier, _)| *earlier == key) {
                        return Err(de::Error::custom(format!("`{key}` is there twice")));
                    }
                    if entries.len() == MAX_NODES {
                        return Err(de::Error::custom(format!("a graph may have at most {MAX_NODES} nodes")));
                    }
                    entries.push((key, map.next_value()?));
                }
                Ok(Entries(entries))
            }
        }

        deserializer.deserialize_map(EntriesVisitor(PhantomData))
    }
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a parameter is a number, true, false, or text in quotes")]
enum FileValue {
    Switch(bool),
    Number(f32),
    Text(String),
}

impl From<FileValue> for ParameterValue {
    fn from(value: FileValue) -> Self {
        match value {
            FileValue::Switch(on) => Self::Switch(on),
            FileValue::Number(number) => Self::Number(number),
            FileValue::Text(text) => Self::Text(text),
        }
    }
}

impl Graph {
    /// Reads a graph file's bytes: UTF-8 or UTF-16, with or without a byte-order mark.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, GraphError> {
        if bytes.len() > MAX_FILE_BYTES {
            return Err(GraphError::new(format!("a graph file may be at most {} MiB", MAX_FILE_BYTES >> 20)));
        }
        Self::from_ron(&text::decode(bytes).map_err(GraphError::new)?)
    }

    /// Reads a graph from its text. An unfinished graph opens too; see [`Graph::check`].
    pub fn from_ron(ron: &str) -> Result<Self, GraphError> {
        let ron = ron.trim_start_matches('\u{feff}');
        let file = options().from_str::<File>(ron);
        let version = match &file {
            Ok(file) => Some(file._version),
            Err(_) => options().from_str::<Versioned>(ron).ok().map(|file| file.version),
        };
        if let Some(version) = version.filter(|version| !(1..=FORMAT_VERSION).contains(version)) {
            let advice =
                if version == 0 { "versions start at 1" } else { "it is from a newer Entoptic; update to open it" };
            let message = format!(
                "this graph has format version {version}, and this release reads up to {FORMAT_VERSION}: {advice}"
            );
            return Err(GraphError::new(message).at(locate(ron, &["version"])));
        }
        Self::from_file(file.map_err(|error| syntax_error(ron, &error))?, ron)
    }

    fn from_file(file: File, ron: &str) -> Result<Self, GraphError> {
        let at = |path: &[&str], error: GraphError| error.at(locate(ron, path));
        let mut graph = Self::default();
        for (id, node) in &file.nodes.0 {
            graph.add_node(id, &node.kind).map_err(|error| at(&["nodes", id, "kind"], error))?;
        }
        for (id, node) in file.nodes.0 {
            graph.nodes[&id].bypassed = node.bypassed;
            // A parameter that has a wire can no longer be set.
            for (name, value) in node.parameters.0 {
                graph
                    .set(&format!("{id}.{name}"), value)
                    .map_err(|error| at(&["nodes", &id, "parameters", &name], error))?;
            }
            for (name, source) in node.inputs.0 {
                let wire = graph.input_index(&id, &name).and_then(|input| Ok((input, graph.port(&source)?)));
                let (input, port) = wire.map_err(|error| at(&["nodes", &id, "inputs", &name], error))?;
                graph.nodes[&id].inputs[input] = Some(port);
            }
        }
        for (id, (x, y)) in file.layout.positions.0 {
            let path = ["layout", "positions", &id];
            graph.node(&id).map_err(|error| at(&path, error))?;
            if !(x.abs() <= 1e6 && y.abs() <= 1e6) {
                return Err(at(
                    &path,
                    GraphError::new(format!("the position of `{id}` is outside its range, ±1000000")),
                ));
            }
            graph.layout.positions.insert(id, [x, y]);
        }
        for (groups, path) in [(file.layout.groups, &["layout", "groups"][..]), (file.groups, &["groups"])] {
            for group in groups {
                graph.read_group(group).map_err(|error| at(path, error))?;
            }
        }
        for (path, picture) in file.pictures.0 {
            let picture = EmbeddedPicture::decode([picture.width, picture.height], &picture.rows).map_err(|cause| {
                at(&["pictures", &path], GraphError::new(format!("the embedded picture `{path}`: {cause}")))
            })?;
            graph.attach_picture(&path, picture.into());
        }
        Ok(graph)
    }
}

impl GraphError {
    /// Adds the place in a graph's text of the node at fault.
    #[doc(hidden)]
    pub fn located_in(self, ron: &str) -> Self {
        let position = self.position().or_else(|| locate(ron, &["nodes", self.node()?]));
        self.at(position)
    }
}

/// What is wrong with RON text, in words for the person who typed it.
pub fn syntax_error(ron: &str, error: &ron::error::SpannedError) -> GraphError {
    let start = error.span.start;
    let end = error.span.end;
    let line = ron.lines().nth(end.line.saturating_sub(1)).unwrap_or_default();
    let message = match &error.code {
        ron::Error::NoSuchStructField { expected, found, .. } => {
            format!("there is no field `{found}`; {}", text::suggest(found, expected.iter().copied()))
        }
        ron::Error::MissingStructField { field, .. } => format!("the field `{field}` is missing"),
        ron::Error::ExceededRecursionLimit => "brackets are nested more deeply than a graph allows".to_owned(),
        ron::Error::Message(message) => message.clone(),
        _ if ron.trim().is_empty() => "the file is empty".to_owned(),
        _ if has_decimal_comma(line, end.col) => {
            "a number has a decimal comma; write a full stop, as in 0.5".to_owned()
        }
        _ if line.contains(['“', '”']) => "it has typographic quotes; write plain ones (\")".to_owned(),
        ron::Error::ExpectedNamedStructLike(_) | ron::Error::ExpectedDifferentStructName { .. } => {
            "expected `(`; a graph starts with `(version: 1, nodes: {` and each node with `(kind:`".to_owned()
        }
        ron::Error::InvalidEscape(_) => "a backslash in quotes has to be doubled; a path may use / instead".to_owned(),
        other => other.to_string(),
    };
    GraphError::new(message).at(Some((start.line, start.col)))
}

/// Whether two whole numbers have only a comma between them, no further on than the fault at `column`.
fn has_decimal_comma(line: &str, column: usize) -> bool {
    let read: String = line.chars().take(column + 2).collect();
    let is_whole = |number: &str| !number.is_empty() && !number.contains('.');
    let mut runs = read.split(|letter: char| !letter.is_ascii_digit() && !".,".contains(letter));
    runs.any(|run| run.split(',').zip(run.split(',').skip(1)).any(|(a, b)| is_whole(a) && is_whole(b)))
}
