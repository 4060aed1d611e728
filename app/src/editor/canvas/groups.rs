//! The frames around groups that are not folded.

use egui::{Align2, Color32, FontId, Margin, Painter, Rect, Shape, vec2};
use entoptic_nodes::Graph;

use super::nodes::Drawn;

/// Around a group's nodes, with room for its title.
pub const MARGIN: Margin = Margin { left: 9, right: 9, top: 23, bottom: 6 };

pub struct Frame {
    /// Its place among the graph's groups.
    pub group: usize,
    /// A click on it folds the group.
    pub title: Rect,
    pub shapes: [Shape; 2],
}

pub fn frames(graph: &Graph, drawn: &Drawn, painter: &Painter) -> Vec<Frame> {
    let mut frames = Vec::new();
    for (index, group) in graph.groups().iter().enumerate().filter(|(_, group)| !group.is_folded) {
        let members = drawn.frames.iter().filter(|(id, _)| group.nodes.contains(id));
        if let Some(area) = members.map(|(_, frame)| *frame).reduce(Rect::union).map(|all| all + MARGIN) {
            let ink = Color32::from_gray(200);
            let state = if group.is_bypassed { " (bypassed)" } else { "" };
            let words = painter.layout_no_wrap(format!("⏴ {}{state}", group.title), FontId::proportional(14.0), ink);
            let title = Align2::LEFT_TOP.anchor_size(area.min + vec2(9.0, 3.0), words.size());
            let shapes = [Shape::rect_filled(area, 7.0, Color32::from_gray(32)), Shape::galley(title.min, words, ink)];
            frames.push(Frame { group: index, title, shapes });
        }
    }
    frames
}
