//! Each pixel's codes in its longest frames that do not clip, and the luminance that they give.
//!
//! ```text
//! L = 0.694·Σ (100·Y/ISO) / Σ (t/N²)        Y: the linear value from 0 to 1
//! ```
//!
//! That sum weighs each frame by its exposure. With frames a stop apart, the longest four hold 94% of the weight, and the
//! shorter ones add mostly noise. So only four are kept, and memory does not grow with the bracket.

use glam::{UVec2, Vec3};
use image::Rgb32FImage;
use rayon::prelude::*;

use super::Response;
use super::clipping::Clipping;
use super::exposure::{Exposure, USUAL_ISO};
use super::frame::{Code, Frame};
use super::tally::Tally;
use crate::formats::zeroed;

pub const KEPT: usize = 4;
/// A frame's number is a byte, and zero stands for none.
pub const MOST_FRAMES: usize = u8::MAX as usize;
/// A light meter's constant of 12.5, over the 18% at which it puts what it meters, at ISO 100.
const METERS_RULE: f32 = 12.5 / 0.18 / USUAL_ISO;
/// From this share of the clipping code on, one stop more would reach white, or the flat end of a camera's curve.
const NEAR_WHITE: f32 = 0.78;
const PIXELS_PER_TASK: usize = 1 << 14;
/// About this many pixels of a large picture are enough for its tally.
const TALLIED_PIXELS: usize = 1 << 22;

pub struct Stack {
    size: UVec2,
    pub clipping: Clipping,
    /// How many frames have been added.
    frames: u8,
    /// For each pixel, the number from 1 of its first frame that counts.
    firsts: Vec<u8>,
    /// Its codes in that frame and in the next ones.
    layers: [Vec<[Code; 3]>; KEPT],
}

impl Stack {
    pub fn new(longest: &Frame) -> Result<Self, String> {
        let size = longest.size;
        let pixels = size.as_usizevec2().element_product();
        let layers = [zeroed(pixels)?, zeroed(pixels)?, zeroed(pixels)?, zeroed(pixels)?];
        Ok(Self { size, clipping: Clipping::of(longest), frames: 0, firsts: zeroed(pixels)?, layers })
    }

    /// From the longest frame to the shortest, which counts even where it clips.
    pub fn add(&mut self, frame: &Frame, is_shortest: bool) -> Result<(), String> {
        if frame.size != self.size {
            let [own, others] = [frame.size, self.size].map(|size| format!("{}×{}", size.x, size.y));
            return Err(format!("it is {own}, and the frames before it are {others}"));
        }
        self.frames += 1;
        let number = self.frames;
        let clipping = self.clipping;
        let near_white = clipping.lowered(NEAR_WHITE);
        let [a, b, c, d] = self.layers.each_mut().map(|layer| layer.par_chunks_mut(PIXELS_PER_TASK));
        let tasks = (self.firsts.par_chunks_mut(PIXELS_PER_TASK), a, b, c, d).into_par_iter().enumerate();
        tasks.for_each(|(task, (firsts, a, b, c, d))| {
            let mut layers = [a, b, c, d];
            for (place, first) in firsts.iter_mut().enumerate() {
                let codes = frame.codes(task * PIXELS_PER_TASK + place);
                // Where this frame is near white, the longer ones have clipped, even if JPEG's ringing has left them below it.
                if clipping.clips(codes) {
                    *first = if is_shortest { number } else { 0 };
                } else if *first == 0 || near_white.clips(codes) {
                    *first = number;
                }
                if let Some(layer) = layers.get_mut(usize::from(number - *first)) {
                    layer[place] = codes;
                }
            }
        });
        Ok(())
    }

    /// Those that clip in every frame.
    pub fn clipped_pixels(&self) -> u64 {
        self.layers[0].par_iter().filter(|&&codes| self.clipping.clips(codes)).count() as u64
    }

    pub fn tally(&self, exposures: &[Exposure]) -> Tally {
        let width = self.size.x as usize;
        let mut tally = Tally::new(exposures);
        for row in (0..self.size.y as usize).step_by(self.firsts.len().div_ceil(TALLIED_PIXELS)) {
            for pixel in row * width..(row + 1) * width {
                tally.add(usize::from(self.firsts[pixel] - 1), self.layers.each_ref().map(|layer| layer[pixel]));
            }
        }
        tally
    }

    /// In cd/m².
    pub fn into_luminance(self, exposures: &[Exposure], response: &Response) -> Rgb32FImage {
        let mut image = Rgb32FImage::new(self.size.x, self.size.y);
        let pixels = image.as_chunks_mut::<3>().0.par_iter_mut().enumerate().with_min_len(PIXELS_PER_TASK);
        pixels.for_each(|(pixel, rgb)| {
            let counted = &exposures[usize::from(self.firsts[pixel] - 1)..];
            let mut light = Vec3::ZERO;
            let mut opening_s = 0.0;
            for (layer, exposure) in self.layers.iter().zip(counted) {
                light += response.of_codes(layer[pixel]) * (USUAL_ISO / exposure.iso);
                opening_s += exposure.opening_s;
            }
            *rgb = (light * (METERS_RULE / opening_s)).to_array();
        });
        image
    }
}
