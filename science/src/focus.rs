//! What the eye cannot bring into focus. At the age A it can change its focus by this much (Anderson et al. 2008):
//!
//! ```text
//! amplitude = 7.083/(1 + exp(0.2031(A - 36.2) - 0.6109)) dioptres
//! ```

use glam::{Vec2, vec2};

/// A child's amplitude.
pub const YOUNG_DIOPTRES: f32 = 7.083;
pub const DECLINE_PER_YEAR: f32 = 0.2031;
pub const REFERENCE_YEARS: f32 = 36.2;
pub const OFFSET: f32 = 0.6109;

pub fn amplitude_dioptres(age_years: f32) -> f32 {
    YOUNG_DIOPTRES / (1.0 + (DECLINE_PER_YEAR * (age_years - REFERENCE_YEARS) - OFFSET).exp())
}

/// An error that neither glasses nor focusing make up for, as a prescription states it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Refraction {
    pub sphere_dioptres: f32,
    pub cylinder_dioptres: f32,
    /// Anticlockwise from the horizontal, for someone who faces the observer.
    pub axis_deg: f32,
}

impl Refraction {
    /// A point becomes an ellipse. This is its length along the axis and across it, for each mm of the pupil.
    pub fn blur_deg_per_mm(&self) -> Vec2 {
        let dioptres = vec2(self.sphere_dioptres, self.sphere_dioptres + self.cylinder_dioptres).abs();
        dioptres * 1e-3f32.to_degrees()
    }

    /// The axis in the observer's own view, with x to the right and y down. The prescription has it mirrored.
    pub fn axis_in_view(&self) -> Vec2 {
        Vec2::from_angle(self.axis_deg.to_radians())
    }
}
