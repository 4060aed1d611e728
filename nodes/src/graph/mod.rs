//! The graph document and the edits that keep it whole.

mod check;
mod embedded;
mod locate;
mod pictures;
mod read;
mod write;

use std::sync::Arc;

pub use embedded::EmbeddedPicture;
use indexmap::IndexMap;
pub use read::syntax_error;

use crate::{GraphError, NodeKind, Parameter, ParameterValue, PortType, catalogue, parameter};
use entoptic_science::text;

/// The version of the file format that this release writes, and the newest that it reads.
pub const FORMAT_VERSION: u32 = 1;
/// The most nodes in one graph.
pub const MAX_NODES: usize = 500;
/// The largest graph file, embedded pictures included.
pub const MAX_FILE_BYTES: usize = 64 << 20;

/// Stages of the eye, wired together.
///
/// Every wire joins ports that exist and every parameter is within its range. A graph may still
/// be unfinished or wrongly typed: [`Graph::check`] tells.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Graph {
    nodes: IndexMap<String, Node>,
    pictures: IndexMap<String, Arc<EmbeddedPicture>>,
    #[doc(hidden)]
    pub layout: Layout,
}

/// One node. Its lists run parallel to those of its kind.
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub kind: &'static NodeKind,
    pub inputs: Vec<Option<Port>>,
    pub parameters: Vec<ParameterValue>,
    pub bypassed: bool,
}

/// An output of a node.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Port {
    pub node: String,
    pub output: usize,
}

/// Where the editor draws things. It has no bearing on the result.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    pub positions: IndexMap<String, [f32; 2]>,
    pub groups: Vec<Group>,
}

/// Nodes under a common title.
#[derive(Clone, Debug, PartialEq, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Group {
    pub title: String,
    pub nodes: Vec<String>,
    /// Whether they are drawn as one box.
    #[serde(default, rename = "folded")]
    pub is_folded: bool,
}

impl Node {
    /// Whether that parameter has any effect, as the others are set.
    pub fn uses(&self, parameter: &Parameter) -> bool {
        parameter.conditions.iter().all(|condition| {
            let mut values = self.kind.parameters.iter().zip(&self.parameters);
            values.any(|(other, value)| {
                other.name == condition.parameter && condition.values.contains(&&*value.to_string())
            })
        })
    }

    /// The input that a bypass hands on as `output`, given each input's type.
    pub(crate) fn stand_in(&self, output: usize, types: &[Option<PortType>]) -> Option<usize> {
        let same_type = types.iter().position(|&given| given.is_some() && given == self.kind.outputs[output].gives);
        // Only the main output falls back on the main input, whatever its type.
        same_type.or((output == 0 && types.first().is_some_and(Option::is_some)).then_some(0))
    }
}

impl Graph {
    /// Sets `NODE.PARAMETER`. Text is read as a number or a switch where the parameter is one.
    /// Every node also has the switch `bypassed`.
    pub fn set(&mut self, path: &str, value: impl Into<ParameterValue>) -> Result<(), GraphError> {
        let (id, name) = split_parameter_path(path)?;
        let refused = |cause| GraphError::in_node(id, format!("`{id}.{name}`: {cause}"));
        if name == "bypassed" {
            self.node_mut(id)?.bypassed = parameter::switch(&value.into()).map_err(refused)?;
        } else {
            let index = self.parameter_index(id, name)?;
            let node = self.node_mut(id)?;
            node.parameters[index] = node.kind.parameters[index].accept(value.into()).map_err(refused)?;
        }
        Ok(())
    }

    /// The value of `NODE.PARAMETER`.
    pub fn get(&self, path: &str) -> Result<ParameterValue, GraphError> {
        let (id, name) = split_parameter_path(path)?;
        let node = self.node(id)?;
        Ok(if name == "bypassed" {
            node.bypassed.into()
        } else {
            node.parameters[self.parameter_index(id, name)?].clone()
        })
    }

    /// The graph as a runtime needs it: checked, and without its layout and unused nodes.
    pub fn exported(&self) -> Result<Self, GraphError> {
        self.check()?;
        let used = self.upstream_order([self.output()?.node.as_str()])?;
        let mut exported = Self { layout: Layout::default(), ..self.clone() };
        exported.nodes.retain(|id, _| used.contains(&id.as_str()));
        exported.embed_pictures();
        exported.to_file_text()?;
        Ok(exported)
    }
}

fn split_parameter_path(path: &str) -> Result<(&str, &str), GraphError> {
    let (id, name) = path
        .split_once('.')
        .ok_or_else(|| GraphError::new(format!("`{path}` is not NODE.PARAMETER, as in `observer.age`")))?;
    Ok((id.trim(), name.trim()))
}

#[doc(hidden)]
impl Graph {
    pub fn nodes(&self) -> &IndexMap<String, Node> {
        &self.nodes
    }

    /// Whether both differ at most in their layout.
    #[doc(hidden)]
    pub fn computes_as(&self, other: &Self) -> bool {
        let Self { nodes, pictures, layout: _ } = self;
        *nodes == other.nodes && *pictures == other.pictures
    }

    /// Whether both have the same nodes and wires, whatever their parameters and their places.
    pub fn has_wiring_of(&self, other: &Self) -> bool {
        let is_in_other = |(id, node): (&String, &Node)| {
            other.nodes.get(id).is_some_and(|theirs| theirs.kind == node.kind && theirs.inputs == node.inputs)
        };
        self.nodes.len() == other.nodes.len() && self.nodes.iter().all(is_in_other)
    }

    pub fn node(&self, id: &str) -> Result<&Node, GraphError> {
        self.nodes.get(id).ok_or_else(|| {
            GraphError::new(format!(
                "there is no node `{id}`; {}",
                text::suggest(id, self.nodes.keys().map(String::as_str))
            ))
        })
    }

    fn node_mut(&mut self, id: &str) -> Result<&mut Node, GraphError> {
        self.node(id)?;
        Ok(&mut self.nodes[id])
    }

    fn index_among<'a>(
        id: &str,
        what: &str,
        name: &str,
        names: impl Iterator<Item = &'a str> + Clone,
    ) -> Result<usize, GraphError> {
        names.clone().position(|known| known == name).ok_or_else(|| {
            GraphError::in_node(id, format!("`{id}` has no {what} `{name}`; {}", text::suggest(name, names)))
        })
    }

    fn parameter_index(&self, id: &str, name: &str) -> Result<usize, GraphError> {
        Self::index_among(id, "parameter", name, self.node(id)?.kind.parameters.iter().map(|parameter| parameter.name))
    }

    pub fn input_index(&self, id: &str, name: &str) -> Result<usize, GraphError> {
        Self::index_among(id, "input", name, self.node(id)?.kind.inputs.iter().map(|input| input.name))
    }

    /// Finds `NODE.PORT`, or the first output of `NODE`.
    pub fn port(&self, path: &str) -> Result<Port, GraphError> {
        let (id, name) = path.split_once('.').map_or((path, None), |(id, name)| (id, Some(name)));
        let names = self.node(id)?.kind.outputs.iter().map(|output| output.name);
        let output = name.map_or(Ok(0), |name| Self::index_among(id, "output", name, names))?;
        Ok(Port { node: id.to_owned(), output })
    }

    /// The text that [`Graph::port`] reads. A node's main number goes by the node's name, which heads its column in a trace.
    pub fn port_name(&self, port: &Port) -> String {
        match self.nodes.get(&port.node).map(|node| node.kind.outputs) {
            Some([main, ..]) if port.output == 0 && main.gives == Some(PortType::Number) => port.node.clone(),
            Some(outputs) if outputs.len() > 1 => format!("{}.{}", port.node, outputs[port.output].name),
            _ => port.node.clone(),
        }
    }

    /// `wanted`, or that with a number if it is taken.
    pub fn free_id(&self, wanted: &str) -> String {
        let stem = wanted.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches('_');
        let mut id = wanted.to_owned();
        for number in 2.. {
            if !self.nodes.contains_key(&id) {
                break;
            }
            id = format!("{stem}_{number}");
        }
        id
    }

    fn check_new_id(&self, id: &str) -> Result<(), GraphError> {
        let cause = if id.is_empty() || id.trim() != id {
            "it is empty, or starts or ends with a space"
        } else if id.contains(['.', '=']) || id.contains(char::is_control) {
            "a full stop, an equals sign or a line break would break `--set NODE.PARAMETER=VALUE`"
        } else if self.nodes.contains_key(id) {
            "another node has it"
        } else {
            return Ok(());
        };
        Err(GraphError::new(format!("a node cannot take the name `{}`: {cause}", id.escape_debug())))
    }

    /// Adds an unwired node with default parameters.
    pub fn add_node(&mut self, id: &str, kind: &str) -> Result<(), GraphError> {
        self.check_new_id(id)?;
        if self.nodes.len() >= MAX_NODES {
            return Err(GraphError::new(format!("a graph may have at most {MAX_NODES} nodes")));
        }
        let kind = catalogue::find(kind).ok_or_else(|| {
            let nearest = text::suggest(kind, catalogue::ALL.iter().map(|known| known.name));
            GraphError::in_node(id, format!("there is no kind of node `{kind}`; {nearest}"))
        })?;
        let parameters = kind.parameters.iter().map(|parameter| parameter.default_value()).collect();
        self.nodes
            .insert(id.to_owned(), Node { kind, inputs: vec![None; kind.inputs.len()], parameters, bypassed: false });
        Ok(())
    }

    /// Removes a node with its wires and its place in the layout.
    pub fn remove_node(&mut self, id: &str) {
        self.nodes.shift_remove(id);
        for wire in self.nodes.values_mut().flat_map(|node| &mut node.inputs) {
            wire.take_if(|port| port.node == id);
        }
        self.layout.positions.shift_remove(id);
        self.layout.groups.retain_mut(|group| {
            group.nodes.retain(|member| member != id);
            !group.nodes.is_empty()
        });
    }

    pub fn rename_node(&mut self, id: &str, new_id: &str) -> Result<(), GraphError> {
        self.node(id)?;
        self.check_new_id(new_id)?;
        let rename = |name: &str| if name == id { new_id } else { name }.to_owned();
        self.nodes = self.nodes.drain(..).map(|(name, node)| (rename(&name), node)).collect();
        self.layout.positions = self.layout.positions.drain(..).map(|(name, at)| (rename(&name), at)).collect();
        let wires = self.nodes.values_mut().flat_map(|node| &mut node.inputs).flatten().map(|port| &mut port.node);
        for name in wires.chain(self.layout.groups.iter_mut().flat_map(|group| &mut group.nodes)) {
            *name = rename(name);
        }
        Ok(())
    }

    /// Wires `from` into an input, unless that makes a cycle or a type error.
    pub fn connect(&mut self, from: Port, id: &str, input: usize) -> Result<(), GraphError> {
        self.node(&from.node)?;
        let was_well_typed = self.check_all_types().is_ok();
        let old = self.node_mut(id)?.inputs[input].replace(from);
        // In a graph that is already broken elsewhere, only this wire's own side is judged.
        let verdict = self.upstream_order([id]).and_then(|order| {
            if was_well_typed {
                self.check_all_types()
            } else {
                self.check_types(&order).or_else(|error| if error.node() == Some(id) { Err(error) } else { Ok(()) })
            }
        });
        if verdict.is_err() {
            self.nodes[id].inputs[input] = old;
        }
        verdict
    }

    pub fn disconnect(&mut self, id: &str, input: usize) {
        if let Some(node) = self.nodes.get_mut(id) {
            node.inputs[input] = None;
        }
    }

    /// Copies every node and group of `other` in, the nodes under free names, and returns those names.
    pub fn insert(&mut self, other: &Self, offset: [f32; 2]) -> Result<Vec<String>, GraphError> {
        let other = &other.with_pictures_apart_from(self);
        let mut merged = self.clone();
        let mut names = IndexMap::new();
        for (id, node) in &other.nodes {
            let new_id = merged.free_id(id);
            merged.add_node(&new_id, node.kind.name)?;
            let [x, y] = other.layout.positions.get(id).copied().unwrap_or_default();
            merged.layout.positions.insert(new_id.clone(), [x + offset[0], y + offset[1]]);
            names.insert(id, new_id);
        }
        for (id, node) in &other.nodes {
            let mut node = node.clone();
            node.inputs.iter_mut().flatten().for_each(|port| port.node = names[&port.node].clone());
            merged.nodes[&names[id]] = node;
        }
        for group in &other.layout.groups {
            let nodes = group.nodes.iter().map(|id| names[id].clone()).collect();
            merged.layout.groups.push(Group { nodes, ..group.clone() });
        }
        for (path, picture) in &other.pictures {
            merged.pictures.entry(path.clone()).or_insert_with(|| picture.clone());
        }
        *self = merged;
        Ok(names.into_values().collect())
    }
}
