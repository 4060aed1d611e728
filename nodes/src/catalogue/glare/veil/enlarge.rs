//! The cubic through the veil's grid, to a size from which a bilinear step shows no creases.

use super::lattice::{EXTRA_PLACES, interpolated};
use crate::catalogue::prelude::*;

const ELEMENTS_PER_STEP: u32 = 4;

/// The veil over just the view, at no more than the view's `size`.
pub(super) fn smoothed(plan: &mut Plan, grid: Value, size: UVec2) -> Value {
    let steps = grid.size - EXTRA_PLACES;
    plan.per_pixel(shaders::VEIL_ENLARGE, (ELEMENTS_PER_STEP * steps).min(size), 4)
        .reads(reads![grid: Anywhere])
        .in_texture()
        .twin(veil_enlarge)
}

fn veil_enlarge([grid]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    let size = output.size;
    output.fill(|p| interpolated(grid, point_of(p, size)).max(Vec4::ZERO));
}
