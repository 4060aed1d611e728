//! The top of a box: its name, what it is, and its value in small.

use egui::{Align, Align2, Color32, FontId, Label, Layout, Rect, RichText, Sense, Ui, Vec2, vec2};
use entoptic_nodes::{Category, Graph, catalogue};

use crate::editor::context::Context;
use crate::editor::document::boxes::{NodeBox, TITLE_HEIGHT};
use crate::editor::preview::NodeThumbnail;
use crate::editor::style;

const SIZE: Vec2 = vec2(136.0, 30.0);
const REROUTE_SIZE: Vec2 = vec2(22.0, 4.0);
const NOTE_COLOUR: Color32 = Color32::from_rgb(84, 76, 40);
const FACE_WIDTH: f32 = 44.0;

pub fn is_reroute(graph: &Graph, node_box: &NodeBox) -> bool {
    graph.nodes().get(&node_box.key).is_some_and(|node| node.kind == catalogue::REROUTE)
}

fn is_in_bypassed_group(graph: &Graph, node_box: &NodeBox) -> bool {
    graph.group_of(&node_box.nodes[0]).is_some_and(|group| graph.groups()[group].is_bypassed)
}

pub fn colour(graph: &Graph, node_box: &NodeBox) -> Color32 {
    if is_in_bypassed_group(graph, node_box) || node_box.nodes.iter().all(|id| graph.nodes()[id].bypassed) {
        return Color32::from_gray(34);
    }
    let kinds = node_box.nodes.iter().map(|id| graph.nodes()[id].kind);
    // A group of one's own starts with constants and formulas, which say nothing of what it is.
    let telling = kinds.min_by_key(|kind| matches!(kind.category, Category::Basics | Category::Maths));
    match telling {
        Some(kind) if kind != catalogue::NOTE => style::category_colour(kind.category),
        _ => NOTE_COLOUR,
    }
}

/// Says whether its button, which unfolds a group, was clicked.
pub fn show(ui: &mut Ui, node_box: &NodeBox, context: &Context<'_>) -> bool {
    let node = context.graph.nodes().get(&node_box.key);
    if is_reroute(context.graph, node_box) {
        ui.allocate_exact_size(REROUTE_SIZE, Sense::hover());
        return false;
    }
    if let Some(text) = node.filter(|node| node.kind == catalogue::NOTE).and_then(|node| node.value_of("text")) {
        note(ui, &text.to_string());
        return false;
    }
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
        within(ui, top, Layout::top_down(Align::Min)).add(line(name(&context.graph.groups()[group].title)));
        let count = node_box.nodes.len();
        let contents = match bypassed {
            _ if is_in_bypassed_group(context.graph, node_box) => "bypassed ⏵".to_owned(),
            0 => format!("{count} nodes ⏵"),
            _ => format!("{bypassed} of {count} off ⏵"),
        };
        let button = within(ui, words, Layout::left_to_right(Align::Center)).button(contents);
        return button.on_hover_text("Unfolds the group").clicked();
    }
    let mut words = within(ui, words, Layout::top_down(Align::Min));
    let title = name(&node_box.key);
    words.add(line(if bypassed > 0 { title.strikethrough() } else { title }));
    let kind = match node.map(|node| (node.kind.title, node.value_of("expression"))) {
        _ if bypassed > 0 => "bypassed".to_owned(),
        Some((_, Some(expression))) => expression.to_string().lines().last().unwrap_or_default().to_owned(),
        other => other.map_or("", |(title, _)| title).to_owned(),
    };
    words.add(line(RichText::new(kind).size(10.5).color(Color32::from_gray(200))));
    false
}

fn note(ui: &mut Ui, text: &str) {
    let text = if text.trim().is_empty() { "Write it in the Node tab." } else { text };
    let words = ui.painter().layout(text.to_owned(), FontId::proportional(12.5), Color32::WHITE, SIZE.x);
    let (area, response) = ui.allocate_exact_size(words.size().max(SIZE), Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Label, true, text));
    ui.painter().galley(area.min, words, Color32::WHITE);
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
