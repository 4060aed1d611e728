//! Changes of resolution that several nodes share.

use entoptic_shaders as shaders;
use glam::{UVec2, Vec3};

use super::Access::Anywhere;
use super::{Canvas, Domain, Grid, Plan, Shared, Signal, Value};
use crate::Projection;

/// The density that is enough for metering, the wide veil and glare far from the gaze.
const COARSE_PIXELS_PER_DEGREE: f32 = 2.5;
/// Keeps a narrow picture from shrinking to a few pixels.
const COARSE_MIN_SIDE: u32 = 128;
/// Bounds the work of one thread; a greater reduction takes several steps.
const MAX_FACTOR: u32 = 16;

/// How a reduction shares out each pixel's light. Either way all of it is kept.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Filter {
    /// Between the nearest cells, so that a moving lamp moves smoothly.
    Tent,
    /// By area, which is sharper.
    Box,
}

impl Plan {
    /// The size at which a picture is coarse.
    pub(crate) fn coarse_size(size: UVec2, projection: Projection) -> UVec2 {
        let wanted = (projection.pixels_per_degree(size) / COARSE_PIXELS_PER_DEGREE).round().as_uvec2();
        let factor = wanted.min(size / COARSE_MIN_SIDE).max(UVec2::ONE);
        UVec2::new(size.x.div_ceil(factor.x), size.y.div_ceil(factor.y))
    }

    /// Scene light at a smaller size, computed once for all who ask.
    pub(crate) fn reduced(&mut self, light: Value, size: UVec2) -> Value {
        self.once(Shared::Reduced(light, size), |plan| plan.rescale(light, size, Filter::Tent))
    }

    /// Scene light at any other size.
    pub(crate) fn resized(&mut self, light: Value, size: UVec2) -> Value {
        self.rescale(light, size, Filter::Box)
    }

    fn rescale(&mut self, mut light: Value, size: UVec2, filter: Filter) -> Value {
        while light.size != size {
            let next = size.max((light.size + MAX_FACTOR - 1) / MAX_FACTOR);
            light = (self.per_pixel(shaders::RESCALE, next, 3).reads(reads![light: Anywhere]))
                .constant("IS_TENT", filter == Filter::Tent)
                .twin(move |[light], output| rescale(light, output, filter));
        }
        light
    }

    /// Brings signals onto the same places. A single value fits anywhere, and a coarse picture is
    /// enlarged to a finer one of the same view. The first item has the places that they share.
    pub(crate) fn aligned<const N: usize>(&mut self, signals: [Signal; N]) -> Result<(Signal, [Signal; N]), String> {
        let rank = |signal: &Signal| (signal.domain != Domain::Single, signal.size().as_u64vec2().element_product());
        let finest = signals.into_iter().max_by_key(rank).ok_or("has nothing to combine")?;
        let mut aligned = signals;
        for signal in aligned.iter_mut().filter(|signal| signal.domain != Domain::Single) {
            let is_picture = matches!(signal.domain, Domain::Picture(_));
            if signal.domain != finest.domain || (signal.size() != finest.size() && !is_picture) {
                return Err(format!("cannot combine {} with {}", finest.describe(), signal.describe()));
            }
            if signal.size() != finest.size() {
                signal.value = self.enlarged(signal.value, finest.size());
            }
        }
        Ok((finest, aligned))
    }

    fn enlarged(&mut self, coarse: Value, size: UVec2) -> Value {
        self.per_pixel(shaders::ENLARGE, size, coarse.channels).reads(reads![coarse: Anywhere]).twin(
            |[coarse], output| match coarse.channels {
                3 => output.fill_with_enlarged(coarse, |_, rgb: Vec3| rgb),
                _ => output.fill_with_enlarged(coarse, |_, value: f32| value),
            },
        )
    }
}

/// The first input pixel that counts towards `cell`, and the weights from there on, which sum to 1.
fn weights(cell: u32, inputs: u32, cells: u32, filter: Filter) -> (usize, Vec<f32>) {
    let ratio = inputs as f32 / cells as f32;
    let centre = cell as f32 + 0.5;
    let reach = if filter == Filter::Tent { 1.0 } else { 0.5 };
    let first = ((centre - reach) * ratio) as u32;
    let end = (((centre + reach) * ratio).ceil() as u32).min(inputs);
    let weight = |x: f32| match filter {
        Filter::Tent => 1.0 - (((x + 0.5) / ratio).clamp(0.5, cells as f32 - 0.5) - centre).abs(),
        Filter::Box => (x + 1.0).min((centre + 0.5) * ratio) - x.max((centre - 0.5) * ratio),
    };
    let weights: Vec<f32> = (first..end).map(|x| weight(x as f32).max(0.0)).collect();
    let total: f32 = weights.iter().sum();
    (first as usize, weights.into_iter().map(|weight| weight / total).collect())
}

fn rescale(light: Grid<'_>, output: &mut Canvas<'_>, filter: Filter) {
    let size = output.size;
    let across: Vec<_> = (0..size.x).map(|x| weights(x, light.size.x, size.x, filter)).collect();
    output.bands(1, Vec::new, |line: &mut Vec<f32>, y, row| {
        line.clear();
        line.resize(light.size.x as usize * 3, 0.0);
        let (top, down) = weights(y, light.size.y, size.y, filter);
        for (source_y, weight) in (top as u32..).zip(down) {
            line.iter_mut().zip(light.row(source_y)).for_each(|(sum, value)| *sum += weight * value);
        }
        for (cell, (left, weights)) in row.chunks_exact_mut(3).zip(&across) {
            let terms =
                line[left * 3..].chunks_exact(3).zip(weights).map(|(rgb, &weight)| Vec3::from_slice(rgb) * weight);
            terms.sum::<Vec3>().write_to_slice(cell);
        }
    });
}
