//! The centred transform of a complex field along one axis.

use entoptic_shaders as shaders;
use glam::{UVec2, Vec2, uvec2};

use super::Transform;
use super::cpu::CpuLines;
use crate::plan::{Access::Here, Canvas, Grid, Plan, Value};

/// The twin takes this many lines at a time, to use whole cache lines.
const BAND_LINES: u32 = 8;

choice! {
    /// The direction in which lines run.
    pub enum Axis {
        Across = "across",
        Down = "down",
    }
}

impl Axis {
    /// A place or a size, with what runs along the lines first.
    #[inline]
    fn along_first(self, p: UVec2) -> UVec2 {
        match self {
            Self::Across => p,
            Self::Down => uvec2(p.y, p.x),
        }
    }
}

/// Transforms each row or column, keeping energy. The origin lies at element `length / 2` before and after.
pub fn along(plan: &mut Plan, field: Value, axis: Axis) -> Value {
    let [length, count] = axis.along_first(field.size).to_array();
    // Columns lie side by side in memory, so that four of them fill a cache's smallest fetch.
    let interleaved = if axis == Axis::Down && count.is_multiple_of(4) { 4 } else { 1 };
    plan.per_pixel(shaders::FFT_LINES, field.size, 2)
        .reads(reads![field: Here])
        .transforms(uvec2(count, 1), Transform::forward(length, interleaved))
        .params(Params { axis })
        .twin(fft_lines)
}

params! {
    struct Params {
        axis: Axis,
    }
}

fn fft_lines(Params { axis }: Params, [field]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    let [length, count] = axis.along_first(field.size).to_array();
    let centred = |index: u32| if index < length / 2 { index + length / 2 } else { index - length / 2 };
    let scale = (length as f32).sqrt().recip();
    let mut spectra = vec![0.0; output.floats.len()];
    let mut lines = Canvas { floats: &mut spectra, size: uvec2(length, count), ..*output };
    lines.bands(
        BAND_LINES,
        || CpuLines::new(length, BAND_LINES),
        |lines, first, band| {
            for index in 0..length {
                for line in first..(first + BAND_LINES).min(count) {
                    let sample = (line - first) * length + centred(index);
                    lines.samples[sample as usize] = field.at(axis.along_first(uvec2(index, line)));
                }
            }
            lines.transform();
            band.copy_from_slice(&bytemuck::cast_slice(&lines.samples)[..band.len()]);
        },
    );
    let spectra: &[Vec2] = bytemuck::cast_slice(&spectra);
    output.fill(|p| {
        let [index, line] = axis.along_first(p).to_array();
        spectra[(line * length + centred(index)) as usize] * scale
    });
}
