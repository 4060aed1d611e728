//! Prepares a panorama for a view that takes in a pole.
//!
//! Its pixels there are slivers, far thinner than the gaps between a view's samples, which would hit or miss a small lamp.

use std::f32::consts::PI;
use std::sync::Arc;

use entoptic_pictures::Picture;
use glam::{DVec3, Vec3};
use rayon::prelude::*;

/// Light is spread along a row over about this angle, in the heights of a pixel. That is too little to be seen as blur.
const SPREAD_PIXELS: f32 = 0.7;

/// Each row keeps its light.
pub(super) fn widened(panorama: &Picture) -> Arc<Vec<f32>> {
    let [width, height] = panorama.size.map(|side| side as usize);
    let mut rgb = Vec::clone(&panorama.rgb);
    rgb.par_chunks_exact_mut(3 * width).enumerate().for_each(|(y, row)| {
        let latitude_cosine = ((y as f32 + 0.5) / height as f32 * PI).sin();
        let reach = ((SPREAD_PIXELS / latitude_cosine / 2.0) as usize).min((width - 1) / 2);
        if reach > 0 {
            average_around(row.as_chunks_mut().0, reach);
        }
    });
    rgb.into()
}

/// Gives each pixel the mean of those within `reach` of it, across the seam too.
fn average_around(row: &mut [[f32; 3]], reach: usize) {
    let width = row.len();
    let span = 2 * reach + 1;
    let mut sums = vec![DVec3::ZERO];
    for x in 0..width + span {
        sums.push(sums[x] + Vec3::from(row[(x + width - reach) % width]).as_dvec3());
    }
    for (x, pixel) in row.iter_mut().enumerate() {
        *pixel = ((sums[x + span] - sums[x]) / span as f64).as_vec3().into();
    }
}
