//! How many pixels a preview needs.

use egui::{Vec2, vec2};
use entoptic_study::pictures::LoadedPicture;

/// The most pixels in a preview. "Save picture" has no such limit.
const MAX_PIXELS: f32 = 4.2e6;
/// A view's sides are multiples of this, so that not every pixel of a resize makes a new schedule.
const STEP_PIXELS: f32 = 8.0;

#[derive(Clone, Copy)]
pub struct Fit {
    /// The room for one eye of one side, in the screen's pixels.
    pane: Vec2,
    zoom: f32,
    /// The width over the height of a view into a panorama.
    aspect: f32,
}

impl Fit {
    pub fn new(pane: Vec2, zoom: f32, aspect: f32) -> Self {
        Self { pane: pane.max(Vec2::splat(2.0 * STEP_PIXELS)), zoom, aspect }
    }

    /// The size of a view that fills the pane.
    fn filling(&self) -> Vec2 {
        let share = (MAX_PIXELS / (self.pane.x * self.pane.y)).sqrt().min(1.0);
        (self.pane * share / STEP_PIXELS).round() * STEP_PIXELS
    }

    pub fn aspect_of_pane(&self) -> f32 {
        self.filling().x / self.filling().y
    }

    /// A view fits into the pane. Another picture is shrunk by a whole factor, to no less than is shown.
    pub fn size_of(&self, loaded: &LoadedPicture) -> [u32; 2] {
        let picture = loaded.picture();
        let size = if loaded.is_looked_into() {
            let shape = vec2(self.aspect, 1.0);
            (shape * (self.filling() / shape).min_elem()).round()
        } else {
            let whole = vec2(picture.size[0] as f32, picture.size[1] as f32);
            let least_factor = (whole.x * whole.y / MAX_PIXELS).sqrt().ceil();
            (whole / ((whole / self.pane).max_elem() / self.zoom).floor().max(least_factor)).ceil()
        };
        [size.x, size.y].map(|length| length.max(1.0) as u32)
    }
}
