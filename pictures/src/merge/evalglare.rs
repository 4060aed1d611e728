//! Gives a merged fisheye the form that evalglare takes.

use glam::{UVec2, Vec3};
use image::Rgb32FImage;

use super::Merged;
use crate::remap::remapped;
use crate::{Projection, ProjectionKind};

/// evalglare's manual advises no more pixels a side.
const MOST_SIDE: u32 = 1200;
const WIDTH_DEG: f32 = 180.0;
/// So many samples span each pixel of the camera, so that a small lamp neither gains nor loses light.
const SAMPLES_PER_PIXEL: u32 = 3;

impl Merged {
    /// Makes it an angular fisheye of 180°, since Radiance knows no equisolid one, and reduces a large one.
    pub fn fit_for_evalglare(&mut self) -> Result<(), String> {
        let is_wide = |own: &Projection| own.kind().is_round() && own.field_of_view_deg()[0].round() >= WIDTH_DEG;
        let own = self.projection.filter(is_wide).ok_or("evalglare needs a fisheye of 180° or more")?;
        let own_size = UVec2::from(self.pixels.dimensions());
        let side = own_size.min_element().min(MOST_SIDE);
        let angular = Projection::new(ProjectionKind::Fisheye, WIDTH_DEG, WIDTH_DEG);
        let light = |direction: Vec3| {
            let pixel = (own.locate(direction) * own_size.as_vec2()).as_uvec2().min(own_size - 1);
            if direction.z > 0.0 { self.pixels[(pixel.x, pixel.y)].0.into() } else { Vec3::ZERO }
        };
        let samples = (SAMPLES_PER_PIXEL * own_size.x).div_ceil(side);
        let rgb = angular.map(|angular| remapped(UVec2::splat(side), angular, samples, light));
        self.pixels = rgb.and_then(|rgb| Rgb32FImage::from_raw(side, side, rgb)).ok_or("it cannot be redrawn")?;
        self.projection = angular;
        self.evidence.push(format!("Redrawn: as an angular fisheye of {WIDTH_DEG}° and {side} pixels, for evalglare"));
        Ok(())
    }
}
