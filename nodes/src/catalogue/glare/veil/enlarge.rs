//! Catmull and Rom's cubic through the veil's grid, to a size from which a bilinear step shows no creases.

use super::gather::EXTRA_PLACES;
use crate::catalogue::prelude::*;

const ELEMENTS_PER_STEP: u32 = 4;

/// The veil over just the view, at no more than the view's `size`.
pub(super) fn smoothed(plan: &mut Plan, grid: Value, size: UVec2) -> Value {
    let steps = grid.size - EXTRA_PLACES;
    plan.per_pixel(shaders::VEIL_ENLARGE, (ELEMENTS_PER_STEP * steps).min(size), 4)
        .reads(reads![grid: Anywhere])
        .constants(constants![EXTRA_PLACES])
        .in_texture()
        .twin(veil_enlarge)
}

fn veil_enlarge([grid]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    let size = output.size;
    output.fill(|p| {
        let position = point_of(p, size) * (grid.size - EXTRA_PLACES).as_vec2();
        let first = position.as_uvec2();
        let across = weights(position.x.fract());
        let down = weights(position.y.fract());
        let mut sum = Vec4::ZERO;
        for y in 0..4 {
            for x in 0..4 {
                sum += grid.at::<Vec4>(first + uvec2(x, y)) * (across[x as usize] * down[y as usize]);
            }
        }
        sum.max(Vec4::ZERO)
    });
}

/// Of four places in a row, at the share `t` of the way from the second to the third.
#[inline]
fn weights(t: f32) -> Vec4 {
    let before = t * (-1.0 + t * (2.0 - t));
    let start = 2.0 + t * t * (3.0 * t - 5.0);
    let end = t * (1.0 + t * (4.0 - 3.0 * t));
    let after = t * t * (t - 1.0);
    vec4(before, start, end, after) / 2.0
}
