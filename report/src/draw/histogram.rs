//! How a view's pixels are spread over luminance.

use entoptic_runtime::Image;
use entoptic_science::colour::luminance_of;
use glam::Vec3;
use rayon::prelude::*;

const BINS: usize = 160;
/// Pixels go to the threads in runs of this many.
const RUN_PIXELS: usize = 1 << 14;
/// False colour need not tell apart the darkest and the very brightest of the pixels.
const DARK_SHARE: f32 = 0.01;
const BRIGHT_SHARE: f32 = 0.9995;
const LEAST_DECADES: f32 = 2.0;

/// The share of pixels at each luminance, in tenths of a decade from 10⁻⁶ to 10¹⁰ cd/m². Black is not counted.
pub struct Histogram(pub Vec<f32>);

impl Histogram {
    pub const BINS_PER_DECADE: f32 = 10.0;
    const LOWEST_DECADE: f32 = -6.0;

    pub fn of(light: &Image) -> Self {
        let count_run = |run: &[f32]| {
            let mut counts = [0u32; BINS];
            let luminances = run.chunks_exact(3).map(|rgb| luminance_of(Vec3::from_slice(rgb)));
            for luminance in luminances.filter(|&luminance| luminance > 0.0) {
                let bin = (luminance.log10() - Self::LOWEST_DECADE) * Self::BINS_PER_DECADE;
                counts[(bin as usize).min(BINS - 1)] += 1;
            }
            counts
        };
        let runs = light.floats.par_chunks(3 * RUN_PIXELS).map(count_run);
        let counts = runs.reduce(|| [0; BINS], |a, b| std::array::from_fn(|bin| a[bin] + b[bin]));
        let pixels = (light.floats.len() / 3) as f32;
        Self(counts.iter().map(|&count| count as f32 / pixels).collect())
    }

    /// The logarithm of the luminance at which a bin starts.
    pub fn decade_of(bin: usize) -> f32 {
        Self::LOWEST_DECADE + bin as f32 / Self::BINS_PER_DECADE
    }

    /// The bin up to which this share of the pixels lies.
    fn bin_of(&self, share: f32) -> usize {
        let wanted = share * self.0.iter().sum::<f32>();
        let mut sum = 0.0;
        for (bin, part) in self.0.iter().enumerate() {
            sum += part;
            if sum >= wanted {
                return bin;
            }
        }
        BINS - 1
    }

    /// The whole decades, as logarithms, between which nearly all pixels lie.
    pub(super) fn decades(&self) -> [f32; 2] {
        let bottom = Self::decade_of(self.bin_of(DARK_SHARE)).floor();
        let top = Self::decade_of(self.bin_of(BRIGHT_SHARE) + 1).ceil();
        [bottom, top.max(bottom + LEAST_DECADES)]
    }
}
