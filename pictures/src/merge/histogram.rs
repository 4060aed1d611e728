//! How many of a frame's pixels have each code.

use rayon::prelude::*;

use super::frame::{Code, Frame};

const BINS_OF_BYTES: usize = 256;
const BINS_OF_WORDS: usize = 1024;

pub struct Histogram {
    /// For each bin, the pixels in each channel.
    counts: Vec<[u32; 3]>,
}

impl Histogram {
    /// Counts one of every `row_step` rows.
    pub fn of(frame: &Frame, row_step: usize) -> Self {
        let bins = if frame.has_bytes() { BINS_OF_BYTES } else { BINS_OF_WORDS };
        let width = frame.size.x as usize;
        let count = |mut counts: Vec<[u32; 3]>, row: usize| {
            for pixel in row * width..(row + 1) * width {
                for (channel, code) in frame.codes(pixel).into_iter().enumerate() {
                    counts[(usize::from(code) * bins) >> Code::BITS][channel] += 1;
                }
            }
            counts
        };
        let rows = (0..frame.size.y as usize).into_par_iter().step_by(row_step).with_min_len(64);
        let parts: Vec<_> = rows.fold(|| vec![[0; 3]; bins], count).collect();
        let sum = |bin: usize| [0, 1, 2].map(|channel| parts.iter().map(|counts| counts[bin][channel]).sum());
        Self { counts: (0..bins).map(sum).collect() }
    }

    pub fn counts(&self, channel: usize) -> Vec<u32> {
        self.counts.iter().map(|counts| counts[channel]).collect()
    }

    /// The code from 0 to 1 at a position that is counted in bins. A byte's code lies in the middle of its bin.
    pub fn code_at(&self, position: f64) -> f64 {
        match self.counts.len() {
            BINS_OF_BYTES => ((position - 0.5) / (BINS_OF_BYTES - 1) as f64).clamp(0.0, 1.0),
            bins => position / bins as f64,
        }
    }

    /// For each edge of a bin, the pixels below it.
    pub fn ranks(&self, channel: usize) -> Vec<f64> {
        let mut ranks = vec![0.0];
        for (bin, counts) in self.counts.iter().enumerate() {
            ranks.push(ranks[bin] + f64::from(counts[channel]));
        }
        ranks
    }

    /// The code that so many pixels lie below. `ranks` is that of their channel.
    pub fn quantile(&self, ranks: &[f64], rank: f64) -> f64 {
        let bin = ranks.partition_point(|&below| below <= rank).clamp(1, self.counts.len()) - 1;
        self.code_at(bin as f64 + (rank - ranks[bin]) / (ranks[bin + 1] - ranks[bin]).max(1.0))
    }
}
