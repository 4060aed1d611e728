//! The graph document, and how its parts are named.

mod bypass;
mod check;
mod edit;
mod embedded;
mod group;
mod locate;
mod pictures;
mod read;
mod read_groups;
mod settable;
mod version;
mod write;

use std::sync::Arc;

pub use embedded::EmbeddedPicture;
pub use group::{Exposed, Group, NamedInput, NamedOutput};
use indexmap::IndexMap;
pub use read::syntax_error;
pub use settable::Settable;

use crate::{GraphError, Need, NodeKind, OutputPort, Parameter, ParameterValue, PortType, catalogue, parameter};
use entoptic_science::text;

/// The newest version of the file format. A graph is written in the lowest one that holds it.
pub const FORMAT_VERSION: u32 = 2;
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
    groups: Vec<Group>,
    #[doc(hidden)]
    pub layout: Layout,
}

/// One node. Its lists run parallel to those of its kind.
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub kind: &'static NodeKind,
    /// The wires into its inputs, and then those into its parameters. [`NodeKind::input`] describes each.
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

    /// The value of the parameter of that name.
    pub fn value_of(&self, name: &str) -> Option<&ParameterValue> {
        Some(&self.parameters[self.kind.parameters.iter().position(|parameter| parameter.name == name)?])
    }

    /// The wire into the parameter in that place.
    pub fn parameter_wire(&self, parameter: usize) -> Option<&Port> {
        self.inputs[self.kind.inputs.len() + parameter].as_ref()
    }

    /// Whether the node cannot run until that input has a wire, or one that may stand for it.
    pub fn lacks_wire(&self, input: usize) -> bool {
        let mut wired = self.kind.inputs.iter().zip(&self.inputs).filter(|(_, wire)| wire.is_some());
        match self.kind.inputs.get(input).map(|input| input.need) {
            Some(Need::Required) => self.inputs[input].is_none(),
            Some(Need::Alternative) => !wired.any(|(other, _)| other.need == Need::Alternative),
            Some(Need::Optional) | None => false,
        }
    }

    /// The type of an output, unless that follows from the inputs.
    pub(crate) fn gives(&self, output: usize) -> Option<PortType> {
        self.kind.outputs[output].gives.or_else(|| PortType::from_word(&self.value_of("gives")?.to_string()))
    }

    /// Nothing stands in for a field loss's sensitivity. Its map in decibels has the same type, and the opposite meaning.
    fn is_sensitivity(&self, output: usize) -> bool {
        self.kind == catalogue::FIELD_LOSS && self.kind.outputs[output].name == "sensitivity"
    }

    /// The input that a bypass hands on as `output`, given each input's type.
    pub(crate) fn stand_in(&self, output: usize, types: &[Option<PortType>]) -> Option<usize> {
        if self.is_sensitivity(output) {
            return None;
        }
        let types = &types[..self.kind.inputs.len()];
        let same_type = types.iter().position(|&given| given.is_some() && given == self.gives(output));
        // Only the main output falls back on the main input, whatever its type.
        same_type.or((output == 0 && types.first().is_some_and(Option::is_some)).then_some(0))
    }
}

impl Graph {
    /// Sets `NODE.PARAMETER`, or `GROUP.NAME` for a parameter that a group exposes. Text is read as a number or a switch
    /// where the parameter is one. Every node and every group also has the switch `bypassed`.
    pub fn set(&mut self, path: &str, value: impl Into<ParameterValue>) -> Result<(), GraphError> {
        let (id, name) = split_parameter_path(path)?;
        if let Some(group) = self.group_named(id) {
            return self.set_in_group(group, name, value.into());
        }
        let refused = |cause| GraphError::in_node(id, format!("`{id}.{name}`: {cause}"));
        if name == BYPASSED {
            self.node_mut(id)?.bypassed = parameter::switch(&value.into()).map_err(refused)?;
            return Ok(());
        }
        let index = self.parameter_index(id, name)?;
        if let Some(port) = self.nodes[id].parameter_wire(index) {
            return Err(refused(format!("it takes its value from the wire from `{}`", self.port_name(port))));
        }
        let node = &mut self.nodes[id];
        node.parameters[index] = node.kind.parameters[index].accept(value.into()).map_err(refused)?;
        Ok(())
    }

    /// The value of `NODE.PARAMETER` or `GROUP.NAME`, as it was last set.
    pub fn get(&self, path: &str) -> Result<ParameterValue, GraphError> {
        let (id, name) = split_parameter_path(path)?;
        if name == BYPASSED {
            let of_group = self.group_named(id).map(|group| Ok(self.groups[group].is_bypassed));
            return Ok(of_group.unwrap_or_else(|| self.node(id).map(|node| node.bypassed))?.into());
        }
        let (id, index) = self.parameter(path)?;
        Ok(self.nodes[id].parameters[index].clone())
    }

    /// The graph as a runtime needs it: checked, and without its layout and unused nodes.
    pub fn exported(&self) -> Result<Self, GraphError> {
        self.check()?;
        let mut exported = self.without_reroutes().without_layout();
        let output = self.output()?.node;
        let used = exported.upstream_order([output.as_str()].into_iter().chain(self.observer_behind_glass()))?;
        let unused: Vec<String> = exported.nodes.keys().filter(|id| !used.contains(&id.as_str())).cloned().collect();
        for id in unused {
            exported.remove_node(&id);
        }
        exported.embed_pictures();
        exported.to_file_text()?;
        Ok(exported)
    }
}

/// The switch that every node and every group has.
const BYPASSED: &str = "bypassed";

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

    /// Without all that only the editor shows: the places, and the groups that are mere folders.
    pub fn without_layout(&self) -> Self {
        let groups = self.groups.iter().filter(|group| !group.is_folder());
        let groups = groups.map(|group| Group { is_folded: true, ..group.clone() }).collect();
        Self { layout: Layout::default(), groups, nodes: self.nodes.clone(), pictures: self.pictures.clone() }
    }

    /// Whether both differ at most in their layout.
    pub fn computes_as(&self, other: &Self) -> bool {
        self.without_layout() == other.without_layout()
    }

    /// The observer that the numbers are for. One that feeds the output comes first, and then the one with the presets' id.
    pub fn observer(&self) -> Option<&str> {
        self.node_for_role(&["observer"], "observer")
    }

    /// The same for a node of any of these kinds.
    pub fn node_for_role(&self, kinds: &[&str], usual_id: &str) -> Option<&str> {
        let used = self.feeding_output();
        let fitting = self.nodes.iter().filter(|(_, node)| kinds.contains(&node.kind.name)).map(|(id, _)| id.as_str());
        fitting.min_by_key(|id| (!used.contains(id), *id != usual_id))
    }

    /// An observer with glass dims the picture, even where nothing is wired to them.
    fn observer_behind_glass(&self) -> Option<&str> {
        let has_glass = |id: &&str| {
            let eyesight = self.signal_at(id).ok().and_then(|signal| signal.eyesight);
            eyesight.is_some_and(|eyesight| eyesight.glass.dims())
        };
        self.observer().filter(has_glass)
    }

    /// The node and the place of the parameter that `NODE.PARAMETER` or `GROUP.NAME` means.
    pub fn parameter(&self, path: &str) -> Result<(&str, usize), GraphError> {
        let (id, name) = split_parameter_path(path)?;
        if let Some(group) = self.group_named(id) {
            let exposed = self.groups[group].exposed(name)?;
            return Ok((&exposed.node, exposed.parameter));
        }
        let index = self.parameter_index(id, name)?;
        Ok((self.nodes.get_key_value(id).map_or("", |(id, _)| id), index))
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
                text::suggest(
                    id,
                    self.nodes
                        .keys()
                        .chain(self.groups_with_parameters().map(|group| &group.title))
                        .map(String::as_str)
                )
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

    /// The place of the wire into an input, or into a numeric parameter.
    pub fn input_index(&self, id: &str, name: &str) -> Result<usize, GraphError> {
        let kind = self.node(id)?.kind;
        let inputs: Vec<_> =
            (0..kind.wire_count()).filter_map(|place| Some((place, kind.input(place)?.name))).collect();
        Ok(inputs[Self::index_among(id, "input", name, inputs.iter().map(|&(_, name)| name))?].0)
    }

    /// Finds `NODE.PORT` or `GROUP.PORT`, or the first output of `NODE` or `GROUP`.
    pub fn port(&self, path: &str) -> Result<Port, GraphError> {
        let (id, name) = path.split_once('.').map_or((path, None), |(id, name)| (id, Some(name)));
        let outputs: Vec<NamedOutput> = match self.group_named(id) {
            Some(group) => self.outputs_of(&self.groups[group]),
            None => self.outputs_of_node(id)?,
        };
        let names = outputs.iter().map(|output| output.name.as_str());
        let index = name.map_or(Ok(0), |name| Self::index_among(id, "output", name, names))?;
        let output = outputs.get(index).ok_or_else(|| GraphError::in_node(id, format!("`{id}` has no output")))?;
        Ok(output.port.clone())
    }

    pub fn outputs_of_node(&self, id: &str) -> Result<Vec<NamedOutput>, GraphError> {
        let named = |(output, declared): (usize, &OutputPort)| NamedOutput {
            name: declared.name.to_owned(),
            port: Port { node: id.to_owned(), output },
        };
        Ok(self.node(id)?.kind.outputs.iter().enumerate().map(named).collect())
    }

    /// The text that [`Graph::port`] reads. A node's main number goes by the node's name, which heads its column in a trace.
    pub fn port_name(&self, port: &Port) -> String {
        match self.nodes.get(&port.node).map(|node| node.kind.outputs) {
            Some([main, ..]) if port.output == 0 && main.gives == Some(PortType::Number) => port.node.clone(),
            Some(outputs) if outputs.len() > 1 => format!("{}.{}", port.node, outputs[port.output].name),
            _ => port.node.clone(),
        }
    }
}
