//! Redraws a picture in another projection, so that a lamp keeps its light.

use glam::{UVec2, Vec2, Vec3, uvec2};
use rayon::prelude::*;

use crate::Projection;

/// Each pixel is the mean of `samples` by `samples` values of `light`, which takes a direction.
pub fn remapped(size: UVec2, projection: Projection, samples: u32, light: impl Fn(Vec3) -> Vec3 + Sync) -> Vec<f32> {
    let mean_at = |pixel: UVec2| {
        let mut sum = Vec3::ZERO;
        for sample in 0..samples * samples {
            let within: Vec2 = (uvec2(sample % samples, sample / samples).as_vec2() + 0.5) / samples as f32;
            sum += light(projection.direction((pixel.as_vec2() + within) / size.as_vec2()));
        }
        sum / (samples * samples) as f32
    };
    let mut rgb = vec![0.0; 3 * size.as_usizevec2().element_product()];
    rgb.par_chunks_mut(3 * size.x as usize).enumerate().for_each(|(y, row)| {
        for (x, pixel) in (0..).zip(row.as_chunks_mut::<3>().0) {
            *pixel = mean_at(uvec2(x, y as u32)).to_array();
        }
    });
    rgb
}
