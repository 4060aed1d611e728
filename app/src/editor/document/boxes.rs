//! A graph as the boxes that are drawn: a node each, or a folded group with the ports that lead out of it.

use egui::{Pos2, Rect, Vec2, vec2};
use entoptic_nodes::graph::{NamedInput, NamedOutput, Node, Port};
use entoptic_nodes::{Graph, catalogue};

pub const WIDTH: f32 = 148.0;
/// Between boxes, with room for wires to turn in.
pub const GAP: f32 = 60.0;
/// Near enough for keeping boxes apart. The canvas knows their true size once it has drawn them.
const HEADER_HEIGHT: f32 = 40.0;
/// A group's title has a row of its own.
pub const TITLE_HEIGHT: f32 = 18.0;
const ROW_HEIGHT: f32 = 15.0;
const REROUTE_SIZE: Vec2 = vec2(40.0, 40.0);
/// So many of a note's characters fill a row.
const NOTE_COLUMNS: usize = 20;

pub struct NodeBox {
    /// A node's id, or for a group what no id can be.
    pub key: String,
    /// Its place among the graph's groups, if it is one.
    pub group: Option<usize>,
    pub nodes: Vec<String>,
    pub position: Pos2,
    pub size: Vec2,
    pub inlets: Vec<Inlet>,
    pub outlets: Vec<NamedOutput>,
}

/// One input of a node, a parameter that has a wire, or an input of a group.
pub struct Inlet {
    pub name: String,
    pub source: Option<Port>,
    /// Each as its node's id and its place there.
    pub inputs: Vec<(String, usize)>,
}

pub fn position_of(graph: &Graph, id: &str) -> Pos2 {
    graph.layout.positions.get(id).copied().unwrap_or_default().into()
}

pub fn boxes(graph: &Graph) -> Vec<NodeBox> {
    let groups = graph.groups();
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

/// The box that shows a node.
pub fn box_of(graph: &Graph, id: &str) -> Option<NodeBox> {
    boxes(graph).into_iter().find(|node_box| node_box.nodes.iter().any(|member| member == id))
}

fn size_with(rows: usize) -> Vec2 {
    vec2(WIDTH, HEADER_HEIGHT + rows as f32 * ROW_HEIGHT)
}

fn rows_of_note(node: &Node) -> usize {
    let text = node.value_of("text").map(ToString::to_string).unwrap_or_default();
    text.lines().map(|line| line.chars().count().div_ceil(NOTE_COLUMNS).max(1)).sum()
}

impl NodeBox {
    pub fn of_node(graph: &Graph, id: &str) -> Self {
        let node = &graph.nodes()[id];
        let inlet = |(place, source): (usize, &Option<Port>)| {
            let input = node.kind.input(place).filter(|_| place < node.kind.inputs.len() || source.is_some())?;
            Some(Inlet { name: input.name.to_owned(), source: source.clone(), inputs: vec![(id.to_owned(), place)] })
        };
        let inlets: Vec<Inlet> = node.inputs.iter().enumerate().filter_map(inlet).collect();
        let outlets = graph.outputs_of_node(id).unwrap_or_default();
        let size = match node.kind {
            kind if kind == catalogue::REROUTE => REROUTE_SIZE,
            kind if kind == catalogue::NOTE => size_with(rows_of_note(node)),
            _ => size_with(inlets.len().max(outlets.len())),
        };
        let position = position_of(graph, id);
        Self { key: id.to_owned(), group: None, nodes: vec![id.to_owned()], position, size, inlets, outlets }
    }

    /// It lies where its leftmost node does, or the highest of those.
    fn of_group(graph: &Graph, group: usize, nodes: Vec<String>) -> Self {
        let own = &graph.groups()[group];
        let inlet = |input: NamedInput| Inlet {
            source: graph.source_of(&input).cloned(),
            name: input.name,
            inputs: input.readers,
        };
        let mut inlets: Vec<Inlet> = graph.inputs_of(own).into_iter().map(inlet).collect();
        // In the order of their sources, the nearest first, fewer wires cross. Ports that have names keep their order.
        let place_of = |port: &Port| {
            let position = position_of(graph, &port.node);
            (-position.x as i32, position.y as i32, port.output)
        };
        if !own.has_named_ports() {
            inlets.sort_by_key(|inlet| inlet.source.as_ref().map(place_of));
        }
        let outlets = graph.outputs_of(own);
        let positions = nodes.iter().map(|id| position_of(graph, id));
        Self {
            key: format!("={group}"),
            group: Some(group),
            position: positions.min_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y))).unwrap_or_default(),
            size: size_with(inlets.len().max(outlets.len())) + vec2(0.0, TITLE_HEIGHT),
            inlets,
            outlets,
            nodes,
        }
    }

    pub fn bounds(&self) -> Rect {
        Rect::from_min_size(self.position, self.size)
    }

    pub fn has_any_of(&self, nodes: &[String]) -> bool {
        self.nodes.iter().any(|id| nodes.contains(id))
    }

    /// The node whose value stands for all of it.
    pub fn main_node(&self) -> &str {
        self.outlets.first().map_or(&self.nodes[self.nodes.len() - 1], |outlet| &outlet.port.node)
    }
}
