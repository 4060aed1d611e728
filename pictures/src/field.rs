//! The part of a frame that shows the scene. A lens leaves a fisheye's corners blank, and that is no darkness in the scene.
//! Radiance fills them with what lies behind the observer, which is real light.

use glam::{UVec2, Vec2};

use crate::{Picture, disc};

/// The pixels on a disc's rim hold only a part of their light.
const RIM_PIXELS: f32 = 1.0;

/// The whole frame, or a disc about its middle.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Field {
    middle: Vec2,
    radius_pixels: f32,
}

impl Field {
    #[inline]
    pub fn holds(self, pixel: UVec2) -> bool {
        (pixel.as_vec2() + 0.5).distance(self.middle) <= self.radius_pixels
    }
}

impl Picture {
    #[doc(hidden)]
    pub fn field(&self) -> Field {
        let middle = UVec2::from(self.size).as_vec2() / 2.0;
        let radius = self.projection.kind().is_round().then(|| disc::radius_within_blank(self)).flatten();
        let radius_pixels = radius.map_or(f32::INFINITY, |radius| radius * middle.min_element() - RIM_PIXELS);
        Field { middle, radius_pixels }
    }
}
