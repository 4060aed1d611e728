//! Some of a picture's pixels, and the statistics of their luminance by solid angle.

use entoptic_pictures::Picture;
use glam::UVec2;
use rayon::prelude::*;

#[derive(Clone, Copy)]
pub struct Part {
    pub pixel: UVec2,
    /// How much of the pixel is covered, from 0 to 1.
    pub share: f32,
    pub luminance_cd_m2: f64,
    /// The solid angle of that share.
    pub solid_angle_sr: f64,
}

pub struct Patch {
    /// The darkest first. Each shows some of the scene.
    parts: Vec<Part>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Luminances {
    pub mean_cd_m2: f64,
    pub minimum_cd_m2: f64,
    pub maximum_cd_m2: f64,
    /// The luminance at each of [`Luminances::PERCENTS`].
    pub percentiles_cd_m2: [f64; 3],
    /// How many pixels it touches.
    pixels: usize,
}

impl Luminances {
    pub const PERCENTS: [u8; 3] = [5, 50, 95];

    /// U₀, the minimum over the mean. `None` if all is black, or if it is one pixel, which is always uniform.
    pub fn uniformity(&self) -> Option<f64> {
        (self.mean_cd_m2 > 0.0 && self.pixels > 1).then(|| self.minimum_cd_m2 / self.mean_cd_m2)
    }
}

impl Patch {
    /// Each pixel comes with its share.
    pub(super) fn new(picture: &Picture, shares: Vec<(UVec2, f32)>) -> Self {
        let part = |(pixel, share): (UVec2, f32)| Part {
            pixel,
            share,
            luminance_cd_m2: picture.luminance_cd_m2(pixel),
            solid_angle_sr: picture.solid_angle_sr(pixel) * f64::from(share),
        };
        let field = picture.field();
        let shows_scene = |part: &Part| part.solid_angle_sr > 0.0 && field.holds(part.pixel);
        let mut parts: Vec<Part> = shares.into_par_iter().map(part).filter(shows_scene).collect();
        parts.par_sort_by(|a, b| a.luminance_cd_m2.total_cmp(&b.luminance_cd_m2));
        Self { parts }
    }

    pub(super) fn of_whole_pixels(picture: &Picture, pixels: impl Iterator<Item = UVec2>) -> Self {
        Self::new(picture, pixels.map(|pixel| (pixel, 1.0)).collect())
    }

    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    pub fn solid_angle_sr(&self) -> f64 {
        self.parts.iter().map(|part| part.solid_angle_sr).sum()
    }

    /// The luminance of what it covers, where the rest of each pixel shows that background. A pixel is a mixture of the two,
    /// and says the less of the patch, the less of it is covered. This is the least-squares answer.
    pub fn unmixed_cd_m2(&self, background_cd_m2: f64) -> f64 {
        let excess: f64 =
            self.parts.iter().map(|part| (part.luminance_cd_m2 - background_cd_m2) * part.solid_angle_sr).sum();
        let weight: f64 = self.parts.iter().map(|part| f64::from(part.share) * part.solid_angle_sr).sum();
        (background_cd_m2 + excess / weight).max(0.0)
    }

    /// Leaves out the pixels that are brighter than this.
    pub fn up_to(mut self, brightest_cd_m2: f64) -> Self {
        self.parts.retain(|part| part.luminance_cd_m2 <= brightest_cd_m2);
        self
    }

    /// What so many per cent of it do not exceed. `None` if it is empty.
    pub fn percentile_cd_m2(&self, percent: u8) -> Option<f64> {
        let mut left_sr = self.solid_angle_sr() * f64::from(percent) / 100.0;
        for part in &self.parts {
            left_sr -= part.solid_angle_sr;
            if left_sr <= 0.0 {
                return Some(part.luminance_cd_m2);
            }
        }
        Some(self.parts.last()?.luminance_cd_m2)
    }

    /// `None` if it is empty.
    pub fn luminances(&self) -> Option<Luminances> {
        let light: f64 = self.parts.iter().map(|part| part.luminance_cd_m2 * part.solid_angle_sr).sum();
        let [low, middle, high] = Luminances::PERCENTS.map(|percent| self.percentile_cd_m2(percent));
        Some(Luminances {
            mean_cd_m2: light / self.solid_angle_sr(),
            minimum_cd_m2: self.parts.first()?.luminance_cd_m2,
            maximum_cd_m2: self.parts.last()?.luminance_cd_m2,
            percentiles_cd_m2: [low?, middle?, high?],
            pixels: self.parts.len(),
        })
    }
}
