//! Where each side lies on the screen.

use egui::{Pos2, Rect, Vec2, vec2};
use entoptic_nodes::plan::Domain;
use entoptic_study::{Comparison, Layout};

use super::{UNIT, keys};
use crate::editor::preview::PreviewFrame;

const MAX_ZOOM: f32 = 64.0;
const WIPE_MARGIN: f32 = 12.0;

/// The enlargement of a picture that is no view into a panorama.
#[derive(Clone, Copy)]
pub struct Zoom {
    pub factor: f32,
    /// The point of the picture that lies in the middle of its pane.
    centre: Pos2,
}

impl Default for Zoom {
    fn default() -> Self {
        Self { factor: 1.0, centre: UNIT.center() }
    }
}

impl Zoom {
    /// The point of the picture at `anchor` stays where it is, and then all moves by `drag`.
    pub fn change(&mut self, magnify: f32, anchor: Option<Pos2>, drag: Vec2) {
        let factor = (self.factor * magnify).clamp(1.0, MAX_ZOOM);
        let anchor = anchor.unwrap_or(self.centre);
        let centre = anchor + (self.centre - anchor) * self.factor / factor - drag;
        *self = if factor == 1.0 { Self::default() } else { Self { factor, centre: UNIT.clamp(centre) } };
    }
}

pub struct Place {
    pub side: usize,
    pub pane: Rect,
    /// The part of the pane that a wipe leaves to this side.
    pub visible: Rect,
    /// All of its pixels, which may reach beyond the pane.
    pub whole: Rect,
    copies: u32,
    pub is_wiped: bool,
    /// Whether its points are directions of the view, so that the gaze and regions have a place on it.
    pub shows_view: bool,
    pub looks_around: bool,
}

impl Place {
    /// An eye, or the magnitude or the phase of one.
    pub fn copy(&self, index: u32) -> Rect {
        let size = self.whole.size() / vec2(self.copies as f32, 1.0);
        Rect::from_min_size(self.whole.min + vec2(size.x * index as f32, 0.0), size)
    }

    pub fn copies(&self) -> impl Iterator<Item = Rect> {
        (0..self.copies).map(|index| self.copy(index))
    }

    /// The copy at a point of the screen, or the nearest one.
    pub fn copy_at(&self, point: Pos2) -> u32 {
        ((share_of(self.whole, point).x * self.copies as f32) as u32).min(self.copies - 1)
    }
}

/// Gives a point's place in a rectangle, from 0 to 1 from the top left.
pub fn share_of(rect: Rect, point: Pos2) -> Pos2 {
    ((point - rect.min) / rect.size()).to_pos2()
}

/// The side that shows at a point of the screen.
pub fn place_at(places: &[Place], point: Pos2) -> Option<&Place> {
    places.iter().find(|place| place.visible.contains(point))
}

pub fn places(room: Rect, shown: &PreviewFrame, comparison: Option<&Comparison>, zoom: Zoom) -> Vec<Place> {
    let comparison = comparison.filter(|_| shown.sides.len() == 2);
    let wipe =
        comparison.filter(|comparison| comparison.layout != Layout::SideBySide).map(|comparison| comparison.wipe);
    let panes: Vec<Rect> = match (comparison, wipe) {
        (None, _) => vec![room],
        (Some(_), Some(_)) => vec![room; 2],
        (Some(_), None) => <[Rect; 2]>::from(room.split_left_right_at_fraction(0.5)).into(),
    };
    let place = |(side, pane): (usize, Rect)| {
        let seen = &shown.seen[side];
        let pane = if matches!(seen.image.domain, Domain::Picture(_)) { pane } else { pane - keys::AXIS_MARGIN };
        let shows_view = seen.light_under_image().is_some();
        let looks_around = shows_view && shown.request().framing(side).is_some();
        let zoom = if looks_around { Zoom::default() } else { zoom };
        let shape = vec2(shown.sides[side].aspect, 1.0);
        let size = shape * (pane.size() / shape).min_elem().max(1.0) * zoom.factor;
        Place {
            side,
            pane,
            visible: pane,
            whole: Rect::from_min_size(pane.center() - zoom.centre.to_vec2() * size, size),
            copies: shown.sides[side].copies,
            is_wiped: wipe.is_some(),
            shows_view,
            looks_around,
        }
    };
    let mut places: Vec<Place> = panes.into_iter().enumerate().map(place).collect();
    if let (Some(wipe), [first, second]) = (wipe, &mut places[..]) {
        // The line lies on the picture, as it does in a saved one, and stays in reach when that is enlarged.
        let x = first
            .whole
            .lerp_inside(vec2(wipe, 0.0))
            .x
            .min(first.pane.right() - WIPE_MARGIN)
            .max(first.pane.left() + WIPE_MARGIN);
        (first.visible, second.visible) = first.pane.split_left_right_at_x(x);
    }
    places
}
