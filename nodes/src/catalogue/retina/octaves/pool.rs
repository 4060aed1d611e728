//! Spreads an octave's energy over about a period, as the eye pools it.

use super::halve::decimate;
use crate::catalogue::prelude::*;

/// An element of the result covers so many of its level's pixels, across and down.
pub const POOLED_PIXELS: f32 = 4.0;
/// The first half of a Gaussian with a σ of 1.5 elements. With the steps before and after it, that makes a period.
const BELL: Vec4 = vec4(0.0176, 0.0668, 0.1624, 0.2532);

/// `coarser` is such a result of the next octave, or a number.
pub(super) fn added_to(plan: &mut Plan, energy: Value, coarser: Value) -> Value {
    plan.per_pixel(shaders::OCTAVE_POOL, (energy.size + 1) / 2, 1)
        .reads(reads![energy: Anywhere, coarser: Anywhere])
        .constants(constants![BELL])
        .twin(octave_pool)
}

fn octave_pool([energy, coarser]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let weights: [f32; 8] = std::array::from_fn(|tap| BELL[tap.min(7 - tap)]);
    decimate(energy, weights, output);
    output.update(|p, pooled: f32| pooled + coarser.smooth::<f32>((p.as_vec2() + 0.5) / 2.0));
}
