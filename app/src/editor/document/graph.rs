//! Every change that a user can make to a graph.

use std::sync::Arc;

use entoptic_nodes::graph::{EmbeddedPicture, Port};
use entoptic_nodes::{Graph, GraphError, ParameterValue};

use super::placing;

#[derive(Clone, Debug)]
pub enum GraphEdit {
    Add {
        kind: &'static str,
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
    /// Puts a node into the wire from that port to those inputs.
    Insert(String, Port, Vec<(String, usize)>),
    Paste(Box<Graph>),
    Group(Vec<String>),
    Ungroup(Vec<String>),
    /// Folds or unfolds the groups in these places.
    Fold(Vec<usize>, bool),
    Retitle(usize, String),
}

/// A wire with one end free.
#[derive(Clone, Debug)]
pub enum LooseWire {
    From(Port),
    Into(Vec<(String, usize)>),
}

impl GraphEdit {
    pub fn set(id: &str, parameter: &str, value: impl Into<ParameterValue>) -> Self {
        Self::Set(vec![(format!("{id}.{parameter}"), value.into())])
    }

    pub fn apply(self, graph: &mut Graph) -> Result<Vec<String>, GraphError> {
        let mut added = Vec::new();
        match self {
            Self::Add { kind, at, wire } => added.push(add_node(graph, kind, at, wire.as_ref())?),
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
            Self::Connect(from, inputs) => connect(graph, &from, &inputs)?,
            Self::Insert(id, from, inputs) => insert(graph, &id, &from, &inputs)?,
            Self::Group(ids) => placing::group(graph, ids),
            Self::Ungroup(ids) => placing::ungroup(graph, &ids),
            Self::Fold(groups, is_folded) => {
                groups.into_iter().for_each(|group| placing::fold(graph, group, is_folded))
            }
            Self::Retitle(group, title) => {
                if let Some(group) = graph.layout.groups.get_mut(group) {
                    group.title = title;
                }
            }
            Self::Disconnect(inputs) => inputs.iter().for_each(|(id, input)| graph.disconnect(id, *input)),
        }
        Ok(added)
    }
}

fn connect(graph: &mut Graph, from: &Port, inputs: &[(String, usize)]) -> Result<(), GraphError> {
    inputs.iter().try_for_each(|(id, input)| graph.connect(from.clone(), id, *input))
}

/// Joins a loose wire to a node's first port that fits. An input that has a wire keeps it.
fn join(graph: &mut Graph, id: &str, wire: &LooseWire) -> Result<(), GraphError> {
    let node = graph.node(id)?.clone();
    let ways: Vec<(Port, Vec<(String, usize)>)> = match wire {
        LooseWire::From(port) => {
            let free = (0..node.inputs.len()).filter(|&input| node.inputs[input].is_none());
            free.map(|input| (port.clone(), vec![(id.to_owned(), input)])).collect()
        }
        LooseWire::Into(inputs) => {
            (0..node.kind.outputs.len()).map(|output| (Port { node: id.to_owned(), output }, inputs.clone())).collect()
        }
    };
    let mut joined = Err(GraphError::new(format!("`{id}` has no free input")));
    for (from, inputs) in ways {
        let mut tried = graph.clone();
        joined = connect(&mut tried, &from, &inputs);
        if joined.is_ok() {
            *graph = tried;
            break;
        }
    }
    joined
}

/// It joins the group that holds both ends of the wire.
fn insert(graph: &mut Graph, id: &str, from: &Port, inputs: &[(String, usize)]) -> Result<(), GraphError> {
    join(graph, id, &LooseWire::From(from.clone()))?;
    join(graph, id, &LooseWire::Into(inputs.to_vec()))?;
    let Some((to, _)) = inputs.first() else { return Ok(()) };
    placing::place_between(graph, id, &from.node, to);
    let groups = &mut graph.layout.groups;
    let is_loose = groups.iter().all(|group| group.nodes.iter().all(|member| member != id));
    if let Some(group) =
        groups.iter_mut().find(|group| is_loose && group.nodes.contains(&from.node) && group.nodes.contains(to))
    {
        group.nodes.push(id.to_owned());
    }
    Ok(())
}

pub fn add_node(graph: &mut Graph, kind: &str, at: [f32; 2], wire: Option<&LooseWire>) -> Result<String, GraphError> {
    let id = graph.free_id(kind);
    graph.add_node(&id, kind)?;
    graph.layout.positions.insert(id.clone(), at);
    wire.map_or(Ok(()), |wire| join(graph, &id, wire)).map(|()| id)
}

/// The given nodes with the wires between them, the groups that they fill, and the pictures that they use.
pub fn extract(graph: &Graph, ids: &[String]) -> Graph {
    let mut part = graph.clone();
    part.layout.groups.retain(|group| group.nodes.iter().all(|id| ids.contains(id)));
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
