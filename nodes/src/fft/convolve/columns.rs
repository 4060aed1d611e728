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
        .transforms(uvec2(tiling.columns(), tiling.channels), Transform::forward(tiling.length.y))
        .params(SpectrumParams { convolver, scale })
        .twin(kernel_spectrum)
}

/// A picture's convolved columns, conjugated.
pub(super) fn there_and_back(plan: &mut Plan, convolver: Convolver, rows: Value, spectrum: Value) -> Value {
    let tiling = convolver.tiling;
    plan.per_pixel(shaders::CONVOLUTION_COLUMNS, tiling.columns_size(), 2)
        .reads(reads![rows: Anywhere, spectrum: Anywhere])
        .transforms(uvec2(tiling.columns(), tiling.planes()), Transform::round_trip(tiling.length.y))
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
    let new_columns = || CpuLines::new(tiling.length.y, BAND_COLUMNS);
    output.bands(BAND_COLUMNS, new_columns, |columns, first, band| {
        load(rows, tiling, first, columns);
        columns.transform();
        let band: &mut [Vec2] = bytemuck::cast_slice_mut(band);
        for (saved, &value) in band.iter_mut().zip(&columns.samples) {
            *saved = value * params.scale;
        }
    });
}

fn convolution_columns(convolver: Convolver, [rows, spectrum]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let tiling = convolver.tiling;
    let length = tiling.length.y as usize;
    let pitch = output.size.x as usize;
    let shift = convolver.shift().y as usize;
    let new_columns = || CpuLines::new(tiling.length.y, BAND_COLUMNS);
    output.bands(BAND_COLUMNS, new_columns, |columns, first, band| {
        load(rows, tiling, first, columns);
        columns.transform();
        for (output_row, column) in (first..).zip(columns.samples.chunks_exact_mut(length)) {
            // Every tile has the same spectrum.
            let gains: &[Vec2] = bytemuck::cast_slice(spectrum.row(output_row % spectrum.size.y));
            let balance = balance(spectrum, tiling, output_row % spectrum.size.y / tiling.columns());
            for (value, &gain) in column.iter_mut().zip(gains) {
                *value = conjugate(times(gain, *value)) * balance;
            }
        }
        columns.transform();
        let band: &mut [Vec2] = bytemuck::cast_slice_mut(band);
        for (saved_column, column) in band.chunks_exact_mut(pitch).zip(columns.samples.chunks_exact(length)) {
            let shifted = column[shift..].iter().chain(column);
            for (saved, &value) in saved_column.iter_mut().zip(shifted) {
                *saved = value;
            }
        }
    });
}

/// A kernel's sum is the first element of its spectrum.
fn balance(spectrum: Grid<'_>, tiling: Tiling, channel: u32) -> f32 {
    let sum = |channel: u32| spectrum.scalar(uvec2(0, channel * tiling.columns()));
    if tiling.channels > LUMINANCE_CHANNEL { sum(LUMINANCE_CHANNEL) / sum(channel).max(LEAST_SUM) } else { 1.0 }
}

/// Where a column starts in the buffer `rows`, at its own frequency and at the opposite one.
#[derive(Clone, Copy)]
struct Start {
    own: usize,
    opposite: usize,
}

/// Fills `columns` with those from the output's row `first` on, parting each pair of rows.
fn load(rows: Grid<'_>, tiling: Tiling, first: u32, columns: &mut CpuLines) {
    let pitch = rows.size.x as usize;
    let last = tiling.columns() * tiling.planes() - 1;
    let starts: [Start; BAND_COLUMNS as usize] = std::array::from_fn(|offset| {
        // The last band may be short.
        let output_row = (first + offset as u32).min(last);
        let plane = output_row / tiling.columns();
        let frequency = output_row % tiling.columns();
        let opposite = (tiling.length.x - frequency) % tiling.length.x;
        let plane_start = (plane * tiling.row_pairs()) as usize * pitch;
        Start { own: plane_start + frequency as usize, opposite: plane_start + opposite as usize }
    });

    let values: &[Vec2] = bytemuck::cast_slice(rows.floats);
    columns.samples.fill(Vec2::ZERO);
    for pair in 0..tiling.row_pairs() as usize {
        let row = &values[pair * pitch..];
        for (column, start) in columns.samples.chunks_exact_mut(tiling.length.y as usize).zip(starts) {
            [column[2 * pair], column[2 * pair + 1]] = parted(row[start.own], row[start.opposite]);
        }
    }
}
