//! Formulas that several nodes, or Entoptic's other crates, share.

pub mod cie;
pub mod clock;
pub mod colour;
pub mod fast;
pub mod legend;
pub mod noise;
pub mod pupil_plane;

/// WGSL's `smoothstep`.
#[inline]
pub fn smoothstep(low: f32, high: f32, x: f32) -> f32 {
    let t = ((x - low) / (high - low)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// WGSL's `mix`.
#[inline]
pub fn mix(a: f32, b: f32, t: f32) -> f32 {
    a * (1.0 - t) + b * t
}

/// The angle between two unit directions, accurate when it is small too.
#[inline]
pub fn degrees_between(a: glam::Vec3, b: glam::Vec3) -> f32 {
    (2.0 * a.distance(b).atan2((a + b).length())).to_degrees()
}
