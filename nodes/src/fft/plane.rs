//! The centred transform of a complex field along one axis.

use entoptic_shaders as shaders;
use glam::{UVec2, Vec2, uvec2};

use super::{CpuLine, Line};
use crate::plan::{Access::Here, Plan, Value};

/// Transforms each row (`axis` 0) or column (1), keeping energy. The origin lies at element
/// `length / 2` before and after.
pub fn along(plan: &mut Plan, field: Value, axis: usize) -> Value {
    let line = Line::new(field.size[axis]);
    let length = line.length as usize;
    plan.per_pixel(shaders::FFT_LINES, field.size, 2)
        .reads(reads![field: Here])
        .preamble(&line.wgsl())
        .constant("IS_ACROSS", axis == 0)
        .workgroups(uvec2(field.size[1 - axis], 1), line.threads)
        .twin(move |[field], output| {
            let mut lines = CpuLine::new(line.length, field.size[1 - axis] as usize);
            let centred = |p: UVec2| p[1 - axis] as usize * length + (p[axis] as usize + length / 2) % length;
            for p in (0..field.size.y).flat_map(|y| (0..field.size.x).map(move |x| uvec2(x, y))) {
                lines.samples[centred(p)] = field.at::<Vec2>(p);
            }
            lines.transform();
            let spectra = &lines.samples;
            let scale = (length as f32).sqrt().recip();
            output.fill(|p| spectra[centred(p)] * scale);
        })
}
