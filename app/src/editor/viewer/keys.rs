//! What is drawn over the picture to say how it is read: tags, outlines, axes and colour keys.

use egui::{Align2, Color32, FontId, Margin, Painter, Pos2, Rect, Sense, Ui, pos2, vec2};
use entoptic_nodes::helpers::pupil_plane::PupilPlane;
use entoptic_nodes::plan::Domain;
use entoptic_report::draw::{Key, Legend, Outlines, PLATE_OPACITY};
use entoptic_runtime::Image;
use entoptic_science::marks;
use entoptic_science::scale::round_step;
use entoptic_science::text::short_number;

use crate::editor::style::{self, INK};

/// The room for axes, and below them for the key.
pub const AXIS_MARGIN: Margin = Margin { left: 52, right: 12, top: 12, bottom: 58 };
const PLATE: Color32 = Color32::from_black_alpha(PLATE_OPACITY);

fn font() -> FontId {
    FontId::proportional(12.5)
}

pub fn tag(ui: &Ui, at: Pos2, anchor: Align2, text: &str) {
    let painter = ui.painter();
    let galley = painter.layout_no_wrap(text.to_owned(), font(), INK);
    let plate = anchor.anchor_size(at, galley.size() + vec2(12.0, 6.0));
    painter.rect_filled(plate, 3.0, PLATE);
    painter.galley(plate.min + vec2(6.0, 3.0), galley, INK);
    // A screen reader gets the words too.
    let label = ui.interact(plate, ui.id().with((text, anchor)), Sense::hover());
    label.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Label, true, text));
}

pub fn size_of(painter: &Painter, words: &str) -> glam::Vec2 {
    <[f32; 2]>::from(painter.layout_no_wrap(words.to_owned(), font(), INK).size()).into()
}

pub fn outlines(painter: &Painter, outlines: &Outlines, view: Rect) {
    let on_screen = |point: glam::Vec2| view.min + vec2(point.x, point.y);
    for line in &outlines.lines {
        painter.line_segment(line.ends.map(on_screen), (1.2, style::colour(line.colour)));
    }
    for tag in &outlines.tags {
        let plate = Rect::from_points(&tag.corners.map(on_screen));
        painter.rect_filled(plate, 3.0, PLATE);
        painter.text(plate.center(), Align2::CENTER_CENTER, &tag.words, font(), style::colour(tag.colour));
    }
}

/// Rings a source, or points at it from the edge of what is visible.
pub fn point_out(ui: &Ui, number: usize, place: Pos2, visible: Rect) {
    const RADIUS: f32 = 22.0;
    let painter = ui.painter_at(visible);
    if visible.contains(place) {
        painter.circle_stroke(place, RADIUS, (5.0, PLATE));
        painter.circle_stroke(place, RADIUS, (2.5, style::SOURCE));
        return;
    }
    let towards = (place - visible.center()).normalized();
    let tip =
        visible.center() + towards * ((visible.size() / 2.0 - egui::Vec2::splat(RADIUS)) / towards.abs()).min_elem();
    painter.arrow(tip - towards * 2.0 * RADIUS, towards * 2.0 * RADIUS, (3.0, style::SOURCE));
    let side_of = |offset: f32| if offset < 0.0 { egui::Align::Min } else { egui::Align::Max };
    let anchor = Align2([side_of(towards.x), side_of(towards.y)]);
    tag(ui, tip - towards * 2.0 * RADIUS, anchor, &format!("Source {number} lies beyond the edge"));
}

/// Degrees from the source of light, or millimetres from the pupil's centre, along what is visible of `grid`.
pub fn axes(painter: &Painter, grid: Rect, pane: Rect, image: &Image) {
    let (per_element, unit) = match image.domain {
        Domain::Angles { degrees_per_element } => (degrees_per_element, "°"),
        Domain::Pupil => (PupilPlane::of(image.size.into()).mm_per_element(), " mm"),
        _ => return,
    };
    let element = grid.width() / image.size[0] as f32;
    let visible = grid.intersect(pane);
    let origin = grid.min + (vec2((image.size[0] / 2) as f32, (image.size[1] / 2) as f32) + vec2(0.5, 0.5)) * element;
    let step = round_step(55.0 / element * per_element);
    let reach = (image.size[0].max(image.size[1]) as f32 * per_element / step) as i32;
    for value in (-reach..=reach).map(|tick| tick as f32 * step) {
        let label = format!("{}{unit}", short_number(value));
        let offset = value / per_element * element;
        let across = pos2(origin.x + offset, visible.bottom());
        let down = pos2(visible.left(), origin.y - offset);
        for (at, outwards, anchor) in
            [(across, vec2(0.0, 4.0), Align2::CENTER_TOP), (down, vec2(-4.0, 0.0), Align2::RIGHT_CENTER)]
        {
            if visible.contains(at) {
                painter.line_segment([at, at + outwards], (1.0, INK));
                painter.text(at + 1.5 * outwards, anchor, &label, FontId::proportional(11.0), INK);
            }
        }
    }
}

pub fn key(ui: &Ui, room: Rect, key: Key) {
    if let Some(scale) = key.legend() {
        legend(ui.painter(), room, scale);
    } else if let Key::Marked { has_hazards } = key {
        key_to_edges(ui.painter(), room, marks::key(has_hazards));
    } else if let Some(words) = key.words() {
        tag(ui, room.left_bottom(), Align2::LEFT_BOTTOM, &words);
    }
}

fn key_to_edges(painter: &Painter, room: Rect, key: marks::Key) {
    const ROW_HEIGHT: f32 = 17.0;
    let plate = Align2::LEFT_BOTTOM.anchor_size(room.left_bottom(), vec2(108.0, ROW_HEIGHT * key.len() as f32 + 6.0));
    painter.rect_filled(plate, 3.0, PLATE);
    for (row, &(colour, words)) in key.iter().enumerate() {
        let start = plate.min + vec2(8.0, 3.0 + (row as f32 + 0.5) * ROW_HEIGHT);
        painter
            .line_segment([start, start + vec2(16.0, 0.0)], (2.0, egui::Rgba::from_rgb(colour.x, colour.y, colour.z)));
        painter.text(start + vec2(24.0, 0.0), Align2::LEFT_CENTER, words, font(), INK);
    }
}

fn legend(painter: &Painter, room: Rect, scale: Legend) {
    const STEPS: u8 = 64;
    let plate =
        Align2::LEFT_BOTTOM.anchor_size(room.left_bottom(), vec2(88.0, (room.height() - 34.0).clamp(60.0, 230.0)));
    let bar = Rect::from_min_max(plate.min + vec2(8.0, 32.0), plate.left_bottom() + vec2(24.0, -12.0));
    painter.rect_filled(plate, 3.0, PLATE);
    painter.text(plate.min + vec2(8.0, 6.0), Align2::LEFT_TOP, scale.heading, font(), INK);
    let level = |share: f32| bar.bottom() - share * bar.height();
    for share in (0..STEPS).map(|step| f32::from(step) / f32::from(STEPS)) {
        let colour = (scale.colour)(share + 0.5 / f32::from(STEPS));
        painter.rect_filled(
            Rect::from_x_y_ranges(bar.x_range(), bar.top()..=level(share)),
            0.0,
            egui::Rgba::from_rgb(colour.x, colour.y, colour.z),
        );
    }
    for (share, label) in scale.ticks {
        painter.text(pos2(bar.right() + 6.0, level(share)), Align2::LEFT_CENTER, label, font(), INK);
    }
}
