//! Gathers a perspective's pixels into the cells of its chart.
//!
//! Each cell takes the mean under a tent that reaches to its neighbours' centres: first along each row of pixels, and
//! then down the cell's own column. In both steps the tents over a pixel sum to 1, and are integrated over its width.
//! So a lamp of one pixel keeps its light and its place, and a uniform field stays uniform.

use super::{Cells, Frame, Layer};
use crate::catalogue::glare::chart::{charted, crossing, stretch_at, uncharted};
use crate::catalogue::prelude::*;

/// Off the axis a cell covers up to this many of the pixels that it would on it, in a headset's view.
const PIXELS_PER_CELL: u64 = 4;

/// The mean light of each cell of the patch, and the share of it that the picture covers. Both are weighted.
pub(super) fn patch(plan: &mut Plan, layer: &Layer, Frame { edges, corner, gaze }: Frame) -> Value {
    let super::Scene { source: light, view, true_stretch, falloff, .. } = layer.scene;
    let cells = layer.cells;
    let pixels_read = PIXELS_PER_CELL * cells.patch_size.as_u64vec2().element_product();
    let access = if layer.window.is_some() { Part(pixels_read) } else { Anywhere };
    plan.per_pixel(shaders::CHART_GATHER, cells.patch_size, super::CHANNELS)
        .reads(reads![light: access, edges: Here, corner: Here, gaze: Here])
        .params(Params { cells, view, true_stretch, weight_power: falloff - 2.0 })
        .twin(chart_gather)
}

params! {
    struct Params {
        cells: Cells,
        view: [Projection; 2],
        true_stretch: f32,
        weight_power: f32,
    }
}

/// Where a tent starts, peaks and ends, in pixels along one axis.
#[derive(Clone, Copy)]
struct Tent(Vec3);

impl Tent {
    /// The share of its area that lies before `position`.
    #[inline(always)]
    fn share_before(self, position: f32) -> f32 {
        let Vec3 { x: start, y: peak, z: end } = self.0;
        let rise = (position - start).max(0.0).min(peak - start);
        let fall = (position - peak).max(0.0).min(end - peak);
        (rise * rise / (peak - start) + fall * (2.0 - fall / (end - peak))) / (end - start)
    }

    /// The mean under it of `value_at`, which is zero outside the `pixels`.
    #[inline(always)]
    fn mean(self, pixels: u32, value_at: impl Fn(u32) -> Vec4) -> Vec4 {
        let first = self.0.x as u32;
        let end = ((self.0.z + 1.0) as u32).min(pixels);
        let mut before = self.share_before(first as f32);
        let mut sum = Vec4::ZERO;
        for pixel in first..end {
            let after = self.share_before((pixel + 1) as f32);
            sum += value_at(pixel) * (after - before);
            before = after;
        }
        sum
    }
}

fn chart_gather(params: Params, [light, _edges, corner, gaze]: [Grid<'_>; 4], output: &mut Canvas<'_>) {
    let view = params.view[output.eye];
    let corner = corner.only::<Vec2>();
    let origin = params.cells.patch_origin(params.cells.of(charted(view.plane(gaze.only())), corner));
    let cell = params.cells.cell;
    let top_left = view.edges().xy();
    let pixel = view.extent() / light.size.as_vec2();
    output.fill(|p| {
        let place = corner + (origin + p.as_vec2() + 0.5) * vec2(cell, -cell);
        // The chart's rim is 90° off the axis, and beyond any perspective.
        if place.length() + cell >= 2.0 {
            return Vec4::ZERO;
        }
        let heights = vec3(cell, 0.0, -cell).map(|step| uncharted(place + vec2(0.0, step)).y);
        let mean_of_row = |y: u32| {
            let height = top_left.y - (y as f32 + 0.5) * pixel.y;
            let crossings = vec3(-cell, 0.0, cell).map(|step| crossing(place.x + step, height));
            Tent((crossings - top_left.x) / pixel.x).mean(light.size.x, |x| light.rgb(uvec2(x, y)).extend(1.0))
        };
        let mean = Tent((top_left.y - heights) / pixel.y).mean(light.size.y, mean_of_row);
        mean * (stretch_at(place) / params.true_stretch).powf(params.weight_power)
    });
}
