//! Finds lamps where a picture squeezes shapes so far that the glare drawn around them is wrong.
//!
//! Near glare is convolved on the picture's own plane, so a halo that is round there is long on the sphere. A perspective
//! and a cylinder are drawn out instead of squeezed, and their weight makes up for that to within a quarter.

use glam::{UVec2, Vec2, uvec2};
use rayon::prelude::*;

use crate::measure::LAMP_OVER_MEAN;
use crate::{Diagnostic, Picture, Projection, ProjectionKind};

/// Up to this, the glare on each side of a lamp is right within a factor of two.
const MOST_SQUEEZE: f32 = 2.0;

/// How many times longer than wide a small circle of the image plane is on the sphere. `None` if nothing is squeezed.
fn squeeze_in(kind: ProjectionKind) -> Option<fn(Vec2) -> f32> {
    match kind {
        ProjectionKind::Hemispherical => Some(|at| (1.0 - at.length_squared()).sqrt().recip()),
        ProjectionKind::Equisolid => Some(|at| (1.0 - at.length_squared() / 4.0).recip()),
        ProjectionKind::Fisheye => Some(|at| at.length() / at.length().sin()),
        ProjectionKind::Equirectangular => Some(|at| at.y.cos().recip()),
        _ => None,
    }
}

/// Radiance fills the corners of a 180° fisheye with what lies behind the observer.
fn is_spare_corner(projection: Projection, point: Vec2) -> bool {
    let is_outside_disc = point.distance(Vec2::splat(0.5)) > 0.5;
    projection.kind().is_round() && is_outside_disc && projection.direction(point).z < 0.0
}

impl Picture {
    /// It applies where the picture is its own view, and not where it is looked into.
    #[doc(hidden)]
    pub fn drawn_glare_diagnostic(&self) -> Option<Diagnostic> {
        let squeeze_at = squeeze_in(self.projection.kind())?;
        let (mean, _) = self.mean_and_max();
        let lamp_cd_m2 = LAMP_OVER_MEAN * mean * f64::from(self.scale_cd_m2);
        let size = UVec2::from(self.size);
        let is_squeezed = |p: UVec2| {
            let point = (p.as_vec2() + 0.5) / size.as_vec2();
            self.solid_angle_sr(p) > 0.0
                && squeeze_at(self.projection.plane(point)) > MOST_SQUEEZE
                && !is_spare_corner(self.projection, point)
        };
        let is_squeezed_lamp = |p: UVec2| self.luminance_cd_m2(p) > lamp_cd_m2 && is_squeezed(p);
        let has_one = (0..size.y).into_par_iter().any(|y| (0..size.x).any(|x| is_squeezed_lamp(uvec2(x, y))));
        has_one.then_some(Diagnostic::SqueezedLamps)
    }
}
