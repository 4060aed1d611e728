//! The veiling luminance of CIE 140, integrated over each pixel.
//!
//! It falls with the cube of the angle from 0.1° on. A pixel near the gaze is many times wider than that, so no single
//! point can stand for it. Such a pixel is quartered until each part is small beside its angle from the gaze.

use entoptic_science::degrees_between;
use entoptic_science::veil::{NEAREST_DEG, Veiling};
use glam::{UVec2, Vec2, Vec3, vec2};
use rayon::prelude::*;

use crate::Picture;

/// A part is small if its diagonal is at most this share of its angle from the gaze.
const SMALL_SHARE: f64 = 0.05;

/// A gaze is a unit vector in the picture's own directions.
#[doc(hidden)]
impl Picture {
    /// Of some pixels, each at the luminance that is given with it.
    pub fn veil_of(&self, gaze: Vec3, pixels: impl IndexedParallelIterator<Item = (UVec2, f64)>) -> Veiling {
        // They are added in order, so that the sum does not depend on the threads.
        let veils: Vec<Veiling> = pixels.map(|(pixel, cd_m2)| self.veil_of_pixel(gaze, pixel) * cd_m2).collect();
        veils.into_iter().sum()
    }

    /// For each cd/m².
    pub(super) fn veil_of_pixel(&self, gaze: Vec3, pixel: UVec2) -> Veiling {
        self.veil_of_square(gaze, pixel.as_vec2() + 0.5, 1.0)
    }

    /// Its `side` and `middle` are in pixels.
    fn veil_of_square(&self, gaze: Vec3, middle: Vec2, side: f32) -> Veiling {
        let size = UVec2::from(self.size);
        let point = middle / size.as_vec2();
        let direction = self.projection.direction(point);
        let cosine = direction.dot(gaze);
        let angle_deg = f64::from(degrees_between(direction, gaze));
        let diagonal_deg = f64::from((self.projection.extent() * side / size.as_vec2()).length().to_degrees());
        if diagonal_deg <= SMALL_SHARE * angle_deg.max(NEAREST_DEG) {
            let solid_angle_sr = self.projection.solid_angle_sr(point, size) * side * side;
            return Veiling::per_lux(angle_deg) * f64::from(cosine * solid_angle_sr);
        }
        let quarters = [vec2(-1.0, -1.0), vec2(1.0, -1.0), vec2(-1.0, 1.0), vec2(1.0, 1.0)];
        quarters.into_iter().map(|corner| self.veil_of_square(gaze, middle + corner * side / 4.0, side / 2.0)).sum()
    }
}
