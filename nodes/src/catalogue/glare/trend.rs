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
    output.fill(|ring| {
        // The second channel sums the weights.
        let mut sum = Vec2::ZERO;
        for index in 0..RING_SAMPLES {
            let deviations = SPAN_SIGMAS * ((index as f32 + 0.5) / RING_SAMPLES as f32 - 0.5);
            let outwards = ring.x as f32 * params.ring_step + SMOOTHING * deviations;
            let angle_deg = (INNERMOST_DEG * outwards.exp()).min(NEAR_DEG);
            let turns = fraction_of(index.wrapping_mul(GOLDEN_STEP));
            let pattern = sample(psf, Vec2::from_angle(TAU * turns) * angle_deg * params.elements_per_degree);
            sum += vec2(luminance_of(pattern) / spread.per_sr(angle_deg), 1.0) * bell(deviations);
        }
        sum.x / sum.y
    });
}

/// The pattern at `offset` elements from its source of light.
#[inline]
pub(super) fn sample(psf: Grid<'_>, offset: Vec2) -> Vec3 {
    let centre = (psf.size / 2).as_vec2() + 0.5;
    psf.smooth::<Vec3>(centre + offset).max(Vec3::ZERO)
}
