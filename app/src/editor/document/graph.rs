//! Every change that a user can make to a graph.

use std::sync::Arc;

use entoptic_nodes::graph::{EmbeddedPicture, Port};
use entoptic_nodes::{Graph, GraphError, ParameterValue};

/// The room that a node takes where the editor has to place it.
const NODE_PITCH: [f32; 2] = [176.0, 140.0];
/// Further out than this, the canvas would lose precision.
const FURTHEST: f32 = 1e5;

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
    Connect(Port, String, usize),
    Disconnect(Vec<(String, usize)>),
    Paste(Box<Graph>, [f32; 2]),
}

/// A wire with one end free.
#[derive(Clone, Debug)]
pub enum LooseWire {
    From(Port),
    Into(String, usize),
}

impl GraphEdit {
    pub fn set(id: &str, parameter: &str, value: impl Into<ParameterValue>) -> Self {
        Self::Set(vec![(format!("{id}.{parameter}"), value.into())])
    }

    pub(super) fn apply(self, graph: &mut Graph) -> Result<Vec<String>, GraphError> {
        let mut added = Vec::new();
        match self {
            Self::Add { kind, at, wire } => added.push(add_node(graph, kind, at, wire.as_ref())?),
            Self::Paste(part, offset) => added = graph.insert(&part, offset)?,
            Self::Rename(id, new_id) if id == new_id => {}
            Self::Rename(id, new_id) => {
                graph.rename_node(&id, &new_id)?;
                added.push(new_id);
            }
            Self::Remove(ids) => ids.iter().for_each(|id| graph.remove_node(id)),
            Self::Move(ids, [across, down]) => {
                for (_, [x, y]) in graph.layout.positions.iter_mut().filter(|(id, _)| ids.contains(id)) {
                    *x = (*x + across).clamp(-FURTHEST, FURTHEST);
                    *y = (*y + down).clamp(-FURTHEST, FURTHEST);
                }
            }
            Self::Set(values) => values.into_iter().try_for_each(|(path, value)| graph.set(&path, value))?,
            Self::SetPicture { parameter, path, picture } => {
                graph.set(&parameter, path.as_str())?;
                graph.attach_picture(&path, picture);
            }
            Self::Connect(from, id, input) => graph.connect(from, &id, input)?,
            Self::Disconnect(inputs) => inputs.iter().for_each(|(id, input)| graph.disconnect(id, *input)),
        }
        Ok(added)
    }
}

/// Adds a node, and joins the loose wire to its first port that fits.
pub fn add_node(graph: &mut Graph, kind: &str, at: [f32; 2], wire: Option<&LooseWire>) -> Result<String, GraphError> {
    let id = graph.free_id(kind);
    graph.add_node(&id, kind)?;
    graph.layout.positions.insert(id.clone(), at);
    let Some(wire) = wire else { return Ok(id) };

    let kind = graph.node(&id)?.kind;
    let ports = if matches!(wire, LooseWire::From(_)) { kind.inputs.len() } else { kind.outputs.len() };
    let mut joined = Ok(());
    for place in 0..ports {
        joined = match wire {
            LooseWire::From(port) => graph.connect(port.clone(), &id, place),
            LooseWire::Into(other, input) => graph.connect(Port { node: id.clone(), output: place }, other, *input),
        };
        if joined.is_ok() {
            break;
        }
    }
    joined.map(|()| id)
}

/// The given nodes with the wires between them, and the pictures that they use.
pub fn extract(graph: &Graph, ids: &[String]) -> Graph {
    let mut part = graph.clone();
    graph.nodes().keys().filter(|id| !ids.contains(id)).for_each(|id| part.remove_node(id));
    part.layout.groups.clear();
    part.embed_pictures();
    part
}

/// Gives a place to each node that has none, as in an exported file: in order of work, like lines of text.
pub(super) fn place_nodes(graph: &mut Graph) {
    const COLUMNS: usize = 8;
    let [across, down] = NODE_PITCH;
    let ids = || graph.nodes().keys().map(String::as_str);
    let order = graph.upstream_order(ids()).unwrap_or_else(|_| ids().collect());
    let unplaced: Vec<String> =
        order.into_iter().filter(|id| !graph.layout.positions.contains_key(*id)).map(str::to_owned).collect();
    let top = graph.layout.positions.values().map(|[_, y]| y + down).fold(0.0, f32::max);
    for (index, id) in unplaced.into_iter().enumerate() {
        let place = [(index % COLUMNS) as f32 * across, top + (index / COLUMNS) as f32 * down];
        graph.layout.positions.insert(id, place);
    }
}
