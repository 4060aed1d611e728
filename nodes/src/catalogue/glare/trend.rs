//! A pattern's smooth radial trend: its mean over the CIE level, in rings that lie evenly in ln θ.
//!
//! A ring's samples lie on a spiral that turns by the golden angle, and are weighted by a bell in ln θ.
//!
//! A trend that follows the rings closely follows a halo too, and dividing by it takes the halo away. To keep the halo,
//! the trend is smoothed over an octave and more, and then scaled so that each octave as a whole has its level again.

use std::f32::consts::TAU;

use entoptic_science::cie::{Spread, near_share};

use crate::catalogue::prelude::*;
use crate::helpers::noise::{GOLDEN_STEP, fraction_of};

/// The first ring lies inside the core, where no detail is kept. The last lies where the kernel ends.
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

/// The bell for rings that are to show a halo, and the one that then smooths them past it.
const NARROW_SMOOTHING: f32 = 0.05;
const WIDE_SMOOTHING: f32 = 0.6;
/// One octave gives way to the next within this share of an octave on either side, so that no edge is drawn there.
const OCTAVE_FADE: f32 = 0.12;
/// Keeps the logarithm of a black ring finite.
const LEAST_LEVEL: f32 = 1e-18;

choice! {
    pub(super) enum Halo {
        Levelled = "levelled",
        Kept = "kept",
    }
}

#[derive(Clone, Copy)]
pub(super) struct Rings {
    near_deg: f32,
    /// The distance between them in ln θ.
    pub step: f32,
}

impl Rings {
    pub fn out_to(near_deg: f32) -> Self {
        Self { near_deg, step: (near_deg / INNERMOST_DEG).ln() / (RINGS - 1) as f32 }
    }
}

/// One row, with an element for each ring.
pub(super) fn of(
    plan: &mut Plan,
    psf: Value,
    observer: Value,
    elements_per_degree: f32,
    rings: Rings,
    halo: Halo,
) -> Value {
    let Rings { near_deg, step: ring_step } = rings;
    let size = uvec2(RINGS, 1);
    let smoothing = if halo == Halo::Kept { NARROW_SMOOTHING } else { SMOOTHING };
    let narrow = plan
        .per_pixel(shaders::RADIAL_TREND, size, 1)
        .reads(reads![psf: Anywhere, observer: Here])
        .constants(constants![INNERMOST_DEG, RING_SAMPLES, SPAN_SIGMAS])
        .workgroups(size, THREADS)
        .params(Params { elements_per_degree, ring_step, near_deg, smoothing })
        .twin(radial_trend);
    if halo == Halo::Levelled {
        return narrow;
    }
    plan.per_pixel(shaders::OCTAVE_TREND, size, 1)
        .reads(reads![narrow: Anywhere, observer: Here])
        .constants(constants![INNERMOST_DEG, RINGS, WIDE_SMOOTHING, OCTAVE_FADE, LEAST_LEVEL])
        .workgroups(UVec2::ONE, RINGS)
        .params(ByOctave { ring_step, near_deg })
        .twin(octave_trend)
}

params! {
    struct ByOctave {
        ring_step: f32,
        near_deg: f32,
    }
}

fn octave_trend(params: ByOctave, [narrow, observer]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let spread = Spread::from(observer.only::<Vec4>());
    let angle_deg = |ring: u32| INNERMOST_DEG * (ring as f32 * params.ring_step).exp();
    let level = |ring: u32| narrow.scalar(uvec2(ring, 0)).max(LEAST_LEVEL);
    // In the logarithm, so that a strong halo does not lift it.
    let smoothed = |ring: u32| {
        let weights = (0..RINGS).map(|other| bell((other as f32 - ring as f32) * params.ring_step / WIDE_SMOOTHING));
        let sum: Vec2 = (0..).zip(weights).map(|(other, weight)| vec2(level(other).ln(), 1.0) * weight).sum();
        (sum.x / sum.y).exp()
    };
    let wide: Vec<f32> = (0..RINGS).map(smoothed).collect();
    // The light of an octave's rings over what they would have at the CIE's level.
    let excess = |octave: f32| {
        let of_ring = |ring: u32| {
            let angle_deg = angle_deg(ring);
            let from_middle = (angle_deg.log2() - octave - 0.5).abs();
            let share = 1.0 - smoothstep(0.5 - OCTAVE_FADE, 0.5 + OCTAVE_FADE, from_middle);
            let light = spread.per_sr(angle_deg) * angle_deg * angle_deg * near_share(angle_deg, params.near_deg);
            vec2(level(ring) / wide[ring as usize], 1.0) * light * share
        };
        let sum: Vec2 = (0..RINGS).map(of_ring).sum();
        (sum.x + LEAST_LEVEL) / (sum.y + LEAST_LEVEL)
    };
    output.fill(|ring| {
        let octaves = angle_deg(ring.x).log2();
        let border = octaves.round();
        let outer_share = smoothstep(-OCTAVE_FADE, OCTAVE_FADE, octaves - border);
        wide[ring.x as usize] / mix(excess(border - 1.0).recip(), excess(border).recip(), outer_share)
    });
}

params! {
    struct Params {
        elements_per_degree: f32,
        ring_step: f32,
        near_deg: f32,
        smoothing: f32,
    }
}

fn radial_trend(params: Params, [psf, observer]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let spread = Spread::from(observer.only::<Vec4>());
    // Every ring has the same spiral, at its own size.
    let spiral_at = |index: u32| {
        let deviations = SPAN_SIGMAS * ((index as f32 + 0.5) / RING_SAMPLES as f32 - 0.5);
        let direction = Vec2::from_angle(TAU * fraction_of(index.wrapping_mul(GOLDEN_STEP)));
        (direction, (params.smoothing * deviations).exp(), bell(deviations))
    };
    let spiral: Vec<_> = (0..RING_SAMPLES).map(spiral_at).collect();
    let weights: f32 = spiral.iter().map(|(.., weight)| weight).sum();
    output.fill_each(|ring| {
        let ring_deg = INNERMOST_DEG * (ring.x as f32 * params.ring_step).exp();
        let term = |&(direction, growth, weight): &(Vec2, f32, f32)| {
            let angle_deg = (ring_deg * growth).min(params.near_deg);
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
