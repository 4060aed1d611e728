//! The next level of a pyramid. An odd side is rounded up, so an element always covers exactly two of the last level's.

use crate::catalogue::prelude::*;
use crate::plan::Shared;

const BINOMIAL: Vec4 = vec4(0.125, 0.375, 0.375, 0.125);

/// Computed once for all who ask.
pub fn halved(plan: &mut Plan, fine: Value) -> Value {
    plan.once(Shared::Halved(fine), |plan| {
        plan.per_pixel(shaders::HALVE, (fine.size + 1) / 2, fine.channels)
            .reads(reads![fine: Anywhere])
            .constants(constants![BINOMIAL])
            .twin(halve)
    })
}

fn halve([fine]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    decimate(fine, BINOMIAL.to_array(), output);
}

/// Weighs the elements around each pair, with the edges clamped: down first, whole rows at a time, and then across.
pub(super) fn decimate<const TAPS: usize>(fine: Grid<'_>, weights: [f32; TAPS], output: &mut Canvas<'_>) {
    let channels = fine.channels;
    let tapped =
        |place: usize, tap: usize, count: u32| (2 * place + tap).saturating_sub(TAPS / 2 - 1).min(count as usize - 1);
    output.bands(1, Vec::new, |line: &mut Vec<f32>, y, row| {
        line.clear();
        line.resize(fine.size.x as usize * channels, 0.0);
        for (tap, weight) in weights.into_iter().enumerate() {
            for (sum, value) in line.iter_mut().zip(fine.row(tapped(y as usize, tap, fine.size.y) as u32)) {
                *sum += weight * value;
            }
        }
        for (x, element) in row.chunks_exact_mut(channels).enumerate() {
            for (channel, sum) in element.iter_mut().enumerate() {
                *sum = (0..TAPS).map(|tap| weights[tap] * line[tapped(x, tap, fine.size.x) * channels + channel]).sum();
            }
        }
    });
}
