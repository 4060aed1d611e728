//! The sources of glare, and how much each one counts.

use std::collections::BTreeMap;

use entoptic_science::degrees_between;
use entoptic_science::discomfort::{Source, position_index};
use entoptic_science::veil::Veiling;
use glam::{DVec2, DVec3, UVec2, Vec2, Vec3};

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
    /// Its part of the veil at the gaze.
    #[doc(hidden)]
    pub veiling: Veiling,
}

impl GlareSource {
    /// What the ratings need of it.
    #[doc(hidden)]
    pub fn rated(&self) -> Source {
        let Self { luminance_cd_m2, solid_angle_sr, position_index, illuminance_lx, .. } = *self;
        Source { luminance_cd_m2, solid_angle_sr, position_index, illuminance_lx }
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
    veiling: Veiling,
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

/// Pixels with the same leader make one source. `veils` and `leaders` have an entry for each pixel.
pub(super) fn gather(
    pixels: &[SourcePixel],
    veils: &[Veiling],
    leaders: Vec<usize>,
    locate: impl Fn(Vec3) -> Vec2,
) -> Vec<GlareSource> {
    let mut groups = BTreeMap::<usize, Sums>::new();
    for ((pixel, &veil), leader) in pixels.iter().zip(veils).zip(leaders) {
        let light = pixel.luminance * pixel.solid_angle;
        let sums = groups.entry(leader).or_default();
        sums.pixels += 1;
        sums.solid_angle += pixel.solid_angle;
        sums.light += light;
        sums.illuminance += f64::from(pixel.direction.z) * light;
        sums.moment += angular_place(pixel.direction.as_dvec3()) * light;
        sums.veiling = sums.veiling + veil;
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
            veiling: sums.veiling,
        }
    };
    groups.into_values().map(source).collect()
}
