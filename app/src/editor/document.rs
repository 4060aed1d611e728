//! The graph at work, with its history. Undo restores the whole document; all else derives from it.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use entoptic_nodes::graph::{EmbeddedPicture, Port};
use entoptic_nodes::{Graph, GraphError, ParameterValue};

const MAX_UNDO_STEPS: usize = 1000;
/// The room that a node takes where the editor has to place it.
pub const NODE_PITCH: [f32; 2] = [176.0, 140.0];

/// Every change that a user can make.
#[derive(Clone, Debug)]
pub enum Edit {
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

#[derive(Clone)]
struct Snapshot {
    graph: Arc<Graph>,
    /// As it is in its file, or as the preset came.
    saved: Arc<Graph>,
    path: Option<PathBuf>,
    name: String,
}

pub struct Document {
    now: Snapshot,
    undo: Vec<Snapshot>,
    redo: Vec<Snapshot>,
    /// While a drag lasts, its edits are one step.
    is_in_gesture: bool,
    revision: u64,
}

/// Differs for every state of every document.
fn next_revision() -> u64 {
    static LAST: AtomicU64 = AtomicU64::new(0);
    LAST.fetch_add(1, Ordering::Relaxed) + 1
}

impl Document {
    pub fn new(mut graph: Graph, name: String, path: Option<PathBuf>) -> Self {
        place_nodes(&mut graph);
        let graph = Arc::new(graph);
        let now = Snapshot { saved: graph.clone(), graph, path, name };
        Self { now, undo: Vec::new(), redo: Vec::new(), is_in_gesture: false, revision: next_revision() }
    }

    pub fn preset(preset: entoptic_graphs::Preset) -> Self {
        Self::new(Graph::from_ron(preset.ron).unwrap_or_default(), preset.name.to_owned(), None)
    }

    /// Work that no file holds.
    pub fn unsaved(mut self) -> Self {
        self.now.saved = Arc::default();
        self
    }

    pub fn graph(&self) -> &Arc<Graph> {
        &self.now.graph
    }

    pub fn name(&self) -> &str {
        &self.now.name
    }

    pub fn path(&self) -> Option<&Path> {
        self.now.path.as_deref()
    }

    /// What the graph's pictures are relative to.
    pub fn folder(&self) -> &Path {
        self.path().and_then(Path::parent).unwrap_or(Path::new(""))
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn is_changed(&self) -> bool {
        self.now.graph != self.now.saved
    }

    /// Whether more is unsaved than a preset's sliders, which one moves just to look.
    pub fn has_unsaved_work(&self) -> bool {
        let wiring = |graph: &Graph| {
            graph.nodes().iter().map(|(id, node)| (id.clone(), node.kind, node.inputs.clone())).collect::<Vec<_>>()
        };
        self.is_changed() && (self.now.path.is_some() || wiring(&self.now.graph) != wiring(&self.now.saved))
    }

    pub fn mark_saved(&mut self, graph: Graph, path: PathBuf) {
        let graph = Arc::new(graph);
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let earlier =
            std::mem::replace(&mut self.now, Snapshot { saved: graph.clone(), graph, path: Some(path), name });
        // Undoing past the save leaves the file's name, and counts as a change.
        for snapshot in
            self.undo.iter_mut().chain(&mut self.redo).filter(|snapshot| Arc::ptr_eq(&snapshot.saved, &earlier.saved))
        {
            *snapshot = Snapshot { graph: snapshot.graph.clone(), ..self.now.clone() };
        }
        self.revision = next_revision();
    }

    /// Goes on with another graph, as one step.
    pub fn replace(&mut self, other: Self) {
        self.end_gesture();
        self.advance(other.now);
        self.end_gesture();
    }

    /// Applies all of an edit or none of it. Gives the ids of the nodes that it added or renamed.
    pub fn apply(&mut self, edit: Edit) -> Result<Vec<String>, GraphError> {
        let mut graph = Graph::clone(&self.now.graph);
        let added = apply(&mut graph, edit)?;
        if graph != *self.now.graph {
            self.advance(Snapshot { graph: graph.into(), ..self.now.clone() });
        }
        Ok(added)
    }

    fn advance(&mut self, next: Snapshot) {
        let before = std::mem::replace(&mut self.now, next);
        if !std::mem::replace(&mut self.is_in_gesture, true) {
            self.undo.drain(..self.undo.len().saturating_sub(MAX_UNDO_STEPS - 1));
            self.undo.push(before);
        }
        self.redo.clear();
        self.revision = next_revision();
    }

    pub fn end_gesture(&mut self) {
        self.is_in_gesture = false;
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    pub fn undo(&mut self) {
        self.redo.extend(self.undo.pop().map(|earlier| std::mem::replace(&mut self.now, earlier)));
        self.is_in_gesture = false;
        self.revision = next_revision();
    }

    pub fn redo(&mut self) {
        self.undo.extend(self.redo.pop().map(|later| std::mem::replace(&mut self.now, later)));
        self.is_in_gesture = false;
        self.revision = next_revision();
    }

    /// The given nodes with the wires between them, and the pictures that they use.
    pub fn extract(&self, ids: &[String]) -> Graph {
        let mut part = Graph::clone(&self.now.graph);
        self.now.graph.nodes().keys().filter(|id| !ids.contains(id)).for_each(|id| part.remove_node(id));
        part.layout.groups.clear();
        part.embed_pictures();
        part
    }
}

fn apply(graph: &mut Graph, edit: Edit) -> Result<Vec<String>, GraphError> {
    match edit {
        Edit::Add { kind, at, wire } => return add(graph, kind, at, wire.as_ref()).map(|id| vec![id]),
        Edit::Paste(part, offset) => return graph.insert(&part, offset),
        Edit::Rename(id, new_id) if id == new_id => {}
        Edit::Rename(id, new_id) => return graph.rename_node(&id, &new_id).map(|()| vec![new_id]),
        Edit::Remove(ids) => ids.iter().for_each(|id| graph.remove_node(id)),
        Edit::Move(ids, [across, down]) => {
            for (_, [x, y]) in graph.layout.positions.iter_mut().filter(|(id, _)| ids.contains(id)) {
                *x = (*x + across).clamp(-1e5, 1e5);
                *y = (*y + down).clamp(-1e5, 1e5);
            }
        }
        Edit::Set(values) => values.into_iter().try_for_each(|(path, value)| graph.set(&path, value))?,
        Edit::SetPicture { parameter, path, picture } => {
            graph.set(&parameter, path.as_str())?;
            graph.attach_picture(&path, picture);
        }
        Edit::Connect(from, id, input) => graph.connect(from, &id, input)?,
        Edit::Disconnect(inputs) => inputs.iter().for_each(|(id, input)| graph.disconnect(id, *input)),
    }
    Ok(Vec::new())
}

/// Adds a node, and joins the loose wire to its first port that fits.
pub fn add(graph: &mut Graph, kind: &str, at: [f32; 2], wire: Option<&LooseWire>) -> Result<String, GraphError> {
    let id = graph.free_id(kind);
    graph.add_node(&id, kind)?;
    graph.layout.positions.insert(id.clone(), at);
    let kind = graph.node(&id)?.kind;
    let mut joined = Ok(());
    for place in 0..wire
        .map_or(0, |wire| if matches!(wire, LooseWire::From(_)) { kind.inputs.len() } else { kind.outputs.len() })
    {
        joined = match wire {
            Some(LooseWire::From(port)) => graph.connect(port.clone(), &id, place),
            Some(LooseWire::Into(other, input)) => {
                graph.connect(Port { node: id.clone(), output: place }, other, *input)
            }
            None => Ok(()),
        };
        if joined.is_ok() {
            break;
        }
    }
    joined.map(|()| id)
}

/// Gives a place to each node that has none, as in an exported file: in order of work, like lines of text.
fn place_nodes(graph: &mut Graph) {
    const COLUMNS: usize = 8;
    let ids = || graph.nodes().keys().map(String::as_str);
    let order = graph.upstream_order(ids()).unwrap_or_else(|_| ids().collect());
    let unplaced: Vec<String> =
        order.into_iter().filter(|id| !graph.layout.positions.contains_key(*id)).map(str::to_owned).collect();
    let top = graph.layout.positions.values().map(|[_, y]| y + NODE_PITCH[1]).fold(0.0, f32::max);
    for (index, id) in unplaced.into_iter().enumerate() {
        graph
            .layout
            .positions
            .insert(id, [(index % COLUMNS) as f32 * NODE_PITCH[0], top + (index / COLUMNS) as f32 * NODE_PITCH[1]]);
    }
}
