//! Keeps boxes apart as groups fold and unfold, and as nodes join them.

use egui::{Rect, Vec2, vec2};
use entoptic_nodes::Graph;
use entoptic_nodes::graph::Group;

use super::boxes::{GAP, NodeBox, WIDTH, bounds_of, boxes};

/// The room that a node takes where the editor has to place it.
const PITCH: Vec2 = vec2(WIDTH + GAP, 170.0);
/// Further out than this, the canvas would lose precision.
const FURTHEST: f32 = 1e5;

pub fn move_nodes(graph: &mut Graph, ids: &[String], offset: Vec2) {
    for (_, [x, y]) in graph.layout.positions.iter_mut().filter(|(id, _)| ids.contains(id)) {
        *x = (*x + offset.x).clamp(-FURTHEST, FURTHEST);
        *y = (*y + offset.y).clamp(-FURTHEST, FURTHEST);
    }
}

/// Moves the boxes that start to the right of `area`, at its height, except those of `kept`.
fn shift_beyond(graph: &mut Graph, area: Rect, kept: &[String], distance: f32) {
    let is_beyond = |node_box: &NodeBox| {
        node_box.position.x >= area.right() && node_box.bounds().y_range().intersects(area.y_range())
    };
    let moved = boxes(graph).into_iter().filter(|node_box| is_beyond(node_box) && !node_box.has_any_of(kept));
    move_nodes(graph, &moved.flat_map(|node_box| node_box.nodes).collect::<Vec<_>>(), vec2(distance, 0.0));
}

/// What lies to its right makes room, or closes up.
pub fn fold(graph: &mut Graph, group: usize, is_folded: bool) {
    let Some(members) = graph.layout.groups.get(group).map(|group| group.nodes.clone()) else { return };
    let before = bounds_of(&boxes(graph), &members);
    graph.layout.groups[group].is_folded = is_folded;
    let boxes = boxes(graph);
    let after = bounds_of(&boxes, &members);
    let is_interleaved =
        boxes.iter().any(|node_box| !node_box.has_any_of(&members) && node_box.bounds().intersects(before));
    if !(members.is_empty() || is_folded && is_interleaved) {
        let area = Rect::from_x_y_ranges(before.x_range(), before.union(after).y_range());
        shift_beyond(graph, area, &members, after.right() - before.right());
    }
}

/// Takes the nodes out of the groups that they are in. A folded one opens first, so that they have room.
pub fn ungroup(graph: &mut Graph, ids: &[String]) {
    for index in 0..graph.layout.groups.len() {
        if graph.layout.groups[index].nodes.iter().any(|id| ids.contains(id)) {
            fold(graph, index, false);
            graph.layout.groups[index].nodes.retain(|id| !ids.contains(id));
        }
    }
    graph.layout.groups.retain(|group| !group.nodes.is_empty());
}

/// The new group is folded.
pub fn group(graph: &mut Graph, ids: Vec<String>) {
    ungroup(graph, &ids);
    let index = graph.layout.groups.len();
    graph.layout.groups.push(Group { title: format!("Group {}", index + 1), nodes: ids, is_folded: false });
    fold(graph, index, true);
}

/// Puts a node between two others, which part if they have to.
pub fn place_between(graph: &mut Graph, id: &str, from: &str, to: &str) {
    let all = boxes(graph);
    let [own, left, right] = [id, from, to].map(|id| bounds_of(&all, &[id.to_owned()]));
    let lacking = left.right() + PITCH.x + GAP - right.left();
    if lacking > 0.0 && right.left() > left.right() {
        let kept = [id.to_owned()];
        move_nodes(graph, &kept, vec2(left.right() + GAP, right.top()) - own.min.to_vec2());
        shift_beyond(graph, Rect::from_x_y_ranges(left.x_range(), left.union(right).y_range()), &kept, lacking);
    }
}

/// The least move of `part` that leaves it clear of all in `graph`: to the right, or else down.
pub fn free_offset(graph: &Graph, part: &Graph) -> Vec2 {
    let taken: Vec<Rect> = boxes(graph).iter().map(NodeBox::bounds).collect();
    let own = boxes(part).iter().map(NodeBox::bounds).fold(Rect::NOTHING, Rect::union);
    let is_free = |offset: &Vec2| !taken.iter().any(|other| other.expand(GAP / 2.0).intersects(own.translate(*offset)));
    let downwards = (1..=u16::MAX).map(|step| vec2(0.0, f32::from(step) * GAP / 2.0));
    [Vec2::ZERO, vec2(own.width() + GAP, 0.0)].into_iter().chain(downwards).find(is_free).unwrap_or_default()
}

/// Gives a place to each node that has none, as in an exported file: in order of work, like lines of text.
pub fn place_nodes(graph: &mut Graph) {
    const COLUMNS: usize = 8;
    let ids = || graph.nodes().keys().map(String::as_str);
    let order = graph.upstream_order(ids()).unwrap_or_else(|_| ids().collect());
    let unplaced: Vec<String> =
        order.into_iter().filter(|id| !graph.layout.positions.contains_key(*id)).map(str::to_owned).collect();
    let top = graph.layout.positions.values().map(|[_, y]| y + PITCH.y).fold(0.0, f32::max);
    for (index, id) in unplaced.into_iter().enumerate() {
        let place = [(index % COLUMNS) as f32 * PITCH.x, top + (index / COLUMNS) as f32 * PITCH.y];
        graph.layout.positions.insert(id, place);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_boxes_of_a_preset_overlap_as_its_groups_open_and_closing_them_brings_it_back() {
        for preset in entoptic_graphs::ALL {
            let first = Graph::from_ron(preset.ron).unwrap();
            let folded: Vec<usize> = boxes(&first).iter().filter_map(|node_box| node_box.group).collect();
            let mut graph = first.clone();
            for (&group, is_folded) in
                folded.iter().map(|group| (group, false)).chain(folded.iter().map(|group| (group, true)))
            {
                fold(&mut graph, group, is_folded);
                let boxes: Vec<Rect> = boxes(&graph).iter().map(NodeBox::bounds).collect();
                let is_clear =
                    |(index, own): (usize, &Rect)| boxes[..index].iter().all(|other| !other.intersects(*own));
                assert!(boxes.iter().enumerate().all(is_clear), "{}", preset.name);
            }
            assert_eq!(graph, first, "{}", preset.name);
        }
    }
}
