//! The sources of glare, and how much each one counts.

use std::collections::BTreeMap;

use entoptic_science::degrees_between;
use glam::{DVec2, DVec3, UVec2, Vec2, Vec3};

use super::grouping;

/// Something in the view that is bright enough to glare.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GlareSource {
    /// The centroid of its light, in pixels from the picture's top left.
    pub position: [f32; 2],
    /// How many pixels it has.
    pub pixels: u64,
    /// Its centroid's angle from the line of sight.
    pub angle_deg: f64,
    /// Its mean by solid angle.
    pub luminance_cd_m2: f64,
    /// Its size.
    pub solid_angle_sr: f64,
    /// Guth's index at its centroid: 1 on the line of sight, up to 16.
    pub position_index: f64,
    /// Its part of the illuminance at the eye.
    pub illuminance_lx: f64,
}

impl GlareSource {
    /// Its term of the sum in DGP and UGR.
    #[doc(hidden)]
    pub fn glare(&self) -> f64 {
        (self.luminance_cd_m2 / self.position_index).powi(2) * self.solid_angle_sr
    }
}

pub(super) struct SourcePixel {
    pub place: UVec2,
    /// With z along the line of sight.
    pub direction: Vec3,
    pub luminance: f64,
    pub solid_angle: f64,
}

/// Sums over a source's pixels.
#[derive(Default)]
struct Sums {
    pixels: u64,
    solid_angle: f64,
    /// Σ L·ω, and the same times each pixel's cosine and its place in an angular fisheye.
    light: f64,
    illuminance: f64,
    moment: DVec2,
}

/// A direction's place in an angular fisheye, in radians. Centroids are taken there, as evalglare takes them in such a
/// picture. For a window of two steradians, the mean direction lies 2° further out and gives a UGR that is 0.7 lower.
fn angular_place(direction: DVec3) -> DVec2 {
    direction.truncate().normalize_or_zero() * direction.truncate().length().atan2(direction.z)
}

fn direction_of(angular_place: DVec2) -> DVec3 {
    let (sine, cosine) = angular_place.length().sin_cos();
    (angular_place.normalize_or_zero() * sine).extend(cosine)
}

/// The worst first. `pixels` is in reading order, and `wrap_width` is the picture's width if its edges meet.
pub(super) fn gather(
    pixels: &[SourcePixel],
    wrap_width: Option<u32>,
    locate: impl Fn(Vec3) -> Vec2,
) -> Vec<GlareSource> {
    let mut groups = BTreeMap::<usize, Sums>::new();
    for (pixel, leader) in pixels.iter().zip(grouping::leaders(pixels, wrap_width)) {
        let light = pixel.luminance * pixel.solid_angle;
        let sums = groups.entry(leader).or_default();
        sums.pixels += 1;
        sums.solid_angle += pixel.solid_angle;
        sums.light += light;
        sums.illuminance += f64::from(pixel.direction.z) * light;
        sums.moment += angular_place(pixel.direction.as_dvec3()) * light;
    }
    let source = |sums: Sums| {
        let centroid = direction_of(sums.moment / sums.light).as_vec3();
        GlareSource {
            position: locate(centroid).into(),
            pixels: sums.pixels,
            angle_deg: degrees_between(centroid, Vec3::Z).into(),
            luminance_cd_m2: sums.light / sums.solid_angle,
            solid_angle_sr: sums.solid_angle,
            position_index: position_index(centroid),
            illuminance_lx: sums.illuminance,
        }
    };
    let mut sources: Vec<_> = groups.into_values().map(source).collect();
    sources.sort_by(|a, b| b.glare().total_cmp(&a.glare()));
    sources
}

/// Guth's index at and above the line of sight, and its extension below.
fn position_index(direction: Vec3) -> f64 {
    let DVec3 { x, y, z } = direction.as_dvec3();
    let off_axis = x.hypot(y).atan2(z);
    let around = x.abs().atan2(y);
    let theta = off_axis.to_degrees();
    let tau = around.to_degrees();
    let logarithm = if y >= 0.0 {
        (35.2 - 0.31889 * tau - 1.22 * (-2.0 * tau / 9.0).exp()) * theta / 1e3
            + (21.0 + 0.26667 * tau - 0.002963 * tau * tau) * theta * theta / 1e5
    } else {
        let beta = (off_axis.tan().abs() * (1.0 + 0.3225 * around.cos().powi(2)).sqrt()).atan().to_degrees();
        6.49 * beta / 1e3 + 21.0 * beta * beta / 1e5
    };
    logarithm.exp().min(16.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_position_index_has_its_reference_values() {
        for (theta, tau, index) in
            [(30f32, 0f32, 3.348), (30.0, 90.0, 1.468), (30.0, 180.0, 1.576), (60.0, 90.0, 3.146), (60.0, 180.0, 3.503)]
        {
            let (sine, cosine) = theta.to_radians().sin_cos();
            let (across, up) = tau.to_radians().sin_cos();
            assert!(
                (position_index(Vec3::new(sine * across, sine * up, cosine)) - index).abs() < 3e-3,
                "{theta}, {tau}"
            );
        }
    }
}
