//! A kernel on a layer's pixels, and its summed-area table.
//!
//! The centre tap is zero at the picture's own size. In a coarser layer it stands for light that
//! moves within one pixel, or each lamp would have a hole. There the taps at r pixels are also
//! lowered by 1 + 1/r², which is what reducing and enlarging add to a glare's steep flank.

use super::layer::Layer;
use crate::catalogue::prelude::*;

/// A coarse layer's centre tap, as a multiple of the kernel's energy in the pixel beside it.
const COARSE_CENTRE_GAIN: f32 = 2.0;
/// One workgroup sums the table, so it has the most threads that WebGPU promises.
const SUMMING_THREADS: u32 = 256;

pub(super) fn on_layer(plan: &mut Plan, kernel: Value, layer: Layer, is_coarse: bool) -> Value {
    plan.per_pixel(shaders::KERNEL_TAPS, 2 * layer.convolver.reach.radius + 1, 3)
        .reads(reads![kernel: Anywhere])
        .constants(constants![COARSE_CENTRE_GAIN])
        .params(Params { elements_per_pixel: layer.elements_per_pixel, is_coarse })
        .twin(kernel_taps)
}

/// At each place, the sum of the taps above it and to its left.
pub(super) fn summed(plan: &mut Plan, taps: Value) -> Value {
    plan.per_pixel(shaders::SUMMED_AREA, taps.size + 1, 3)
        .reads(reads![taps: Anywhere])
        .workgroups(UVec2::ONE, SUMMING_THREADS)
        .twin(summed_area)
}

params! {
    struct Params {
        elements_per_pixel: Vec2,
        is_coarse: bool,
    }
}

fn kernel_taps(params: Params, [kernel]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    let radius = output.size / 2;
    output.fill(|p| {
        let offset = p.as_vec2() - radius.as_vec2();
        let radius2 = offset.length_squared();
        let sampled = if radius2 == 0.0 { Vec2::X } else { offset };
        gain(params, radius2) * tap(params, kernel, sampled)
    });
}

fn gain(params: Params, radius2: f32) -> f32 {
    if radius2 == 0.0 {
        return if params.is_coarse { COARSE_CENTRE_GAIN } else { 0.0 };
    }
    if params.is_coarse { radius2 / (radius2 + 1.0) } else { 1.0 }
}

/// The kernel's energy in the pixel at `offset`, leaving out its unscattered centre.
#[inline]
fn tap(params: Params, kernel: Grid<'_>, offset: Vec2) -> Vec3 {
    // A pixel narrower than an element takes its share of a box one element wide.
    let span = params.elements_per_pixel.max(Vec2::ONE);
    let share = params.elements_per_pixel / span;
    let centre = kernel.size / 2;
    let low = centre.as_vec2() + 0.5 + offset * params.elements_per_pixel - span / 2.0;
    let high = low + span;
    let first = low.as_uvec2();
    let end = high.ceil().as_uvec2().min(kernel.size);
    let mut sum = Vec3::ZERO;
    for y in first.y..end.y {
        for x in first.x..end.x {
            let at = uvec2(x, y);
            let overlap = (at.as_vec2() + 1.0).min(high) - at.as_vec2().max(low);
            let weight = if at == centre { 0.0 } else { overlap.element_product() };
            sum += kernel.rgb(at).clamp(Vec3::ZERO, Vec3::ONE) * weight;
        }
    }
    sum * share.element_product()
}

fn summed_area([taps]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.floats.fill(0.0);
    let mut columns = vec![Vec3::ZERO; taps.size.x as usize];
    for y in 0..taps.size.y {
        let mut sum = Vec3::ZERO;
        for (x, column) in (0..).zip(&mut columns) {
            *column += taps.rgb(uvec2(x, y));
            sum += *column;
            output.store(uvec2(x + 1, y + 1), sum);
        }
    }
}
