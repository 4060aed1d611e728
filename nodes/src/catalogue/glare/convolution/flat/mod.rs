//! A layer that is convolved on the image plane, with the kernel laid out at the density of the line of sight.

mod blend;

use glam::BVec2;

use super::{Cover, taps};
use crate::catalogue::prelude::*;
use crate::fft::{Convolver, Reach, Tiling};

/// How many ever smaller sizes are tried before a kernel counts as too large.
const ATTEMPTS: u32 = 64;
/// The region starts on a whole pixel and the gaze does not, so it has one more on each side.
const WINDOW_SLACK_PIXELS: u32 = 2;

/// A convolution of the picture at one size.
#[derive(Clone, Copy)]
pub(super) struct Layer {
    convolver: Convolver,
    /// The width of a pixel in the kernel's elements.
    elements_per_pixel: Vec2,
    /// The window's width in pixels.
    window: Option<Vec2>,
}

impl Layer {
    /// The layer of `size`, or of the first smaller size whose transforms fit a device.
    pub fn new(size: UVec2, projection: Projection, kernel: Signal, cover: Cover) -> Lowered<Self> {
        let degrees_per_element = kernel.degrees_per_element()?;
        // Pixels much finer than the kernel's own would add work and no detail.
        let pixels_per_element = projection.pixels_per_degree(size).min_element() * degrees_per_element;
        let least_factor = (pixels_per_element as u32).max(1);
        for factor in least_factor..least_factor + ATTEMPTS {
            let picture = (size + factor - 1) / factor;
            if let Some(layer) = Self::fitting(picture, projection, kernel.size(), degrees_per_element, cover) {
                return Ok(layer);
            }
        }
        Err("has too large a kernel".into())
    }

    fn fitting(
        picture: UVec2,
        projection: Projection,
        kernel_size: UVec2,
        degrees_per_element: f32,
        cover: Cover,
    ) -> Option<Self> {
        let density = projection.pixels_per_degree(picture);
        let elements_per_pixel = (density * degrees_per_element).recip();
        let kernel_radius = (kernel_size / 2).as_vec2() / elements_per_pixel;
        let radius = kernel_radius.ceil().as_uvec2().min(picture - 1);

        let window = cover.width_deg().map(|width_deg| density * width_deg);
        let region = window.map_or(picture, |width| (width.ceil().as_uvec2() + WINDOW_SLACK_PIXELS).min(picture));

        let reach = Reach { picture, region, radius, wraps: projection.wraps() };
        let has_neighbours = region.cmplt(picture) | BVec2::new(reach.wraps, false);
        let tiling = Tiling::new(region, radius, has_neighbours, 3)?;
        Some(Self { convolver: Convolver { reach, tiling }, elements_per_pixel, window })
    }

    /// `light` with this layer's glare, fading to `outside` beyond its window.
    pub fn lower(self, plan: &mut Plan, node: &super::Convolution, outside: Value, gaze: Value) -> Lowered<Value> {
        let super::Convolution { light, kernel, strength, .. } = *node;
        let flank = if self.is_coarser_than(light.value) {
            taps::Flank::resampled(kernel.falloff.unwrap_or(taps::DIFFRACTION_FALLOFF), 0.0)
        } else {
            taps::Flank::AsItIs
        };
        let taps = taps::on_layer(plan, kernel.value, self.convolver.reach.radius, self.elements_per_pixel, flank);
        let sums = taps::summed(plan, taps);
        let spectrum = self.convolver.spectrum(plan, taps);
        let source = plan.reduced(light.value, self.size());
        let gained = self.convolver.convolve(plan, source, spectrum, gaze, Some(sums));
        let blend = blend::Blend { light: light.value, outside, gained, sums, gaze, strength, falloff: kernel.falloff };
        Ok(blend.lower(plan, self, light.projections()?))
    }

    fn size(&self) -> UVec2 {
        self.convolver.reach.picture
    }

    fn has_window(&self) -> bool {
        self.window.is_some()
    }

    fn is_coarser_than(&self, light: Value) -> bool {
        self.size() != light.size
    }
}
