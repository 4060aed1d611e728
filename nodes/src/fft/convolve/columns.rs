//! The second pass: transforms columns, and stores each as a row. A kernel's stay transformed; a
//! picture's are multiplied by those and brought back.
//!
//! With a fourth channel, each colour's kernel is scaled to the sum of that one. One channel can then say for all
//! three how much a pixel loses.

use entoptic_shaders as shaders;
use glam::{Vec2, uvec2};

use super::Convolver;
use crate::fft::cpu::CpuLines;
use crate::fft::{Tiling, Transform};
use crate::helpers::complex::{conjugate, parted, times};
use crate::plan::Access::Anywhere;
use crate::plan::{Canvas, Grid, Plan, Value};

/// The twins take this many columns at a time, to use whole cache lines.
const BAND_COLUMNS: u32 = 8;
const LUMINANCE_CHANNEL: u32 = 3;
/// Keeps a black kernel from dividing by zero.
const LEAST_SUM: f32 = 1e-30;

/// A kernel's spectrum.
pub(super) fn forward(plan: &mut Plan, convolver: Convolver, rows: Value) -> Value {
    let tiling = convolver.tiling;
    let scale = (tiling.length.element_product() as f32).recip();
    plan.per_pixel(shaders::KERNEL_SPECTRUM, tiling.spectrum_size(), 2)
        .reads(reads![rows: Anywhere])
        .transforms(
            uvec2(tiling.interleaved * tiling.columns(), tiling.planes()),
            Transform::forward(tiling.length.y, tiling.interleaved),
        )
        .params(SpectrumParams { convolver, scale })
        .twin(kernel_spectrum)
}

/// A picture's convolved columns, conjugated.
pub(super) fn there_and_back(plan: &mut Plan, convolver: Convolver, rows: Value, spectrum: Value) -> Value {
    let tiling = convolver.tiling;
    plan.per_pixel(shaders::CONVOLUTION_COLUMNS, tiling.columns_size(), 2)
        .reads(reads![rows: Anywhere, spectrum: Anywhere])
        .transforms(
            uvec2(tiling.interleaved * tiling.columns(), tiling.planes()),
            Transform::round_trip(tiling.length.y, tiling.interleaved),
        )
        .constants(constants![LUMINANCE_CHANNEL, LEAST_SUM])
        .params(convolver)
        .twin(convolution_columns)
}

params! {
    struct SpectrumParams {
        convolver: Convolver,
        /// Undoes what a transform there and back multiplies by.
        scale: f32,
    }
}

fn kernel_spectrum(params: SpectrumParams, [rows]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    let tiling = params.convolver.tiling;
    let pitch = output.size.x as usize;
    let new_columns = || CpuLines::new(tiling.length.y, BAND_COLUMNS * tiling.interleaved);
    output.bands(BAND_COLUMNS, new_columns, |columns, first, band| {
        load(rows, tiling, first, columns);
        columns.transform();
        for value in &mut columns.samples {
            *value *= params.scale;
        }
        save(columns, tiling, 0, band, pitch);
    });
}

fn convolution_columns(convolver: Convolver, [rows, spectrum]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let tiling = convolver.tiling;
    let pitch = output.size.x as usize;
    let new_columns = || CpuLines::new(tiling.length.y, BAND_COLUMNS * tiling.interleaved);
    output.bands(BAND_COLUMNS, new_columns, |columns, first, band| {
        load(rows, tiling, first, columns);
        columns.transform();
        for (line, column) in
            (first * tiling.interleaved..).zip(columns.samples.chunks_exact_mut(tiling.length.y as usize))
        {
            let place = line % tiling.interleaved;
            // Every tile has the same spectrum.
            let row = line / tiling.interleaved % spectrum.size.y;
            let gains: &[Vec2] = bytemuck::cast_slice(spectrum.row(row));
            let balance = balance(spectrum, tiling, tiling.channel_of(row / tiling.columns(), place));
            for (value, gains) in column.iter_mut().zip(gains.chunks_exact(tiling.interleaved as usize)) {
                *value = conjugate(times(gains[place as usize], *value)) * balance;
            }
        }
        columns.transform();
        save(columns, tiling, convolver.shift().y, band, pitch);
    });
}

/// A kernel's sum is the first element of its spectrum.
fn balance(spectrum: Grid<'_>, tiling: Tiling, channel: u32) -> f32 {
    let sum = |channel: u32| {
        spectrum.scalar(uvec2(channel % tiling.interleaved, channel / tiling.interleaved * tiling.columns()))
    };
    if tiling.channels > LUMINANCE_CHANNEL { sum(LUMINANCE_CHANNEL) / sum(channel).max(LEAST_SUM) } else { 1.0 }
}

/// Where a column starts in the buffer `rows`, at its own frequency and at the opposite one.
#[derive(Clone, Copy)]
struct Start {
    own: usize,
    opposite: usize,
}

/// Fills `columns` with each channel of those from the output's row `first` on, parting each pair of rows.
fn load(rows: Grid<'_>, tiling: Tiling, first: u32, columns: &mut CpuLines) {
    let pitch = rows.size.x as usize;
    let last = tiling.columns() * tiling.planes() - 1;
    let start_of = |line: u32| {
        // The last band may be short.
        let output_row = (first + line / tiling.interleaved).min(last);
        let plane = output_row / tiling.columns();
        let frequency = output_row % tiling.columns();
        let opposite = (tiling.length.x - frequency) % tiling.length.x;
        let plane_start = (plane * tiling.row_pairs()) as usize * pitch;
        let at = |frequency: u32| plane_start + (frequency * tiling.interleaved + line % tiling.interleaved) as usize;
        Start { own: at(frequency), opposite: at(opposite) }
    };
    let starts: Vec<Start> = (0..BAND_COLUMNS * tiling.interleaved).map(start_of).collect();

    let values: &[Vec2] = bytemuck::cast_slice(rows.floats);
    columns.samples.fill(Vec2::ZERO);
    for pair in 0..tiling.row_pairs() as usize {
        let row = &values[pair * pitch..];
        for (column, start) in columns.samples.chunks_exact_mut(tiling.length.y as usize).zip(&starts) {
            [column[2 * pair], column[2 * pair + 1]] = parted(row[start.own], row[start.opposite]);
        }
    }
}

/// Stores the channels of each column as one row of a band, from the place `shift` on.
fn save(columns: &CpuLines, tiling: Tiling, shift: u32, band: &mut [f32], pitch: usize) {
    let channels = tiling.interleaved as usize;
    for (column, row) in bytemuck::cast_slice_mut(band).chunks_exact_mut(pitch).enumerate() {
        columns.interleave(column * channels, channels, shift as usize, row);
    }
}
