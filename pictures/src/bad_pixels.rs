//! Finds the pixels whose light is not known, and keeps bad values from spreading.

use std::collections::BTreeSet;
use std::sync::Arc;

use entoptic_science::colour::luminance_of;
use glam::Vec3;
use rayon::prelude::*;

use crate::{Diagnostic, StereoLayout};

/// The largest half float. A half that overflows is infinite, or is held at this.
const LARGEST_HALF: f32 = 65504.0;
/// Pixels go to the threads in runs of this many.
const RUN_PIXELS: usize = 1 << 14;
/// A picture that ends at exactly 1 was clipped for display if it has at least this many levels below that. With
/// fewer it is a test pattern.
const LEAST_LEVELS: usize = 32;
const LEVEL_SAMPLES: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BadPixel {
    None,
    /// NaN, or negative infinity. It becomes black.
    Unknown,
    /// It becomes as bright as it must at least have been.
    Overflowed,
    Clamped,
}

/// Each pixel's flaw, and none at all for a sound picture.
#[derive(Clone, Debug, Default)]
pub struct BadPixels {
    pixels: Arc<[BadPixel]>,
    /// Where the clamped pixels stop.
    ceiling: f32,
}

/// Whether a file's values are what a renderer computed, and so may have been clipped on their way.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Depth {
    Floats,
    #[default]
    Other,
}

impl BadPixels {
    /// Leaves every value finite.
    pub fn mend(rgb: &mut [f32], depth: Depth) -> Self {
        // Floats that are not negative have the order of their bits, and whole numbers are compared side by side.
        let survey = |run: &[f32]| {
            let finite_bits = |value: &f32| if value.is_finite() { value.to_bits().cast_signed() } else { 0 };
            let greatest = f32::from_bits(run.iter().map(finite_bits).fold(0, i32::max).cast_unsigned());
            (greatest, run.iter().fold(true, |all, value| all & value.is_finite()))
        };
        let runs = rgb.par_chunks(3 * RUN_PIXELS).map(survey);
        let (greatest, is_finite) = runs.reduce(|| (0.0, true), |a, b| (a.0.max(b.0), a.1 && b.1));
        let is_clamped =
            depth == Depth::Floats && (greatest == LARGEST_HALF || greatest == 1.0 && has_many_levels(rgb));
        if is_finite && !is_clamped {
            return Self::default();
        }
        let stand_in = greatest.max(LARGEST_HALF);
        let mend_pixel = |pixel: &mut [f32]| {
            if pixel.iter().any(|value| value.is_nan() || *value == f32::NEG_INFINITY) {
                pixel.fill(0.0);
                BadPixel::Unknown
            } else if pixel.contains(&f32::INFINITY) {
                pixel.iter_mut().for_each(|value| *value = value.min(stand_in));
                BadPixel::Overflowed
            } else if is_clamped && pixel.contains(&greatest) {
                BadPixel::Clamped
            } else {
                BadPixel::None
            }
        };
        Self { pixels: rgb.par_chunks_exact_mut(3).map(mend_pixel).collect::<Vec<_>>().into(), ceiling: greatest }
    }

    #[inline]
    pub fn at(&self, index: usize) -> BadPixel {
        self.pixels.get(index).copied().unwrap_or(BadPixel::None)
    }

    /// The part that belongs to one eye of a picture of that size.
    pub fn of_eye(&self, layout: StereoLayout, size: [u32; 2], eye: usize) -> Self {
        Self { pixels: layout.eye_of(&self.pixels, size, eye).into(), ceiling: self.ceiling }
    }

    fn count(&self, bad_pixel: BadPixel) -> u64 {
        self.pixels.iter().filter(|&&own| own == bad_pixel).count() as u64
    }

    pub fn nonfinite_pixels(&self) -> u64 {
        self.count(BadPixel::Unknown) + self.count(BadPixel::Overflowed)
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let found = |bad_pixel: BadPixel| Some(self.count(bad_pixel)).filter(|&count| count > 0);
        let clamped = found(BadPixel::Clamped).map(|count| Diagnostic::ClampedPixels { count, ceiling: self.ceiling });
        let all = [
            found(BadPixel::Unknown).map(Diagnostic::UnknownPixels),
            found(BadPixel::Overflowed).map(Diagnostic::OverflowedPixels),
        ];
        all.into_iter().chain([clamped]).flatten().collect()
    }
}

impl BadPixel {
    /// The flaw that a notice tells of.
    pub fn of(diagnostic: &Diagnostic) -> Self {
        match diagnostic {
            Diagnostic::UnknownPixels(_) => Self::Unknown,
            Diagnostic::OverflowedPixels(_) => Self::Overflowed,
            Diagnostic::ClampedPixels { .. } => Self::Clamped,
            _ => Self::None,
        }
    }
}

fn has_many_levels(rgb: &[f32]) -> bool {
    let samples = rgb.iter().step_by(rgb.len().div_ceil(LEVEL_SAMPLES).max(1));
    samples.map(|value| value.to_bits()).collect::<BTreeSet<_>>().len() > LEAST_LEVELS
}

/// Moves each colour outside Rec. 709 towards the grey of its luminance until it is inside. Gives how many there were.
pub fn bring_into_gamut(rgb: &mut [f32]) -> u64 {
    let are_inside = |values: &[f32]| values.iter().fold(true, |all, &value| all & (value >= 0.0) & value.is_finite());
    let mend_run = |run: &mut [f32]| {
        if are_inside(run) {
            return 0;
        }
        let mut count = 0;
        for pixel in run.chunks_exact_mut(3).filter(|pixel| !are_inside(pixel)) {
            // A change of primaries can take the very largest floats past their range.
            let colour = Vec3::from_slice(pixel).min(Vec3::MAX);
            let luminance = luminance_of(colour);
            let lowest = colour.min_element().min(0.0);
            let inside = Vec3::splat(luminance).lerp(colour, luminance / (luminance - lowest)).max(Vec3::ZERO);
            if luminance > 0.0 && inside.is_finite() { inside } else { Vec3::ZERO }.write_to_slice(pixel);
            count += 1;
        }
        count
    };
    rgb.par_chunks_mut(3 * RUN_PIXELS).map(mend_run).sum()
}
