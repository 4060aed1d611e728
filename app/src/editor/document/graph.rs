//! Every change that a user can make to a graph.

use std::sync::Arc;

use egui::Pos2;
use entoptic_nodes::graph::{EmbeddedPicture, Exposed, Port};
use entoptic_nodes::{Graph, GraphError, ParameterValue};

use super::arrange::arrange;
use super::boxes::{bounds_of, boxes};
use super::joining::{self, LooseWire};
use super::placing;

#[derive(Clone, Debug)]
pub enum GraphEdit {
    /// Adds a node or a group, which comes as a graph of its own.
    Add {
        part: Arc<Graph>,
        at: [f32; 2],
        wire: Option<LooseWire>,
    },
    Remove(Vec<String>),
    Move(Vec<String>, [f32; 2]),
    Rename(String, String),
    /// Each `NODE.PARAMETER` with its value.
    Set(Vec<(String, ParameterValue)>),
    SetPicture {
        parameter: String,
        path: String,
        picture: Arc<EmbeddedPicture>,
    },
    Connect(Port, Vec<(String, usize)>),
    Disconnect(Vec<(String, usize)>),
    /// Puts the box that shows this node into the wire from that port to those inputs.
    Insert(String, Port, Vec<(String, usize)>),
    Paste(Box<Graph>),
    Group(Vec<String>),
    Ungroup(Vec<String>),
    /// Folds or unfolds the groups in these places.
    Fold(Vec<usize>, bool),
    /// An edit of the group in this place.
    InGroup(usize, GroupEdit),
    /// Shows a `NODE.PARAMETER` on that node's group, or takes it away.
    Expose(String, bool),
    Arrange,
}

/// Ports and parameters go by their place in the group.
#[derive(Clone, Debug)]
pub enum GroupEdit {
    Retitle(String),
    Bypass(bool),
    RenameInput(usize, String),
    RenameOutput(usize, String),
    Describe(usize, Exposed),
}

impl GraphEdit {
    pub fn set(id: &str, parameter: &str, value: impl Into<ParameterValue>) -> Self {
        Self::Set(vec![(format!("{id}.{parameter}"), value.into())])
    }

    pub fn apply(self, graph: &mut Graph) -> Result<Vec<String>, GraphError> {
        let mut added = Vec::new();
        match self {
            Self::Add { part, at, wire } => added = add(graph, &part, at.into(), wire.as_ref())?,
            Self::Paste(part) => added = graph.insert(&part, placing::free_offset(graph, &part).into())?,
            Self::Rename(id, new_id) if id == new_id => {}
            Self::Rename(id, new_id) => {
                graph.rename_node(&id, &new_id)?;
                added.push(new_id);
            }
            Self::Remove(ids) => ids.iter().for_each(|id| graph.remove_node(id)),
            Self::Move(ids, offset) => placing::move_nodes(graph, &ids, offset.into()),
            Self::Set(values) => values.into_iter().try_for_each(|(path, value)| graph.set(&path, value))?,
            Self::SetPicture { parameter, path, picture } => {
                graph.set(&parameter, path.as_str())?;
                graph.attach_picture(&path, picture);
            }
            Self::Connect(from, inputs) => joining::connect(graph, &from, &inputs)?,
            Self::Insert(id, from, inputs) => joining::insert(graph, &id, &from, &inputs)?,
            Self::Group(ids) => placing::group(graph, &ids),
            Self::Ungroup(ids) => placing::ungroup(graph, &ids),
            Self::Fold(groups, is_folded) => {
                groups.into_iter().for_each(|group| placing::fold(graph, group, is_folded))
            }
            Self::InGroup(group, _) if group >= graph.groups().len() => {}
            Self::InGroup(group, edit) => edit.apply(graph, group)?,
            Self::Expose(path, is_exposed) => graph.expose(&path, is_exposed)?,
            Self::Arrange => arrange(graph),
            Self::Disconnect(inputs) => inputs.iter().for_each(|(id, input)| graph.disconnect(id, *input)),
        }
        Ok(added)
    }
}

impl GroupEdit {
    fn apply(self, graph: &mut Graph, group: usize) -> Result<(), GraphError> {
        match self {
            Self::Retitle(title) => graph.retitle_group(group, &title),
            Self::Bypass(is_bypassed) => graph.bypass_group(group, is_bypassed),
            Self::RenameInput(input, name) => graph.rename_input(group, input, &name),
            Self::RenameOutput(output, name) => graph.rename_output(group, output, &name),
            Self::Describe(parameter, described) => graph.describe_exposed(group, parameter, described),
        }
    }
}

/// Copies `part` in with its top left corner at `at`, or as near as there is room, and gives the new ids.
pub fn add(graph: &mut Graph, part: &Graph, at: Pos2, wire: Option<&LooseWire>) -> Result<Vec<String>, GraphError> {
    let mut part = part.clone();
    placing::place_nodes(&mut part);
    let ids: Vec<String> = part.nodes().keys().cloned().collect();
    let corner = bounds_of(&boxes(&part), &ids).min;
    placing::move_nodes(&mut part, &ids, at - corner);
    let added = graph.insert(&part, placing::nearest_free_offset(graph, &part).into())?;
    if let Some((id, wire)) = added.first().zip(wire) {
        joining::join(graph, id, wire)?;
    }
    Ok(added)
}

/// The given nodes with the wires between them, the groups that they fill, and the pictures that they use.
pub fn extract(graph: &Graph, ids: &[String]) -> Graph {
    let mut part = graph.clone();
    for (place, group) in graph.groups().iter().enumerate().rev() {
        if group.nodes.iter().all(|id| ids.contains(id)) {
            // Its optional inputs would have no pin once their wires are gone.
            part.name_ports(place);
        } else {
            part.dissolve_group(place);
        }
    }
    graph.nodes().keys().filter(|id| !ids.contains(id)).for_each(|id| part.remove_node(id));
    part.embed_pictures();
    part
}

/// The least that shows a picture.
pub fn new_graph() -> Result<Graph, GraphError> {
    Graph::from_ron(
        r#"(version: 1, nodes: {
            "input": (kind: "input"),
            "adaptation": (kind: "pyramid_average", inputs: {"light": "input.light"}),
            "tone": (kind: "tone_map", inputs: {"light": "input.light", "adaptation": "adaptation"}),
            "output": (kind: "output", inputs: {"colour": "tone"}),
        })"#,
    )
}
