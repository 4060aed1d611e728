//! The pointer's work on the picture. It always concerns the side and the eye that it is over.

use egui::{Color32, CursorIcon, Rect, Response, Sense, Stroke, Ui, Vec2};
use entoptic_nodes::PortType;
use entoptic_study::{Comparison, Mark, Region, Shape, View, Viewpoint};

use super::layout::{Place, Zoom, place_at, share_of};
use super::{UNIT, drawing_surface};
use crate::editor::action::{Action, Actions, Show};
use crate::editor::context::Context;
use crate::editor::document::Edit;
use crate::editor::preview::PreviewFrame;
use crate::editor::style;

const VIEW_WIDTH_RANGE_DEG: [f32; 2] = [10.0, 140.0];
/// In a wider view, the middle moves so much faster than the edges that a drag cannot follow it.
const WIDEST_FOLLOWED_DEG: f32 = 120.0;
const WIPE_RANGE: [f32; 2] = [0.02, 0.98];
const RING_RADIUS: f32 = 9.0;

pub fn navigate(
    ui: &Ui,
    response: &Response,
    places: &[Place],
    zoom: &mut Zoom,
    context: &Context<'_>,
    actions: &mut Actions,
) {
    let view = context.viewpoint.look.view;
    let is_marking = context.selection.marking.is_some();
    let pointer = ui.input(|input| input.pointer.press_origin()).or(response.hover_pos());
    let place = pointer.and_then(|pointer| place_at(places, pointer)).unwrap_or(&places[0]);
    let wheel = ui.input(|input| input.zoom_delta() * style::magnification(input.smooth_scroll_delta.y));
    let magnify = if response.contains_pointer() { wheel } else { 1.0 };
    let drag = if is_marking || ui.input(|input| input.modifiers.shift) { Vec2::ZERO } else { response.drag_delta() };

    if response.double_clicked() && !is_marking {
        actions.push(Show::WholePicture);
        actions.push(Edit::View(View::default()));
    } else if !place.looks_around {
        let anchor = response.hover_pos().map(|pointer| share_of(place.whole, pointer));
        zoom.change(magnify, anchor, drag / place.whole.size());
    } else if drag != Vec2::ZERO {
        actions.push(Edit::View(turned(view, drag / place.copy(0).width())));
    } else if magnify != 1.0 {
        let [narrowest, widest] = VIEW_WIDTH_RANGE_DEG;
        let width_deg = (view.width_deg / magnify).clamp(narrowest, widest);
        actions.push(Action::MergedEdit(Edit::View(View { width_deg, ..view })));
    }
}

/// `drag` is in widths of the view.
fn turned(view: View, drag: Vec2) -> View {
    let half_width = (view.width_deg.min(WIDEST_FOLLOWED_DEG) / 2.0).to_radians().tan();
    let degrees = drag * (2.0 * half_width).to_degrees();
    View {
        yaw_deg: (view.yaw_deg - degrees.x + 180.0).rem_euclid(360.0) - 180.0,
        pitch_deg: (view.pitch_deg + degrees.y).clamp(-90.0, 90.0),
        ..view
    }
}

/// Draws a ring on every eye of every side, and lets each be dragged.
pub fn gaze(
    ui: &Ui,
    response: &Response,
    places: &[Place],
    shown: &PreviewFrame,
    context: &Context<'_>,
    actions: &mut Actions,
) {
    if context.selection.marking.is_some() {
        return;
    }
    let Viewpoint { look, aspect, .. } = *context.viewpoint;
    let follows = context.selection.gaze_follows_pointer;
    let has_moved = ui.input(|input| input.pointer.delta() != Vec2::ZERO);
    // The halves of a wipe are one picture, with one ring that may be dragged from half to half.
    for place in places.iter().filter(|place| place.shows_view && !(place.is_wiped && place.side == 1)) {
        let picture = &shown.request().sides[place.side].picture;
        for (index, copy) in place.copies().enumerate() {
            let centre = copy.lerp_inside(Vec2::from(picture.gaze(look, aspect)));
            let handle = Rect::from_center_size(centre, Vec2::splat(24.0)).intersect(place.pane);
            let sense = if follows { Sense::hover() } else { Sense::drag() };
            let ring = ui.interact(handle, ui.id().with(("gaze", place.side, index)), sense);
            ring.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Other, true, "Gaze marker"));

            let edit_for =
                |pointer| Edit::Gaze(picture.gaze_at(UNIT.clamp(share_of(copy, pointer)).into(), look.view, aspect));
            let followed = response.hover_pos().filter(|pointer| copy.intersect(place.pane).contains(*pointer));
            if let Some(pointer) = ring.interact_pointer_pos().filter(|_| ring.dragged()) {
                actions.push(edit_for(pointer));
            } else if let Some(pointer) = followed.filter(|_| follows && has_moved) {
                actions.push(Action::MergedEdit(edit_for(pointer)));
            }

            let radius = if ring.hovered() && !follows { RING_RADIUS + 2.0 } else { RING_RADIUS };
            let painter = ui.painter_at(place.pane);
            painter.circle_stroke(centre, radius, Stroke::new(3.0, Color32::from_black_alpha(110)));
            painter.circle_stroke(centre, radius, Stroke::new(1.2, style::port_colour(Some(PortType::Gaze))));
            if !follows {
                ring.on_hover_cursor(CursorIcon::Grab).on_hover_text("Where the observer looks. Drag it.");
            }
        }
    }
}

/// Shift+drag marks a region, and Shift+click takes the last one away.
pub fn region(
    ui: &Ui,
    response: &Response,
    places: &[Place],
    shown: &PreviewFrame,
    viewpoint: &Viewpoint,
    is_drawing: &mut bool,
    actions: &mut Actions,
) {
    let has_shift = ui.input(|input| input.modifiers.shift);
    *is_drawing &= response.dragged();
    if response.clicked() && has_shift {
        actions.push(Edit::Remove(Mark::Region, viewpoint.regions.len().saturating_sub(1)));
    }
    let is_marking = response.dragged() && has_shift;
    let ends = ui.input(|input| input.pointer.press_origin().zip(input.pointer.latest_pos()));
    let Some((start, end)) = ends.filter(|_| is_marking) else { return };
    if let Some(place) = place_at(places, start).filter(|place| place.shows_view) {
        let copy = place.copy(place.copy_at(start));
        let corners = [start, end].map(|corner| UNIT.clamp(share_of(copy, corner)).into());
        let region = Region::new(Shape::Rectangle(corners), drawing_surface(shown, place.side));
        actions.push(if *is_drawing { Edit::Redraw(region) } else { Edit::Add(Mark::Region, region) });
        actions.push(Show::Regions);
        *is_drawing = true;
    }
}

/// The line between the sides, which in a wipe can be dragged.
pub fn wipe(
    ui: &Ui,
    first: &Place,
    second: &Place,
    comparison: &Comparison,
    context: &Context<'_>,
    actions: &mut Actions,
) {
    let x = second.visible.left();
    let mut width = 1.5;
    if second.is_wiped && context.selection.marking.is_none() {
        let grip = Rect::from_x_y_ranges(x - 6.0..=x + 6.0, second.pane.y_range());
        let handle = ui.interact(grip, ui.id().with("wipe"), Sense::drag());
        if let Some(pointer) = handle.interact_pointer_pos().filter(|_| handle.dragged()) {
            let [least, most] = WIPE_RANGE;
            let wipe = share_of(first.whole, pointer).x.clamp(least, most);
            actions.push(Edit::Comparison(Comparison { wipe, ..*comparison }));
        }
        if handle.on_hover_cursor(CursorIcon::ResizeHorizontal).hovered() {
            width = 3.0;
        }
    }
    ui.painter().vline(x, second.pane.y_range(), (width, style::INK));
}
