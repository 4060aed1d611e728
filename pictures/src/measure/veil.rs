//! The veiling luminance of CIE 140, integrated over each pixel of a source.
//!
//! It falls with the cube of the angle from 0.1° on. A pixel near the gaze is many times wider than that, so no single
//! point can stand for it. Such a pixel is quartered until each part is small beside its angle from the gaze.

use entoptic_science::degrees_between;
use glam::{UVec2, Vec2, Vec3, vec2};

use super::sources::SourcePixel;
use crate::Projection;

/// Nearer than this the formula does not hold, and light does not count.
const NEAREST_DEG: f32 = 0.1;
const STEEP_UP_TO_DEG: f32 = 1.5;
const FURTHEST_DEG: f32 = 60.0;
/// A part is small if its diagonal is at most this share of its angle from the gaze.
const SMALL_SHARE: f32 = 0.05;

pub(super) struct Veil {
    pub projection: Projection,
    pub size: UVec2,
    /// In the picture's own directions.
    pub gaze: Vec3,
    pub age_years: f32,
}

impl Veil {
    pub fn of_pixel_cd_m2(&self, pixel: &SourcePixel) -> f64 {
        pixel.luminance * self.of_part(pixel.place.as_vec2() + 0.5, 1.0)
    }

    /// For each cd/m² of a square whose `side` and `middle` are in pixels.
    fn of_part(&self, middle: Vec2, side: f32) -> f64 {
        let size = self.size.as_vec2();
        let point = middle / size;
        let angle_deg = degrees_between(self.projection.direction(point), self.gaze);
        let diagonal_deg = (self.projection.extent() * side / size).length().to_degrees();
        if diagonal_deg <= SMALL_SHARE * angle_deg.max(NEAREST_DEG) {
            let solid_angle_sr = self.projection.solid_angle_sr(point, self.size) * side * side;
            return f64::from(self.per_lux(angle_deg) * angle_deg.to_radians().cos() * solid_angle_sr);
        }
        let quarters = [vec2(-1.0, -1.0), vec2(1.0, -1.0), vec2(-1.0, 1.0), vec2(1.0, 1.0)];
        quarters.into_iter().map(|corner| self.of_part(middle + corner * side / 4.0, side / 2.0)).sum()
    }

    fn per_lux(&self, angle_deg: f32) -> f32 {
        match angle_deg {
            ..=NEAREST_DEG => 0.0,
            ..=STEEP_UP_TO_DEG => {
                10.0 / angle_deg.powi(3) + 5.0 * (1.0 + (self.age_years / 62.5).powi(4)) / angle_deg.powi(2)
            }
            ..=FURTHEST_DEG => 9.86 * (1.0 + (self.age_years / 66.4).powi(4)) / angle_deg.powi(2),
            _ => 0.0,
        }
    }
}
