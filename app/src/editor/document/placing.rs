//! Keeps boxes apart as groups fold and unfold, and as nodes join them.

use egui::{Rect, Vec2, vec2};
use entoptic_nodes::Graph;

use super::arrange::{arrange, is_arranged};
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

fn overlaps(graph: &Graph) -> usize {
    let all: Vec<Rect> = boxes(graph).iter().map(NodeBox::bounds).collect();
    let of_one = |(index, own): (usize, &Rect)| all[..index].iter().filter(|other| other.intersects(*own)).count();
    all.iter().enumerate().map(of_one).sum()
}

/// Moves all boxes that start at `x` or to its right, except those of `kept`.
fn shift_beyond(graph: &mut Graph, x: f32, kept: &[String], distance: f32) {
    let moved = boxes(graph).into_iter().filter(|node_box| node_box.position.x >= x && !node_box.has_any_of(kept));
    move_nodes(graph, &moved.flat_map(|node_box| node_box.nodes).collect::<Vec<_>>(), vec2(distance, 0.0));
}

/// What lies to its right makes room if it has to, and closes up if it can.
pub fn fold(graph: &mut Graph, group: usize, is_folded: bool) {
    let Some(members) = graph.groups().get(group).map(|group| group.nodes.clone()) else { return };
    let was_arranged = is_arranged(graph);
    let before = bounds_of(&boxes(graph), &members);
    graph.fold_group(group, is_folded);
    if was_arranged {
        return arrange(graph);
    }
    let after = bounds_of(&boxes(graph), &members);
    let mut shifted = graph.clone();
    shift_beyond(&mut shifted, before.right(), &members, after.right() - before.right());
    let is_better =
        if is_folded { overlaps(&shifted) <= overlaps(graph) } else { overlaps(&shifted) < overlaps(graph) };
    if is_better && !members.is_empty() {
        *graph = shifted;
    }
}

/// Nodes that are to leave a folded group need room.
fn unfold_around(graph: &mut Graph, ids: &[String]) {
    for index in 0..graph.groups().len() {
        if ids.iter().any(|id| graph.groups()[index].holds(id)) {
            fold(graph, index, false);
        }
    }
}

pub fn ungroup(graph: &mut Graph, ids: &[String]) {
    unfold_around(graph, ids);
    graph.leave_groups(ids);
}

/// The new group is folded. Nothing else moves, and it steps aside if its box would cover another.
pub fn group(graph: &mut Graph, ids: &[String]) {
    unfold_around(graph, ids);
    let group = graph.add_group(ids);
    graph.fold_group(group, true);
    let (own, others): (Vec<_>, Vec<_>) = boxes(graph).into_iter().partition(|node_box| node_box.has_any_of(ids));
    move_nodes(graph, ids, way_clear(bounds_of(&own, ids), &others, 0.0));
}

/// Puts a box between two others, which part if they have to.
pub fn place_between(graph: &mut Graph, ids: &[String], from: &str, to: &str) {
    let all = boxes(graph);
    let [left, right] = [from, to].map(|id| bounds_of(&all, &[id.to_owned()]));
    let own = bounds_of(&all, ids);
    let lacking = left.right() + own.width() + 2.0 * GAP - right.left();
    if lacking > 0.0 && right.left() > left.right() {
        move_nodes(graph, ids, vec2(left.right() + GAP, right.top()) - own.min.to_vec2());
        shift_beyond(graph, left.right(), ids, lacking);
    }
}

fn whole_bounds(graph: &Graph) -> Rect {
    boxes(graph).iter().map(NodeBox::bounds).fold(Rect::NOTHING, Rect::union)
}

/// The least move of `part` that leaves it clear of all in `graph`.
pub fn free_offset(graph: &Graph, part: &Graph) -> Vec2 {
    way_clear(whole_bounds(part), &boxes(graph), GAP / 2.0)
}

/// The same, for what the user has put at a place of their choice: up or down, by as little as will do.
pub fn nearest_free_offset(graph: &Graph, part: &Graph) -> Vec2 {
    let own = whole_bounds(part);
    let others = boxes(graph);
    let steps = (0..=u16::MAX).flat_map(|step| [1.0, -1.0].map(|sign| vec2(0.0, sign * f32::from(step) * GAP / 4.0)));
    let mut free = steps.filter(|&offset| others.iter().all(|other| !other.bounds().intersects(own.translate(offset))));
    free.next().unwrap_or_default()
}

/// To the right, or else down.
fn way_clear(own: Rect, others: &[NodeBox], margin: f32) -> Vec2 {
    let is_free =
        |offset: &Vec2| !others.iter().any(|other| other.bounds().expand(margin).intersects(own.translate(*offset)));
    let downwards = (1..=u16::MAX).map(|step| vec2(0.0, f32::from(step) * GAP / 2.0));
    [Vec2::ZERO, vec2(own.width() + GAP, 0.0)].into_iter().chain(downwards).find(is_free).unwrap_or_default()
}

/// Gives a place to each node that has none, as in an exported file.
pub fn place_nodes(graph: &mut Graph) {
    if graph.layout.positions.is_empty() {
        return arrange(graph);
    }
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
            assert!(is_arranged(&first), "{}", preset.name);
            let folded: Vec<usize> = boxes(&first).iter().filter_map(|node_box| node_box.group).collect();
            let mut graph = first.clone();
            for (&group, is_folded) in
                folded.iter().map(|group| (group, false)).chain(folded.iter().map(|group| (group, true)))
            {
                fold(&mut graph, group, is_folded);
                assert_eq!(overlaps(&graph), 0, "{}", preset.name);
            }
            assert_eq!(graph, first, "{}", preset.name);
        }
    }
}
