//! Gathers a perspective's pixels into the cells of its chart.
//!
//! Each cell takes the mean under a tent that reaches to its neighbours' centres: first along each row of pixels, and
//! then down the cell's own column. In both steps the tents over a pixel sum to 1, and are integrated over its width.
//! So a lamp of one pixel keeps its light and its place, and a uniform field stays uniform.

use std::ops::Range;

use entoptic_science::fast::{self, LANES, Lanes, at_least, at_most, lanes};

use super::{Cells, Frame, Layer};
use crate::catalogue::glare::chart::{crossing, stretch_at, uncharted};
use crate::catalogue::prelude::*;

/// Beyond this the chart has its rim, which is 90° off the axis and beyond any perspective.
const RIM: f32 = 2.0;
/// The CPU walks down a run of columns of a band, so that cells share the rows of pixels under them.
const BAND_ROWS: u32 = 48;

/// The mean light of each cell of the patch, and the share of it that the picture covers. Both are weighted.
pub(super) fn patch(plan: &mut Plan, layer: &Layer, Frame { edges, corner, window }: Frame) -> Value {
    let super::ChartedPicture { source: light, view, true_stretch, falloff, .. } = layer.scene;
    let cells = layer.cells;
    // Off the axis, a cell covers more pixels than this.
    let pixels_per_cell = cells.cell * light.size.as_vec2() / view[0].extent();
    let pixels_read =
        (cells.patch_size.as_vec2() * pixels_per_cell).as_uvec2().min(light.size).as_u64vec2().element_product();
    let access = if layer.window.is_some() { Part(pixels_read) } else { Anywhere };
    plan.per_pixel(shaders::CHART_GATHER, cells.patch_size, super::CHANNELS)
        .reads(reads![light: access, edges: Here, corner: Here, window: Here])
        .constants(constants![RIM])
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

/// Where some tents start, peak and end, in pixels along one axis.
struct Tents {
    start: Lanes,
    peak: Lanes,
    end: Lanes,
}

impl Tents {
    /// The first of `pixels` under each, and the one after its last.
    #[inline(always)]
    fn pixels_under(&self, pixels: u32) -> [Lanes; 2] {
        let whole = |position: f32| fast::whole_part(fast::clamp(position, 0.0, pixels as f32)) as i32 as f32;
        [lanes(|lane| whole(self.start[lane])), lanes(|lane| whole(self.end[lane] + 1.0))]
    }

    /// The pixels under any of them.
    #[inline(always)]
    fn span(&self, pixels: u32) -> Range<u32> {
        let [first, end] = self.pixels_under(pixels);
        let covers = |&lane: &usize| first[lane] < end[lane];
        let least = (0..LANES).filter(covers).map(|lane| first[lane]).fold(pixels as f32, at_most);
        least as u32..(0..LANES).filter(covers).map(|lane| end[lane]).fold(0.0, at_least) as u32
    }

    /// The mean under each of `value_at(lane, pixel)`, which is zero outside the `pixels`.
    #[inline(always)]
    fn means(&self, pixels: u32, value_at: impl Fn(usize, usize) -> Vec4) -> [Vec4; LANES] {
        /// Keeps a tent at the chart's rim from dividing by zero.
        const LEAST_WIDTH: f32 = 1e-6;
        let rising = lanes(|lane| at_least(self.peak[lane] - self.start[lane], LEAST_WIDTH));
        let falling = lanes(|lane| at_least(self.end[lane] - self.peak[lane], LEAST_WIDTH));
        let per_rising = lanes(|lane| rising[lane].recip());
        let per_falling = lanes(|lane| falling[lane].recip());
        let per_width = lanes(|lane| (rising[lane] + falling[lane]).recip());
        let share_before = |lane: usize, position: f32| {
            let rise = fast::clamp(position - self.start[lane], 0.0, rising[lane]);
            let fall = fast::clamp(position - self.peak[lane], 0.0, falling[lane]);
            (rise * rise * per_rising[lane] + fall * (2.0 - fall * per_falling[lane])) * per_width[lane]
        };

        let [mut position, end] = self.pixels_under(pixels);
        let mut before = lanes(|lane| share_before(lane, position[lane]));
        let mut sums = [Vec4::ZERO; LANES];
        while fast::any_lane(|lane| position[lane] < end[lane]) {
            let mut pixel = [0; LANES];
            let mut share = [0.0; LANES];
            for lane in 0..LANES {
                pixel[lane] = fast::whole_part(position[lane]).min(pixels - 1);
                position[lane] = at_most(position[lane] + 1.0, at_least(end[lane], position[lane]));
                let after = share_before(lane, position[lane]);
                share[lane] = after - before[lane];
                before[lane] = after;
            }
            for lane in 0..LANES {
                sums[lane] += value_at(lane, pixel[lane] as usize) * share[lane];
            }
        }
        sums
    }
}

/// A run of the chart's columns, over a picture.
struct Columns<'a> {
    /// Where each lies on the chart.
    across: Lanes,
    cell: f32,
    light: Grid<'a>,
    /// The picture's corner and its pixels' size, on the image plane.
    top_left: Vec2,
    pixel: Vec2,
}

impl Columns<'_> {
    /// Each column's mean along a row of pixels.
    #[inline(always)]
    fn means_of_row(&self, y: u32) -> [Vec4; LANES] {
        let height = self.top_left.y - (y as f32 + 0.5) * self.pixel.y;
        let per_pixel = self.pixel.x.recip();
        let furthest = RIM - self.cell / 2.0;
        let crossing_at =
            |x: f32| (crossing(fast::clamp(x, -furthest, furthest), height) - self.top_left.x) * per_pixel;
        let peak = lanes(|lane| crossing_at(self.across[lane]));
        let mut tents = Tents { start: peak, peak, end: peak };
        tents.start[0] = crossing_at(self.across[0] - self.cell);
        tents.start[1..].copy_from_slice(&peak[..LANES - 1]);
        tents.end[..LANES - 1].copy_from_slice(&peak[1..]);
        tents.end[LANES - 1] = crossing_at(self.across[LANES - 1] + self.cell);
        let row = self.light.row_of::<Vec3>(y);
        tents.means(self.light.size.x, |_, x| row[x].extend(1.0))
    }

    /// The tents down each column, at the chart's row `down`. Those at its rim lie above the picture.
    #[inline(always)]
    fn tents_at(&self, down: f32) -> Tents {
        let per_pixel = self.pixel.y.recip();
        let row_of = |lane: usize, step: f32| {
            let place = vec2(self.across[lane], down);
            let row = (self.top_left.y - uncharted(place + vec2(0.0, step)).y) * per_pixel;
            if place.length() + self.cell < RIM { row } else { -1.0 }
        };
        Tents {
            start: lanes(
                #[inline(always)]
                |lane| row_of(lane, self.cell),
            ),
            peak: lanes(
                #[inline(always)]
                |lane| row_of(lane, 0.0),
            ),
            end: lanes(
                #[inline(always)]
                |lane| row_of(lane, -self.cell),
            ),
        }
    }
}

fn chart_gather(params: Params, [light, _edges, corner, window]: [Grid<'_>; 4], output: &mut Canvas<'_>) {
    let view = params.view[output.eye];
    let corner = corner.only::<Vec2>();
    let origin = window.only::<Vec4>().zw();
    let cell = params.cells.cell;
    let pixel = view.extent() / light.size.as_vec2();
    let weight_at = |place: Vec2| fast::exp(params.weight_power * fast::ln(stretch_at(place) / params.true_stretch));

    let width = output.size.x as usize;
    let scratch = || vec![[Vec4::ZERO; LANES]; light.size.y as usize];
    output.bands(
        BAND_ROWS,
        scratch,
        #[inline(always)]
        |row_means, first_y, band| {
            let band = band.as_chunks_mut::<4>().0;
            for left in (0..width).step_by(LANES) {
                let across = lanes(|lane| corner.x + (origin.x + (left + lane) as f32 + 0.5) * cell);
                let columns = Columns { across, cell, light, top_left: view.edges().xy(), pixel };
                let mut rows_done = 0..0;
                for (y, elements) in (first_y..).zip(band.chunks_exact_mut(width)) {
                    let down = corner.y - (origin.y + y as f32 + 0.5) * cell;
                    let tents = columns.tents_at(down);
                    let rows = tents.span(light.size.y);
                    for row in rows.clone().filter(|row| !rows_done.contains(row)) {
                        row_means[row as usize] = columns.means_of_row(row);
                    }
                    rows_done = rows;
                    let means = tents.means(light.size.y, |lane, row| row_means[row][lane]);
                    let weights = lanes(
                        #[inline(always)]
                        |lane| weight_at(vec2(across[lane], down)),
                    );
                    for ((element, mean), weight) in elements[left..].iter_mut().zip(means).zip(weights) {
                        *element = (mean * weight).to_array();
                    }
                }
            }
        },
    );
}
