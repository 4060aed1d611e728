//! A pattern's smooth radial trend: its mean over the CIE level, in rings that lie evenly in ln θ.
//!
//! A ring's samples lie on a spiral that turns by the golden angle, and are weighted by a bell in ln θ.

use std::f32::consts::TAU;

use entoptic_science::cie::{NEAR_DEG, Spread};

use crate::catalogue::prelude::*;
use crate::helpers::noise::{GOLDEN_STEP, fraction_of};

/// The first ring lies inside the core, where no detail is kept. The last lies at [`NEAR_DEG`].
pub(super) const INNERMOST_DEG: f32 = 0.1;
/// Puts about two rings in each standard deviation of the bell.
const RINGS: u32 = 48;
const RING_SAMPLES: u32 = 2048;
/// The bell's standard deviation, in ln θ.
const SMOOTHING: f32 = 0.15;
/// How much of the bell the spiral covers.
const SPAN_SIGMAS: f32 = 5.0;
/// A workgroup sums one ring.
const THREADS: u32 = 64;

/// The distance between rings in ln θ.
pub(super) fn ring_step() -> f32 {
    (NEAR_DEG / INNERMOST_DEG).ln() / (RINGS - 1) as f32
}

/// One row, with an element for each ring.
pub(super) fn of(plan: &mut Plan, psf: Value, observer: Value, elements_per_degree: f32) -> Value {
    plan.per_pixel(shaders::RADIAL_TREND, uvec2(RINGS, 1), 1)
        .reads(reads![psf: Anywhere, observer: Here])
        .constants(constants![INNERMOST_DEG, RING_SAMPLES, SMOOTHING, SPAN_SIGMAS])
        .workgroups(uvec2(RINGS, 1), THREADS)
        .params(Params { elements_per_degree, ring_step: ring_step() })
        .twin(radial_trend)
}

params! {
    struct Params {
        elements_per_degree: f32,
        ring_step: f32,
    }
}

fn radial_trend(params: Params, [psf, observer]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let spread = Spread::from(observer.only::<Vec4>());
    // Every ring has the same spiral, at its own size.
    let spiral_at = |index: u32| {
        let deviations = SPAN_SIGMAS * ((index as f32 + 0.5) / RING_SAMPLES as f32 - 0.5);
        let direction = Vec2::from_angle(TAU * fraction_of(index.wrapping_mul(GOLDEN_STEP)));
        (direction, (SMOOTHING * deviations).exp(), bell(deviations))
    };
    let spiral: Vec<_> = (0..RING_SAMPLES).map(spiral_at).collect();
    let weights: f32 = spiral.iter().map(|(.., weight)| weight).sum();
    output.fill_each(|ring| {
        let ring_deg = INNERMOST_DEG * (ring.x as f32 * params.ring_step).exp();
        let term = |&(direction, growth, weight): &(Vec2, f32, f32)| {
            let angle_deg = (ring_deg * growth).min(NEAR_DEG);
            let pattern = sample(psf, direction * angle_deg * params.elements_per_degree);
            luminance_of(pattern) / spread.per_sr(angle_deg) * weight
        };
        spiral.iter().map(term).sum::<f32>() / weights
    });
}

/// The pattern at `offset` elements from its source of light.
#[inline]
pub(super) fn sample(psf: Grid<'_>, offset: Vec2) -> Vec3 {
    let centre = (psf.size / 2).as_vec2() + 0.5;
    psf.smooth::<Vec3>(centre + offset).max(Vec3::ZERO)
}
