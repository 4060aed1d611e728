//! A kernel on a layer's pixels, and its summed-area table.
//!
//! At the picture's own size the centre tap is zero. A layer that is resampled blurs its glare on the way in and out,
//! and two things follow from that.
//!
//! - A blur of variance σ² adds σ²/2 times the Laplacian, which to a flank that falls as r⁻ⁿ is n²σ²/2r² of itself.
//!   The taps are lowered by as much.
//! - A hole in the middle would be blurred into a dark ring around each lamp. The centre tap is therefore that of its
//!   neighbours: the least with which the taps never rise outwards.

use crate::catalogue::prelude::*;

/// Of a tent one cell wide on each side, and of a box of one cell, in cells squared.
pub(super) const TENT_VARIANCE: f32 = 1.0 / 6.0;
const BOX_VARIANCE: f32 = 1.0 / 12.0;
/// The tail of any sharp aperture's diffraction pattern falls with this power of the angle, as does the CIE's core.
pub(super) const DIFFRACTION_FALLOFF: f32 = 3.0;
/// One workgroup sums the table, so it has the most threads that WebGPU promises.
const SUMMING_THREADS: u32 = 256;

/// How the taps make up for resampling.
#[derive(Clone, Copy)]
pub(super) enum Flank {
    AsItIs,
    /// By 1 + this/r².
    Lowered(f32),
}

impl Flank {
    /// A tent gathers the light, a tap is the mean over a cell, and a tent spreads it out again. `blur` is any
    /// variance that the picture had gained before.
    pub fn resampled(falloff: f32, blur: f32) -> Self {
        Self::Lowered(falloff * falloff * (2.0 * TENT_VARIANCE + BOX_VARIANCE + blur) / 2.0)
    }
}

pub(super) fn on_layer(plan: &mut Plan, kernel: Value, radius: UVec2, elements_per_pixel: Vec2, flank: Flank) -> Value {
    let params = match flank {
        Flank::AsItIs => Params { elements_per_pixel, is_resampled: false, lowering: 0.0 },
        Flank::Lowered(lowering) => Params { elements_per_pixel, is_resampled: true, lowering },
    };
    plan.per_pixel(shaders::KERNEL_TAPS, 2 * radius + 1, 3)
        .reads(reads![kernel: Anywhere])
        .params(params)
        .twin(kernel_taps)
}

/// With their luminance as a fourth channel.
pub(super) fn with_luminance(plan: &mut Plan, taps: Value) -> Value {
    plan.per_pixel(shaders::TAPS_WITH_LUMINANCE, taps.size, 4).reads(reads![taps: Here]).twin(taps_with_luminance)
}

fn taps_with_luminance([taps]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill(|p| taps.rgb(p).extend(luminance_of(taps.rgb(p))));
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
        is_resampled: bool,
        lowering: f32,
    }
}

fn kernel_taps(params: Params, [kernel]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    let radius = output.size / 2;
    output.fill(|p| {
        let offset = p.as_vec2() - radius.as_vec2();
        if offset == Vec2::ZERO && !params.is_resampled {
            return Vec3::ZERO;
        }
        let sampled = if offset == Vec2::ZERO { Vec2::X } else { offset };
        tap(params, kernel, sampled) / (1.0 + params.lowering / sampled.length_squared())
    });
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
