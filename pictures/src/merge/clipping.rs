//! Finds the codes at which a bracket clips.
//!
//! That is not always the highest code: a raw converter may leave headroom, and some cameras' white is a little grey.
//! Whatever clips in any frame clips in the longest, so it is looked for there. If nothing does, that frame's brightest
//! pixels are only taken from the shorter frames.

use glam::Vec3;
use rayon::prelude::*;

use super::frame::{Code, Frame};

/// From this share of white on, a camera's curve is too flat to read.
pub const CLIPPED: f32 = 0.98;
const CODES_PER_BIN: usize = 64;
const BINS: usize = (Code::MAX as usize + 1) / CODES_PER_BIN;
/// JPEG's ringing may pass white by this share.
const OVERSHOOT: f32 = 0.1;
/// White has at least this share of the pixels of the fullest bin near it. The ringing has fewer.
const PLATEAU_SHARE: f32 = 0.1;
/// A channel that stays below this share of another one's white is merely dark.
const LEAST_WHITE_SHARE: f32 = 0.4;

/// The lowest code that counts as clipped, in each channel.
#[derive(Clone, Copy)]
pub struct Clipping([Code; 3]);

impl Clipping {
    pub fn of(longest: &Frame) -> Self {
        let rows = (0..longest.size.y as usize).into_par_iter().with_min_len(64);
        let width = longest.size.x as usize;
        let count = |mut counts: Vec<[u32; 3]>, row: usize| {
            for codes in (row * width..(row + 1) * width).map(|pixel| longest.codes(pixel)) {
                (0..3).for_each(|channel| counts[usize::from(codes[channel]) / CODES_PER_BIN][channel] += 1);
            }
            counts
        };
        let parts: Vec<_> = rows.fold(|| vec![[0; 3]; BINS], count).collect();
        let whites = Vec3::from([0, 1, 2].map(|channel| {
            white(&(0..BINS).map(|bin| parts.iter().map(|counts| counts[bin][channel]).sum()).collect::<Vec<u32>>())
        }));
        let brightest = whites.max_element();
        let whites = whites.map(|white| if white < LEAST_WHITE_SHARE * brightest { brightest } else { white });
        Self((whites * CLIPPED).to_array().map(|code| code as Code))
    }

    #[inline(always)]
    pub fn clips(self, codes: [Code; 3]) -> bool {
        (codes[0] >= self.0[0]) | (codes[1] >= self.0[1]) | (codes[2] >= self.0[2])
    }

    /// Codes from 0 to 1, with the clipped ones at 1.
    pub fn marked(self, codes: Vec3) -> Vec3 {
        Vec3::select((codes * f32::from(Code::MAX)).cmpge(self.0.map(f32::from).into()), Vec3::ONE, codes)
    }
}

/// The highest code of the plateau at the top of a histogram.
fn white(counts: &[u32]) -> f32 {
    let highest = counts.iter().rposition(|&count| count > 0).unwrap_or(0);
    let near_top = &counts[(highest as f32 * (1.0 - OVERSHOOT)) as usize..];
    let fullest = near_top.iter().copied().max().unwrap_or(0);
    let bin = counts.iter().rposition(|&count| count as f32 >= PLATEAU_SHARE * fullest as f32).unwrap_or(highest);
    ((bin + 1) * CODES_PER_BIN - 1) as f32
}
