//! Redraws a picture in another projection, so that a lamp keeps its light.

use entoptic_science::colour::luminance_of;
use glam::{UVec2, Vec3, uvec2};
use rayon::prelude::*;

use crate::Projection;

/// A pixel whose samples differ by more than this ratio has an edge in it, and gets this many times as many along each side.
const EDGE_RATIO: f32 = 4.0;
const REFINEMENT: u32 = 8;

/// Each pixel is the mean of `light`, which takes a direction. It is sampled in `steps` along each side, which have to be
/// finer than the pixels behind `light`.
pub fn remapped(size: UVec2, projection: Projection, steps: u32, light: impl Fn(Vec3) -> Vec3 + Sync) -> Vec<f32> {
    let mean_at = |pixel: UVec2| {
        let grid = |count: u32| (0..count * count).map(move |index| uvec2(index % count, index / count).as_vec2());
        let light_at = |within| light(projection.direction((pixel.as_vec2() + within) / size.as_vec2()));
        let mut sum = Vec3::ZERO;
        let mut least = f32::MAX;
        let mut most = 0f32;
        // These reach the pixel's borders, so that they find a lamp that only just lies in it.
        for sample in grid(steps + 1).map(|step| light_at(step / steps as f32)) {
            sum += sample;
            least = least.min(luminance_of(sample));
            most = most.max(luminance_of(sample));
        }
        if most <= EDGE_RATIO * least {
            return sum / (steps + 1).pow(2) as f32;
        }
        let fine = REFINEMENT * steps;
        grid(fine).map(|step| light_at((step + 0.5) / fine as f32)).sum::<Vec3>() / fine.pow(2) as f32
    };
    let mut rgb = vec![0.0; 3 * size.as_usizevec2().element_product()];
    rgb.par_chunks_mut(3 * size.x as usize).enumerate().for_each(|(y, row)| {
        for (x, pixel) in (0..).zip(row.as_chunks_mut::<3>().0) {
            *pixel = mean_at(uvec2(x, y as u32)).to_array();
        }
    });
    rgb
}
