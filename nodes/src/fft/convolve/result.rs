//! The third pass: brings each pair of rows back, as the light that its pixels gain.

use entoptic_shaders as shaders;
use glam::{BVec2, UVec2, Vec2, Vec3, uvec2};

use super::{Convolver, Reach, corner_of};
use crate::fft::cpu::CpuLines;
use crate::fft::tiling::BAND_ROWS;
use crate::fft::{Tiling, Transform};
use crate::helpers::complex::{conjugate, times_i};
use crate::plan::Access::{Anywhere, Here, Part};
use crate::plan::{Canvas, Grid, Plan, Value};

pub(super) fn back(
    plan: &mut Plan,
    convolver: Convolver,
    columns: Value,
    light: Value,
    sums: Option<Value>,
    gaze: Value,
) -> Value {
    let Convolver { reach, tiling } = convolver;
    let keeps_edges = sums.is_some();
    let sums = sums.unwrap_or_else(|| plan.table(UVec2::ONE, 3, [0.0; 3]));
    let pixels_read = if keeps_edges { pixels_near_edges(reach) } else { 0 };
    plan.per_pixel(shaders::CONVOLUTION_RESULT, reach.region, tiling.channels)
        .reads(reads![columns: Anywhere, light: Part(pixels_read), sums: Anywhere, gaze: Here])
        .transforms(
            uvec2(tiling.channels * tiling.stride.y.div_ceil(2), tiling.tiles.element_product()),
            Transform::forward(tiling.length.x, tiling.interleaved),
        )
        .params(Params { convolver, keeps_edges })
        .twin(convolution_result)
}

fn pixels_near_edges(reach: Reach) -> u64 {
    let far_from_edges = reach.picture.saturating_sub(2 * reach.radius);
    let inner = UVec2::select(BVec2::new(reach.wraps, false), reach.picture, far_from_edges).min(reach.region);
    reach.region.as_u64vec2().element_product() - inner.as_u64vec2().element_product()
}

params! {
    struct Params {
        convolver: Convolver,
        keeps_edges: bool,
    }
}

fn convolution_result(params: Params, [columns, light, sums, gaze]: [Grid<'_>; 4], output: &mut Canvas<'_>) {
    let Convolver { reach, tiling } = params.convolver;
    let width = output.size.x as usize;
    let new_lines = || CpuLines::new(tiling.length.x, BAND_ROWS / 2);
    output.bands(BAND_ROWS, new_lines, |lines, top, band| {
        for tile_x in 0..tiling.tiles.x {
            let tile = top / tiling.stride.y * tiling.tiles.x + tile_x;
            for channel in 0..tiling.channels {
                load(columns, tiling, tile, channel, top % tiling.stride.y, lines);
                lines.transform();
                save(lines, params.convolver, tile_x, channel, band, width);
            }
        }
    });

    if params.keeps_edges {
        let corner = corner_of(reach.region, light.size, gaze.only());
        output.update(|p, gained: Vec3| gained + kept_at_edge(reach, light, sums, corner + p));
    }
}

/// Fills `lines` with one channel of a tile's pairs of rows, from `row_in_tile` on.
fn load(columns: Grid<'_>, tiling: Tiling, tile: u32, channel: u32, row_in_tile: u32, lines: &mut CpuLines) {
    let length = tiling.length.x as usize;
    let plane = (tile * tiling.channels + channel) / tiling.interleaved;
    let channels = tiling.interleaved as usize;
    let place = channel as usize % channels;
    for frequency in 0..tiling.columns() {
        let column: &[Vec2] = bytemuck::cast_slice(columns.row(plane * tiling.columns() + frequency));
        let pairs = column[row_in_tile as usize * channels..].chunks_exact(2 * channels);
        // A real row's upper frequencies mirror its lower ones.
        let opposite = if frequency == 0 { 0 } else { length - frequency as usize };
        for (line, pair) in lines.samples.chunks_exact_mut(length).zip(pairs) {
            let even = pair[place];
            let odd = pair[channels + place];
            line[opposite] = conjugate(even) + times_i(conjugate(odd));
            line[frequency as usize] = even + times_i(odd);
        }
    }
}

/// Copies a tile's own pixels from `lines` into one channel of a band of the output.
fn save(lines: &CpuLines, convolver: Convolver, tile_x: u32, channel: u32, band: &mut [f32], width: usize) {
    let length = convolver.tiling.length.x as usize;
    let stride = convolver.tiling.stride.x as usize;
    let shift = convolver.shift().x as usize;
    let channels = convolver.tiling.channels as usize;
    for (y, row) in band.chunks_exact_mut(width * channels).enumerate() {
        let line = &lines.samples[y / 2 * length..][shift..length];
        let pixels = row.chunks_exact_mut(channels).skip(tile_x as usize * stride).take(stride);
        for (pixel, pair) in pixels.zip(line) {
            // Rounding can leave a dark pixel slightly negative.
            pixel[channel as usize] = pair[y % 2].max(0.0);
        }
    }
}

/// What a pixel would scatter beyond the picture's edges, from where nothing comes back.
#[inline]
fn kept_at_edge(reach: Reach, light: Grid<'_>, sums: Grid<'_>, at: UVec2) -> Vec3 {
    // The taps from `low` up to `high` fall on the picture.
    let taps = sums.size - 1;
    let mut low = (at + reach.radius + 1).saturating_sub(light.size);
    let mut high = (at + reach.radius + 1).min(taps);
    if reach.wraps {
        low.x = 0;
        high.x = taps.x;
    }
    if low == UVec2::ZERO && high == taps {
        return Vec3::ZERO;
    }
    let inside = sums.rgb(high) - sums.rgb(uvec2(low.x, high.y)) - sums.rgb(uvec2(high.x, low.y)) + sums.rgb(low);
    light.rgb(at) * (sums.rgb(taps) - inside).max(Vec3::ZERO)
}
