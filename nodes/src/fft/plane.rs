//! The centred transform of a complex field along one axis.

use entoptic_shaders as shaders;
use glam::{UVec2, uvec2};

use super::Line;
use super::cpu::CpuLines;
use crate::plan::{Access::Here, Canvas, Grid, Plan, Value};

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
    let line = Line::new(length);
    plan.per_pixel(shaders::FFT_LINES, field.size, 2)
        .reads(reads![field: Here])
        .preamble(&line.wgsl())
        .workgroups(uvec2(count, 1), line.threads)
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
    let sample_of = |p: UVec2| {
        let [index, line] = axis.along_first(p).to_array();
        let centred = (index + length / 2) % length;
        (line * length + centred) as usize
    };
    let mut lines = CpuLines::new(length, count);
    for y in 0..field.size.y {
        for x in 0..field.size.x {
            lines.samples[sample_of(uvec2(x, y))] = field.at(uvec2(x, y));
        }
    }
    lines.transform();
    let spectra = &lines.samples;
    let scale = (length as f32).sqrt().recip();
    output.fill(|p| spectra[sample_of(p)] * scale);
}
