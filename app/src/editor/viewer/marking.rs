//! Draws a mark: a drag draws a rectangle, and clicks draw a polygon. An edge is a drag, or two clicks.

use egui::{CursorIcon, Key, Pos2, Rect, Response, Ui};
use entoptic_study::{DrawnIn, Mark, Region, Shape};

use super::layout::{Place, place_at, share_of};
use super::{UNIT, drawing_surface};
use crate::editor::action::{Actions, Show};
use crate::editor::document::Edit;
use crate::editor::panels::Tab;
use crate::editor::preview::PreviewFrame;
use crate::editor::selection::Select;
use crate::editor::style;

/// A click this near the first or the last corner closes the polygon.
const CLOSING_REACH: f32 = 5.0;

pub fn hint(mark: Mark) -> &'static str {
    match mark {
        Mark::Edge => "Drag along the edge, or click its two ends. Esc gives up",
        _ => "Drag a rectangle, or click its corners and then the first again. Esc gives up",
    }
}

/// An outline that is being drawn.
pub struct Draft {
    side: usize,
    /// Which eye's picture it is on.
    copy: u32,
    drawn_in: DrawnIn,
    /// They run from 0 to 1. While the pointer is dragged, the only corner is where the drag began.
    corners: Vec<Pos2>,
}

impl Draft {
    fn at(point: Pos2, places: &[Place], shown: &PreviewFrame) -> Option<Self> {
        let place = place_at(places, point).filter(|place| place.shows_view)?;
        let copy = place.copy_at(point);
        let corners = vec![UNIT.clamp(share_of(place.copy(copy), point))];
        Some(Self { side: place.side, copy, drawn_in: drawing_surface(shown, place.side), corners })
    }

    /// `None` once the view has turned, since the corners then lie elsewhere in the scene.
    fn frame(&self, places: &[Place], shown: &PreviewFrame) -> Option<Rect> {
        let place = places.get(self.side).filter(|place| place.shows_view)?;
        let view_of = |surface| if let DrawnIn::View(framing) = surface { Some(framing.view) } else { None };
        (view_of(drawing_surface(shown, self.side)) == view_of(self.drawn_in)).then(|| place.copy(self.copy))
    }

    fn polygon(&self) -> Shape {
        Shape::Polygon(self.corners.iter().map(|&corner| corner.into()).collect())
    }
}

pub fn show(
    ui: &Ui,
    response: &Response,
    places: &[Place],
    shown: &PreviewFrame,
    mark: Mark,
    draft: &mut Option<Draft>,
    actions: &mut Actions,
) {
    if response.hovered() {
        ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
    }
    if ui.input(|input| input.key_pressed(Key::Escape)) {
        return actions.push(Select::Marking(None));
    }
    let (origin, pointer) = ui.input(|input| (input.pointer.press_origin(), input.pointer.latest_pos()));
    let Some(drawn) = draft else {
        let start = if response.drag_started() { origin } else { pointer.filter(|_| response.clicked()) };
        *draft = start.and_then(|start| Draft::at(start, places, shown));
        return;
    };
    let Some(frame) = drawn.frame(places, shown) else {
        *draft = None;
        return;
    };
    let pointed = pointer.map(|pointer| UNIT.clamp(share_of(frame, pointer)));
    let finished =
        if mark == Mark::Edge { line(response, drawn, pointed) } else { next(ui, response, drawn, frame, pointed) };
    let Some(shape) = finished else {
        return draw(ui, response, mark, drawn, frame, pointed);
    };
    if !shape.is_degenerate() {
        actions.push(Edit::Add(mark, Region::new(shape, drawn.drawn_in)));
        actions.push(Select::Marking(None));
        actions.push(if matches!(mark, Mark::Target | Mark::Edge) { Show::Tab(Tab::Targets) } else { Show::Regions });
    }
    *draft = None;
}

/// Gives the line once the pointer has set its second end.
fn line(response: &Response, drawn: &Draft, pointed: Option<Pos2>) -> Option<Shape> {
    let end = pointed.filter(|_| response.clicked() || response.drag_stopped())?;
    Some(Shape::Line([drawn.corners[0].into(), end.into()]))
}

/// Takes in what the pointer has done, and gives the shape if that finishes it.
fn next(ui: &Ui, response: &Response, drawn: &mut Draft, frame: Rect, pointed: Option<Pos2>) -> Option<Shape> {
    if ui.input(|input| input.key_pressed(Key::Enter)) || drawn.corners.len() == Shape::MAX_CORNERS {
        return Some(drawn.polygon());
    }
    let pointed = pointed?;
    if let ([start], true) = (&drawn.corners[..], response.drag_stopped()) {
        return Some(Shape::Rectangle([(*start).into(), pointed.into()]));
    }
    // A click that slips is still a click.
    if response.clicked() || response.drag_stopped() {
        let is_at = |corner: &Pos2| ((*corner - pointed) * frame.size()).length() <= CLOSING_REACH;
        let is_at_an_end = drawn.corners.first().is_some_and(is_at) || drawn.corners.last().is_some_and(is_at);
        if is_at_an_end && drawn.corners.len() >= 3 {
            return Some(drawn.polygon());
        }
        drawn.corners.push(pointed);
    }
    None
}

fn draw(ui: &Ui, response: &Response, mark: Mark, drawn: &Draft, frame: Rect, pointed: Option<Pos2>) {
    let painter = ui.painter_at(response.rect);
    let stroke = (1.5, style::TARGET);
    let points: Vec<Pos2> =
        drawn.corners.iter().chain(&pointed).map(|share| frame.lerp_inside(share.to_vec2())).collect();
    match points[..] {
        [start, end] if response.dragged() && mark != Mark::Edge => {
            painter.rect_stroke(Rect::from_two_pos(start, end), 0.0, stroke, egui::StrokeKind::Middle);
        }
        _ => {
            painter.circle_stroke(points[0], CLOSING_REACH, stroke);
            painter.line(points, stroke);
        }
    }
}
