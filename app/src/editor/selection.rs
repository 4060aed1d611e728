//! What the user has picked out. It is neither saved nor undone.

use entoptic_nodes::Graph;
use entoptic_report::draw::Inspection;
use entoptic_study::Mark;
use entoptic_study::graphs::ports;

#[derive(Default)]
pub struct Selection {
    pub nodes: Vec<String>,
    /// What is inspected instead of the output.
    pub port: Option<String>,
    pub inspection: Inspection,
    /// A port that stays in view beside the picture.
    pub beside: Option<String>,
    pub gaze_follows_pointer: bool,
    /// Whether the viewer keeps its port when a node is selected.
    pub is_pinned: bool,
    /// What the pointer marks, instead of moving the picture.
    pub marking: Option<Mark>,
    /// The source of glare that is pointed out, as its side and its place in that side's list.
    pub source: Option<(usize, usize)>,
}

pub enum Select {
    Nodes(Vec<String>),
    /// A node or a port. With `None` it is the output again.
    Inspect(Option<String>),
    Inspection(Inspection),
    Beside(Option<String>),
    GazeFollowsPointer(bool),
    /// Inspects a node or a port, unless the viewer is pinned.
    Follow(Option<String>),
    Pin(bool),
    Marking(Option<Mark>),
    Source(Option<(usize, usize)>),
}

impl Selection {
    pub fn apply(&mut self, select: Select, graph: &Graph) {
        match select {
            Select::Nodes(nodes) => {
                let is_new = |(index, id): &(usize, &String)| !nodes[..*index].contains(id);
                self.nodes = nodes.iter().enumerate().filter(is_new).map(|(_, id)| id.clone()).collect();
            }
            Select::Follow(_) if self.is_pinned => {}
            Select::Inspect(name) | Select::Follow(name) => {
                let port = name.and_then(|name| graph.port(&name).ok());
                self.port = port.filter(|port| graph.output().as_ref() != Ok(port)).map(|port| graph.port_name(&port));
            }
            Select::Inspection(inspection) => self.inspection = inspection,
            Select::Beside(port) => self.beside = port,
            Select::GazeFollowsPointer(follows) => self.gaze_follows_pointer = follows,
            Select::Pin(is_pinned) => self.is_pinned = is_pinned,
            Select::Marking(mark) => self.marking = mark,
            Select::Source(source) => self.source = source,
        }
    }

    /// The places of the groups that hold a selected node.
    pub fn groups(&self, graph: &Graph) -> Vec<usize> {
        let groups = graph.groups();
        (0..groups.len()).filter(|&group| groups[group].nodes.iter().any(|id| self.nodes.contains(id))).collect()
    }

    /// Whether these nodes are selected, and no others.
    pub fn is_just(&self, nodes: &[String]) -> bool {
        self.nodes.len() == nodes.len() && nodes.iter().all(|id| self.nodes.contains(id))
    }

    /// The place of the group whose nodes are just the selected ones. One node stands for itself, unless it is folded away.
    pub fn whole_group(&self, graph: &Graph) -> Option<usize> {
        graph.groups().iter().position(|group| self.is_just(&group.nodes) && (group.nodes.len() > 1 || group.is_folded))
    }

    /// Lets go of what the graph no longer has.
    pub fn keep_within(&mut self, graph: &Graph) {
        self.nodes.retain(|id| graph.nodes().contains_key(id));
        self.port.take_if(|port| graph.port(port).is_err());
        self.beside.take_if(|port| ports::type_of(graph, port).is_none_or(ports::is_single));
    }

    /// The inspected port, if it is a picture. While a number is inspected, the viewer keeps showing the output.
    pub fn shown_port(&self, graph: &Graph) -> Option<&str> {
        self.port.as_deref().filter(|port| !ports::type_of(graph, port).is_some_and(ports::is_single))
    }
}
