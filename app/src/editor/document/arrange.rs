//! Lays a graph out in the order of its work, in rows that read like lines of text.
//!
//! Each group is laid out by itself, and then takes its place among the rest as one block. Within a row, a column holds
//! what is equally far from the graph's sources.

use egui::{Vec2, vec2};
use entoptic_nodes::Graph;

use super::boxes::{GAP, NodeBox, WIDTH, boxes};

/// Between boxes, one above the other, and between rows. A row's wires lead back through the gap above it.
const STACK_GAP: f32 = 32.0;
const ROW_GAP: f32 = 76.0;
/// The width over the height of the canvas, once it has grown to half of the window.
const CANVAS_ASPECT: f32 = 2.8;
/// A row of this width is still read with ease, and is not broken.
const EASY_WIDTH: f32 = 8.0 * (WIDTH + GAP);

/// Nodes that move together.
struct Block {
    /// Each with its offset from the block's corner.
    nodes: Vec<(String, Vec2)>,
    size: Vec2,
}

pub fn arrange(graph: &mut Graph) {
    let of_node = |id: &String| Block { nodes: vec![(id.clone(), Vec2::ZERO)], size: NodeBox::of_node(graph, id).size };
    let drawn = boxes(graph);
    let mut blocks = Vec::new();
    let mut placed_groups = Vec::new();
    for id in graph.nodes().keys() {
        match graph.group_of(id) {
            None => blocks.push(of_node(id)),
            Some(group) if placed_groups.contains(&group) => {}
            Some(group) => {
                placed_groups.push(group);
                let members = graph.nodes().keys().filter(|id| graph.group_of(id) == Some(group));
                let mut block = joined(graph, members.map(of_node).collect());
                block.size =
                    drawn.iter().find(|folded| folded.group == Some(group)).map_or(block.size, |folded| folded.size);
                blocks.push(block);
            }
        }
    }
    let offsets = joined(graph, blocks).nodes;
    graph.layout.positions = offsets.into_iter().map(|(id, offset)| (id, offset.into())).collect();
    let order: Vec<String> = graph.nodes().keys().cloned().collect();
    graph.layout.positions.sort_by_cached_key(|id, _| order.iter().position(|known| known == id));
}

/// Whether no one has moved a box since it was arranged. Such a graph is arranged again as its groups fold.
pub fn is_arranged(graph: &Graph) -> bool {
    let mut arranged = graph.clone();
    arrange(&mut arranged);
    arranged.layout == graph.layout
}

fn joined(graph: &Graph, blocks: Vec<Block>) -> Block {
    let places = columns_of(graph, &blocks);
    let mut columns: Vec<Vec<Block>> = Vec::new();
    columns.resize_with(places.iter().max().map_or(0, |last| last + 1), Vec::new);
    for (block, column) in blocks.into_iter().zip(places) {
        columns[column].push(block);
    }
    columns.retain(|column| !column.is_empty());
    let columns: Vec<Block> = columns.into_iter().map(stacked).collect();

    let sizes: Vec<Vec2> = columns.iter().map(|column| column.size).collect();
    let widths = sizes.iter().scan(0.0, |width, size| Some(std::mem::replace(width, *width + size.x + GAP) + size.x));
    let shrinking = |(_, size): &(Vec<Vec2>, Vec2)| size.x.max(size.y * CANVAS_ASPECT);
    let ways = widths.map(|width| in_rows(&sizes, width.max(EASY_WIDTH)));
    let (corners, size) = ways.min_by(|a, b| shrinking(a).total_cmp(&shrinking(b))).unwrap_or_default();
    Block { nodes: columns.into_iter().zip(corners).flat_map(|(column, corner)| moved(column, corner)).collect(), size }
}

/// Each block comes after all that feed it. One that nothing feeds comes just before the first that it feeds.
fn columns_of(graph: &Graph, blocks: &[Block]) -> Vec<usize> {
    let block_of = |id: &str| blocks.iter().position(|block| block.nodes.iter().any(|(member, _)| member == id));
    let order = graph.upstream_order(graph.nodes().keys().map(String::as_str)).unwrap_or_default();
    let mut wires = Vec::new();
    for id in order {
        let sources = graph.nodes()[id].inputs.iter().flatten().filter_map(|port| block_of(&port.node));
        wires.extend(
            block_of(id)
                .into_iter()
                .flat_map(|to| sources.clone().filter(move |&from| from != to).map(move |from| (from, to))),
        );
    }
    let mut columns = vec![0; blocks.len()];
    // Two groups may feed each other, so this does not go on until it settles.
    for &(from, to) in wires.iter().chain(&wires) {
        columns[to] = columns[to].max(columns[from] + 1);
    }
    for source in (0..blocks.len()).filter(|&block| wires.iter().all(|&(_, to)| to != block)) {
        let readers = wires.iter().filter(|&&(from, _)| from == source);
        columns[source] = readers.map(|&(_, to)| columns[to] - 1).min().unwrap_or(0);
    }
    columns
}

fn stacked(blocks: Vec<Block>) -> Block {
    let mut column = Block { nodes: Vec::new(), size: vec2(0.0, -STACK_GAP) };
    for block in blocks {
        let top = column.size.y + STACK_GAP;
        column.size = vec2(column.size.x.max(block.size.x), top + block.size.y);
        column.nodes.extend(moved(block, vec2(0.0, top)));
    }
    column
}

fn moved(block: Block, by: Vec2) -> impl Iterator<Item = (String, Vec2)> {
    block.nodes.into_iter().map(move |(id, offset)| (id, offset + by))
}

/// The corner of each column, and the size of all.
fn in_rows(columns: &[Vec2], widest: f32) -> (Vec<Vec2>, Vec2) {
    let mut corners = Vec::new();
    let mut next = Vec2::ZERO;
    let mut all = Vec2::ZERO;
    for &size in columns {
        if next.x > 0.0 && next.x + size.x > widest {
            next = vec2(0.0, all.y + ROW_GAP);
        }
        corners.push(next);
        all = all.max(next + size);
        next.x += size.x + GAP;
    }
    (corners, all)
}
