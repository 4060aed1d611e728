//! Places the window among the chart's cells.
//!
//! The gather and the blend must agree on the patch's first cell, or the glare jumps by one. Two shaders that each
//! rounded it could differ, since a driver may order and fuse their arithmetic as it likes. So it is rounded once, here.

use super::{Cells, Layer};
use crate::catalogue::glare::chart::charted;
use crate::catalogue::prelude::*;

/// The gaze in cells, and then the patch's first cell. Both are zero for a layer that covers the whole picture.
pub(super) fn placed(plan: &mut Plan, layer: &Layer, edges: Value, corner: Value, gaze: Value) -> Value {
    if layer.window.is_none() {
        return plan.list(&[Vec4::ZERO]);
    }
    plan.per_pixel(shaders::CHART_WINDOW, UVec2::ONE, 4)
        .reads(reads![edges: Here, corner: Here, gaze: Here])
        .params(Params { cells: layer.cells, view: layer.scene.view })
        .twin(chart_window)
}

params! {
    struct Params {
        cells: Cells,
        view: [Projection; 2],
    }
}

fn chart_window(Params { cells, view }: Params, [_edges, corner, gaze]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    let looking = cells.of(charted(view[output.eye].plane(gaze.only())), corner.only());
    let origin = (looking - cells.patch_size.as_vec2() / 2.0).floor() * cells.follows;
    output.fill(|_| vec4(looking.x, looking.y, origin.x, origin.y));
}
