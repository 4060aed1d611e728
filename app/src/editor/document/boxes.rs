//! A graph as the boxes that are drawn: a node each, or a folded group with the ports that lead out of it.

use egui::{Pos2, Rect, vec2};
use entoptic_nodes::Graph;
use entoptic_nodes::graph::Port;

pub const WIDTH: f32 = 148.0;
/// Between boxes, with room for wires to turn in.
pub const GAP: f32 = 60.0;
/// Near enough for keeping boxes apart. The canvas knows their true size once it has drawn them.
const HEADER_HEIGHT: f32 = 56.0;
const ROW_HEIGHT: f32 = 15.0;

pub struct NodeBox {
    /// A node's id, or for a group what no id can be.
    pub key: String,
    /// Its place among the graph's groups, if it is one.
    pub group: Option<usize>,
    pub nodes: Vec<String>,
    pub position: Pos2,
    pub inlets: Vec<Inlet>,
    pub outlets: Vec<Port>,
}

/// One input of a node, or all those in a group that the same outer port feeds.
pub struct Inlet {
    pub source: Option<Port>,
    /// Each as its node's id and its place there.
    pub inputs: Vec<(String, usize)>,
}

pub fn position_of(graph: &Graph, id: &str) -> Pos2 {
    graph.layout.positions.get(id).copied().unwrap_or_default().into()
}

pub fn boxes(graph: &Graph) -> Vec<NodeBox> {
    let groups = &graph.layout.groups;
    let folded_in = |id: &String| groups.iter().position(|group| group.is_folded && group.nodes.contains(id));
    let mut boxes: Vec<NodeBox> = Vec::new();
    for id in graph.nodes().keys() {
        match folded_in(id) {
            None => boxes.push(NodeBox::of_node(graph, id)),
            Some(group) if boxes.iter().any(|node_box| node_box.group == Some(group)) => {}
            Some(group) => {
                let members = graph.nodes().keys().filter(|id| folded_in(id) == Some(group));
                boxes.push(NodeBox::of_group(graph, group, members.cloned().collect()));
            }
        }
    }
    boxes
}

/// Around the boxes that show any of these nodes.
pub fn bounds_of(boxes: &[NodeBox], nodes: &[String]) -> Rect {
    boxes.iter().filter(|node_box| node_box.has_any_of(nodes)).map(NodeBox::bounds).fold(Rect::NOTHING, Rect::union)
}

impl NodeBox {
    fn of_node(graph: &Graph, id: &str) -> Self {
        let node = &graph.nodes()[id];
        let inlet = |(input, source): (usize, &Option<Port>)| Inlet {
            source: source.clone(),
            inputs: vec![(id.to_owned(), input)],
        };
        Self {
            key: id.to_owned(),
            group: None,
            nodes: vec![id.to_owned()],
            position: position_of(graph, id),
            inlets: node.inputs.iter().enumerate().map(inlet).collect(),
            outlets: (0..node.kind.outputs.len()).map(|output| Port { node: id.to_owned(), output }).collect(),
        }
    }

    /// It lies where its leftmost node does.
    fn of_group(graph: &Graph, group: usize, nodes: Vec<String>) -> Self {
        let positions = nodes.iter().map(|id| position_of(graph, id));
        Self {
            key: format!("={group}"),
            group: Some(group),
            position: positions.min_by(|a, b| a.x.total_cmp(&b.x)).unwrap_or_default(),
            inlets: outer_inlets(graph, &nodes),
            outlets: outer_outlets(graph, &nodes),
            nodes,
        }
    }

    pub fn bounds(&self) -> Rect {
        let rows = self.inlets.len().max(self.outlets.len());
        Rect::from_min_size(self.position, vec2(WIDTH, HEADER_HEIGHT + rows as f32 * ROW_HEIGHT))
    }

    pub fn has_any_of(&self, nodes: &[String]) -> bool {
        self.nodes.iter().any(|id| nodes.contains(id))
    }

    /// The node whose value stands for all of it.
    pub fn main_node(&self) -> &str {
        self.outlets.first().map_or(&self.nodes[self.nodes.len() - 1], |port| &port.node)
    }
}

/// The wires that come in from outside, and the inputs that still need one.
fn outer_inlets(graph: &Graph, members: &[String]) -> Vec<Inlet> {
    let mut inlets: Vec<Inlet> = Vec::new();
    for id in members {
        let node = &graph.nodes()[id];
        for (input, source) in node.inputs.iter().enumerate() {
            if !source.as_ref().map_or(node.kind.inputs[input].required, |port| !members.contains(&port.node)) {
                continue;
            }
            match inlets.iter_mut().find(|inlet| source.is_some() && inlet.source == *source) {
                Some(inlet) => inlet.inputs.push((id.clone(), input)),
                None => inlets.push(Inlet { source: source.clone(), inputs: vec![(id.clone(), input)] }),
            }
        }
    }
    // In the order of their sources, the nearest first, fewer wires cross.
    let place_of = |port: &Port| {
        let position = position_of(graph, &port.node);
        (-position.x as i32, position.y as i32, port.output)
    };
    inlets.sort_by_key(|inlet| inlet.source.as_ref().map(place_of));
    inlets
}

/// The ports that are used outside, and the results that nothing uses yet. Main outputs come first.
fn outer_outlets(graph: &Graph, members: &[String]) -> Vec<Port> {
    let wires = || graph.nodes().iter().flat_map(|(id, node)| node.inputs.iter().flatten().map(move |port| (id, port)));
    let is_outer = |port: &Port| {
        let is_used_outside = wires().any(|(reader, source)| source == port && !members.contains(reader));
        let is_loose_end = port.output == 0 && wires().all(|(_, source)| source.node != port.node);
        is_used_outside || is_loose_end && graph.nodes()[&port.node].kind.name != "output"
    };
    let ports_of = |id: &String| {
        let node = id.clone();
        (0..graph.nodes()[id].kind.outputs.len()).map(move |output| Port { node: node.clone(), output })
    };
    let mut outlets: Vec<Port> = members.iter().flat_map(ports_of).filter(is_outer).collect();
    outlets.sort_by_key(|port| port.output);
    outlets
}
