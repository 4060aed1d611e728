//! The top of a box: its name, what it is, and its value in small.

use egui::{Align, Align2, Color32, FontId, Label, Layout, Rect, RichText, Sense, Ui, Vec2, vec2};
use entoptic_nodes::Graph;

use crate::editor::context::Context;
use crate::editor::document::boxes::NodeBox;
use crate::editor::preview::NodeThumbnail;
use crate::editor::style;

const SIZE: Vec2 = vec2(136.0, 30.0);
const FACE_WIDTH: f32 = 44.0;
/// A group's title has the whole width, and a row of its own.
const TITLE_HEIGHT: f32 = 18.0;

pub fn colour(graph: &Graph, node_box: &NodeBox) -> Color32 {
    if node_box.nodes.iter().all(|id| graph.nodes()[id].bypassed) {
        return Color32::from_gray(34);
    }
    style::category_colour(graph.nodes()[&node_box.nodes[0]].kind.category)
}

/// Says whether its button, which unfolds a group, was clicked.
pub fn show(ui: &mut Ui, node_box: &NodeBox, context: &Context<'_>) -> bool {
    let title_height = if node_box.group.is_some() { TITLE_HEIGHT } else { 0.0 };
    let (header, _) = ui.allocate_exact_size(SIZE + vec2(0.0, title_height), Sense::hover());
    let (top, rest) = header.split_top_bottom_at_y(header.top() + title_height);
    let (words, thumbnail) = rest.split_left_right_at_x(rest.right() - FACE_WIDTH);
    let within =
        |ui: &mut Ui, area: Rect, layout: Layout| ui.new_child(egui::UiBuilder::new().max_rect(area).layout(layout));
    let line = |text: RichText| Label::new(text).truncate().show_tooltip_when_elided(false);
    let name = |name: &str| RichText::new(name).size(14.5).color(Color32::WHITE);
    let bypassed = node_box.nodes.iter().filter(|&id| context.graph.nodes()[id].bypassed).count();
    if let Some(shown) = context.preview.thumbnail(node_box.main_node()) {
        draw_thumbnail(ui, shown, thumbnail);
    }

    if let Some(group) = node_box.group {
        within(ui, top, Layout::top_down(Align::Min)).add(line(name(&context.graph.layout.groups[group].title)));
        let count = node_box.nodes.len();
        let contents =
            if bypassed > 0 { format!("{bypassed} of {count} off ⏵") } else { format!("{count} nodes ⏵") };
        let button = within(ui, words, Layout::left_to_right(Align::Center)).button(contents);
        return button.on_hover_text("Unfolds the group").clicked();
    }
    let mut words = within(ui, words, Layout::top_down(Align::Min));
    let title = name(&node_box.key);
    words.add(line(if bypassed > 0 { title.strikethrough() } else { title }));
    let kind = if bypassed > 0 { "bypassed" } else { context.graph.nodes()[&node_box.key].kind.title };
    words.add(line(RichText::new(kind).size(10.5).color(Color32::from_gray(200))));
    false
}

fn draw_thumbnail(ui: &Ui, thumbnail: NodeThumbnail<'_>, room: Rect) {
    match thumbnail {
        NodeThumbnail::Picture(texture, _) => {
            let size = texture.size_vec2() * (room.size() / texture.size_vec2()).min_elem();
            egui::Image::new(texture)
                .corner_radius(2)
                .paint_at(ui, Align2::RIGHT_CENTER.align_size_within_rect(size, room));
        }
        NodeThumbnail::Text(text) => {
            ui.painter().text(
                room.right_center(),
                Align2::RIGHT_CENTER,
                text,
                FontId::proportional(13.0),
                style::ACCENT,
            );
        }
    }
}
