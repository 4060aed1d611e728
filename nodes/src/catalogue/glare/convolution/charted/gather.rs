//! Gathers a perspective's pixels into the cells of its chart.
//!
//! Each cell takes the mean under a tent that reaches to its neighbours' centres: first along each row of pixels, and
//! then down the cell's own column. In both steps the tents over a pixel sum to 1, and are integrated over its width.
//! So a lamp of one pixel keeps its light and its place, and a uniform field stays uniform.

use std::ops::Range;

use entoptic_science::fast;

use super::{Cells, Frame, Layer};
use crate::catalogue::glare::chart::{crossing, stretch_at, uncharted};
use crate::catalogue::prelude::*;

/// Off the axis a cell covers up to this many of the pixels that it would on it, in a headset's view.
const PIXELS_PER_CELL: u64 = 4;
/// The CPU walks down each column of a band, so that cells share the rows of pixels under them.
const BAND_ROWS: u32 = 48;

/// The mean light of each cell of the patch, and the share of it that the picture covers. Both are weighted.
pub(super) fn patch(plan: &mut Plan, layer: &Layer, Frame { edges, corner, window }: Frame) -> Value {
    let super::Scene { source: light, view, true_stretch, falloff, .. } = layer.scene;
    let cells = layer.cells;
    let pixels_read = PIXELS_PER_CELL * cells.patch_size.as_u64vec2().element_product();
    let access = if layer.window.is_some() { Part(pixels_read) } else { Anywhere };
    plan.per_pixel(shaders::CHART_GATHER, cells.patch_size, super::CHANNELS)
        .reads(reads![light: access, edges: Here, corner: Here, window: Here])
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
    /// Those of `pixels` that it covers.
    #[inline(always)]
    fn pixels_under(self, pixels: u32) -> Range<u32> {
        self.0.x as u32..((self.0.z + 1.0) as u32).min(pixels)
    }

    /// The share of its area that lies before each of four positions.
    #[inline(always)]
    fn shares_before(self, positions: Vec4) -> Vec4 {
        let Vec3 { x: start, y: peak, z: end } = self.0;
        let inverse = vec4(peak - start, end - peak, end - start, 1.0).recip();
        let rise = (positions - start).clamp(Vec4::ZERO, Vec4::splat(peak - start));
        let fall = (positions - peak).clamp(Vec4::ZERO, Vec4::splat(end - peak));
        (rise * rise * inverse.x + fall * (2.0 - fall * inverse.y)) * inverse.z
    }

    /// The mean under it of `value_at`, which is zero outside the `pixels`.
    #[inline(always)]
    fn mean(self, pixels: u32, value_at: impl Fn(u32) -> Vec4) -> Vec4 {
        let Range { start: mut first, end } = self.pixels_under(pixels);
        let mut sum = Vec4::ZERO;
        while first < end {
            let starts = first as f32 + vec4(0.0, 1.0, 2.0, 3.0);
            let shares = (self.shares_before(starts + 1.0) - self.shares_before(starts)).to_array();
            for (pixel, share) in (first..end).zip(shares) {
                sum += value_at(pixel) * share;
            }
            first += 4;
        }
        sum
    }
}

fn chart_gather(params: Params, [light, _edges, corner, window]: [Grid<'_>; 4], output: &mut Canvas<'_>) {
    let view = params.view[output.eye];
    let corner = corner.only::<Vec2>();
    let origin = window.only::<Vec4>().zw();
    let cell = params.cells.cell;
    let top_left = view.edges().xy();
    let pixel = view.extent() / light.size.as_vec2();
    let per_pixel = pixel.recip();
    let mean_of_row = |x: f32, row: u32| {
        let height = top_left.y - (row as f32 + 0.5) * pixel.y;
        let crossings = vec4(-cell, 0.0, cell, 0.0).map(|step| crossing(x + step, height));
        let tent = Tent(((crossings - top_left.x) * per_pixel.x).xyz());
        tent.mean(light.size.x, |column| light.rgb(uvec2(column, row)).extend(1.0))
    };

    let width = output.size.x as usize;
    let scratch = || vec![Vec4::ZERO; light.size.y as usize];
    output.bands(BAND_ROWS, scratch, |row_means, first_y, band| {
        let band = band.as_chunks_mut::<4>().0;
        for x in 0..width {
            let mut rows_done = 0;
            for (y, element) in (first_y..).zip(band[x..].iter_mut().step_by(width)) {
                let place = corner + (origin + vec2(x as f32, y as f32) + 0.5) * vec2(cell, -cell);
                // The chart's rim is 90° off the axis, and beyond any perspective.
                if place.length() + cell >= 2.0 {
                    *element = [0.0; 4];
                    continue;
                }
                let heights = vec4(cell, 0.0, -cell, 0.0).map(|step| uncharted(place + vec2(0.0, step)).y);
                let tent = Tent(((top_left.y - heights) * per_pixel.y).xyz());
                let rows = tent.pixels_under(light.size.y);
                for row in rows.start.max(rows_done)..rows.end {
                    row_means[row as usize] = mean_of_row(place.x, row);
                }
                rows_done = rows_done.max(rows.end);
                let weight = fast::exp(params.weight_power * fast::ln(stretch_at(place) / params.true_stretch));
                *element = (tent.mean(light.size.y, |row| row_means[row as usize]) * weight).to_array();
            }
        }
    });
}
