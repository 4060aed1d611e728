//! The formulas that Entoptic's crates share: projections, colour, and the physiology of the eye.
//!
//! [`Projection`] and [`ProjectionKind`] are stable. Hidden items serve Entoptic's own crates and may change in
//! any release.

#[doc(hidden)]
pub mod acuity;
#[doc(hidden)]
pub mod adrian;
#[doc(hidden)]
pub mod cie;
#[doc(hidden)]
pub mod colour;
#[doc(hidden)]
pub mod deficiency;
#[doc(hidden)]
pub mod discomfort;
#[doc(hidden)]
pub mod display;
#[doc(hidden)]
pub mod eyesight;
#[doc(hidden)]
pub mod fast;
#[doc(hidden)]
pub mod focus;
#[doc(hidden)]
pub mod hippus;
#[doc(hidden)]
pub mod lab;
#[doc(hidden)]
pub mod lens;
#[doc(hidden)]
pub mod listing;
#[doc(hidden)]
pub mod marks;
#[doc(hidden)]
pub mod mesopic;
#[doc(hidden)]
pub mod night;
mod projection;
#[doc(hidden)]
pub mod pupil;
#[doc(hidden)]
pub mod recovery;
#[doc(hidden)]
pub mod road;
#[doc(hidden)]
pub mod scale;
#[doc(hidden)]
pub mod sensitivity;
#[doc(hidden)]
pub mod stereo;
#[doc(hidden)]
pub mod text;
#[doc(hidden)]
pub mod threshold;
#[doc(hidden)]
pub mod tone;
#[doc(hidden)]
pub mod veil;

pub use projection::{Projection, ProjectionKind};

/// WGSL's `smoothstep`.
#[doc(hidden)]
#[inline]
pub fn smoothstep(low: f32, high: f32, x: f32) -> f32 {
    let t = ((x - low) / (high - low)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// WGSL's `mix`.
#[doc(hidden)]
#[inline]
pub fn mix(a: f32, b: f32, t: f32) -> f32 {
    a * (1.0 - t) + b * t
}

/// The longitude and the latitude of a direction, in radians.
#[doc(hidden)]
#[inline]
pub fn bearing_of(glam::Vec3 { x, y, z }: glam::Vec3) -> glam::Vec2 {
    glam::vec2(x.atan2(z), y.atan2(glam::vec2(x, z).length()))
}

/// The angle between two unit directions, accurate when it is small too.
#[doc(hidden)]
#[inline]
pub fn degrees_between(a: glam::Vec3, b: glam::Vec3) -> f32 {
    (2.0 * a.distance(b).atan2((a + b).length())).to_degrees()
}
