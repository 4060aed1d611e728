//! The first pass: transforms each pair of a channel's rows as one complex row.

use entoptic_shaders as shaders;
use glam::{IVec2, Vec2, uvec2};

use super::{Convolver, corner_of};
use crate::fft::Transform;
use crate::fft::cpu::CpuLines;
use crate::plan::Access::{Here, Part};
use crate::plan::{Canvas, Grid, Plan, Value};

pub(super) fn forward(plan: &mut Plan, convolver: Convolver, light: Value, gaze: Value) -> Value {
    let tiling = convolver.tiling;
    let pixels_read = (convolver.reach.region + 2 * tiling.margin).min(light.size).as_u64vec2().element_product();
    plan.per_pixel(shaders::CONVOLUTION_ROWS, tiling.rows_size(), 2)
        .reads(reads![light: Part(pixels_read), gaze: Here])
        .transforms(
            uvec2(tiling.channels * tiling.row_pairs(), tiling.tiles.element_product()),
            Transform::forward(tiling.length.x, tiling.interleaved),
        )
        .params(convolver)
        .twin(convolution_rows)
}

fn convolution_rows(convolver: Convolver, [light, gaze]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let Convolver { reach, tiling } = convolver;
    let corner = corner_of(reach.region, light.size, gaze.only());
    let span = tiling.span();
    let new_lines = || CpuLines::new(tiling.length.x, tiling.interleaved);
    output.bands(1, new_lines, |lines, output_row, saved| {
        let plane = output_row / tiling.row_pairs();
        let tile = plane / tiling.planes_per_tile();
        let pair = output_row % tiling.row_pairs();
        let tile = uvec2(tile % tiling.tiles.x, tile / tiling.tiles.x);
        let top_left = (corner + tile * tiling.stride).as_ivec2() - tiling.margin.as_ivec2();

        lines.samples.fill(Vec2::ZERO);
        for (channel, line) in
            (tiling.channel_of(plane, 0)..).zip(lines.samples.chunks_exact_mut(tiling.length.x as usize))
        {
            for part in 0..2 {
                let in_tile = 2 * pair + part;
                if in_tile < span.y {
                    let start = top_left + IVec2::Y * in_tile as i32;
                    load(light, start, channel, reach.wraps, &mut line[..span.x as usize], part);
                }
            }
        }
        lines.transform();
        lines.interleave(0, tiling.interleaved as usize, 0, bytemuck::cast_slice_mut(saved));
    });
}

/// Fills the real (0) or imaginary (1) `part` of `samples` with one channel from `start` on, where the picture has it.
#[inline]
fn load(light: Grid<'_>, start: IVec2, channel: u32, wraps: bool, samples: &mut [Vec2], part: u32) {
    let size = light.size.as_ivec2();
    if !(0..size.y).contains(&start.y) {
        return;
    }
    let pixels = light.row(start.y as u32);
    // A row that wraps is met up to three times.
    let turns = if wraps { -1..=1 } else { 0..=0 };
    for left in turns.map(|turn| start.x + turn * size.x) {
        let skipped_pixels = left.clamp(0, size.x) as usize;
        let skipped_samples = ((-left).max(0) as usize).min(samples.len());
        let elements = pixels[skipped_pixels * light.channels..].chunks_exact(light.channels);
        for (sample, element) in samples[skipped_samples..].iter_mut().zip(elements) {
            sample.as_mut()[part as usize] = element[channel as usize];
        }
    }
}
