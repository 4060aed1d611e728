//! The veiling luminance of CIE 140, integrated over each pixel.
//!
//! It falls with the cube of the angle from 0.1° on. A pixel near the gaze is many times wider than that, so no single
//! point can stand for it. Such a pixel is quartered until each part is small beside its angle from the gaze.

use std::f32::consts::TAU;

use entoptic_science::degrees_between;
use entoptic_science::road::Roof;
use entoptic_science::veil::{NEAREST_DEG, Veiling};
use glam::{UVec2, Vec2, Vec3, vec2};
use rayon::prelude::*;

use crate::Picture;

/// A part is small if its diagonal is at most this share of its angle from the gaze.
const SMALL_SHARE: f64 = 0.05;

/// Where the eye rests, and what hides lamps from it. Both are in the picture's own directions.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Sight {
    /// A unit vector.
    pub gaze: Vec3,
    pub roof: Option<Roof>,
}

impl Sight {
    #[inline]
    pub(super) fn is_hidden(self, direction: Vec3) -> bool {
        self.roof.is_some_and(|roof| roof.height_of(direction) > 0.0)
    }
}

#[doc(hidden)]
impl Picture {
    /// Of some pixels, each at the luminance that is given with it.
    pub fn veil_of(&self, sight: Sight, pixels: impl IndexedParallelIterator<Item = (UVec2, f64)>) -> Veiling {
        // They are added in order, so that the sum does not depend on the threads.
        let veils: Vec<Veiling> = pixels.map(|(pixel, cd_m2)| self.veil_of_pixel(sight, pixel) * cd_m2).collect();
        veils.into_iter().sum()
    }

    /// Whether it shows all that lies at an angle from the gaze and is not hidden.
    pub fn shows_around(&self, sight: Sight, angle_deg: f32) -> bool {
        const BEARINGS: u8 = 48;
        let (across, up) = sight.gaze.any_orthonormal_pair();
        let (sine, cosine) = angle_deg.to_radians().sin_cos();
        let field = self.field();
        (0..BEARINGS).all(|bearing| {
            let aside = Vec2::from_angle(TAU * f32::from(bearing) / f32::from(BEARINGS)) * sine;
            let direction = sight.gaze * cosine + across * aside.x + up * aside.y;
            let position = self.projection.locate(direction) * UVec2::from(self.size).as_vec2();
            sight.is_hidden(direction) || self.projection.shows(direction) && field.holds(position.as_uvec2())
        })
    }

    /// For each cd/m².
    pub(super) fn veil_of_pixel(&self, sight: Sight, pixel: UVec2) -> Veiling {
        self.veil_of_square(sight, pixel.as_vec2() + 0.5, 1.0)
    }

    /// Its `side` and `middle` are in pixels.
    fn veil_of_square(&self, sight: Sight, middle: Vec2, side: f32) -> Veiling {
        let size = UVec2::from(self.size);
        let point = middle / size.as_vec2();
        let direction = self.projection.direction(point);
        let cosine = direction.dot(sight.gaze);
        let angle_deg = f64::from(degrees_between(direction, sight.gaze));
        let diagonal_deg = f64::from((self.projection.extent() * side / size.as_vec2()).length().to_degrees());
        if diagonal_deg <= SMALL_SHARE * angle_deg.max(NEAREST_DEG) {
            if sight.is_hidden(direction) {
                return Veiling::default();
            }
            let solid_angle_sr = self.projection.solid_angle_sr(point, size) * side * side;
            return Veiling::per_lux(angle_deg) * f64::from(cosine * solid_angle_sr);
        }
        let quarters = [vec2(-1.0, -1.0), vec2(1.0, -1.0), vec2(-1.0, 1.0), vec2(1.0, 1.0)];
        quarters.into_iter().map(|corner| self.veil_of_square(sight, middle + corner * side / 4.0, side / 2.0)).sum()
    }
}
