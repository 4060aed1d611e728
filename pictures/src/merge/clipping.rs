//! Finds the codes at which a bracket clips.
//!
//! That is not always the highest code: a raw converter may leave headroom, and some cameras' white is a little grey.
//! Whatever clips in any frame clips in the longest, so it is looked for there. If nothing does, that frame's brightest
//! pixels are only taken from the shorter frames.

use glam::Vec3;

use super::frame::{Code, Frame};
use super::histogram::Histogram;

/// From this share of white on, a camera's curve is too flat to read.
pub const CLIPPED: f32 = 0.98;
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
        let histogram = Histogram::of(longest, 1);
        let whites = Vec3::from([0, 1, 2].map(|channel| white(&histogram, channel) * f32::from(Code::MAX)));
        let brightest = whites.max_element();
        let whites = whites.map(|white| if white < LEAST_WHITE_SHARE * brightest { brightest } else { white });
        Self((whites * CLIPPED).to_array().map(|code| code as Code))
    }

    pub fn lowered(self, share: f32) -> Self {
        Self(self.0.map(|code| (f32::from(code) * share) as Code))
    }

    /// From 0 to 1.
    pub fn code(self, channel: usize) -> f64 {
        f64::from(self.0[channel]) / f64::from(Code::MAX)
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
fn white(histogram: &Histogram, channel: usize) -> f32 {
    let counts = histogram.counts(channel);
    let highest = counts.iter().rposition(|&count| count > 0).unwrap_or(0);
    let near_top = &counts[(highest as f32 * (1.0 - OVERSHOOT)) as usize..];
    let fullest = near_top.iter().copied().max().unwrap_or(0);
    let bin = counts.iter().rposition(|&count| count as f32 >= PLATEAU_SHARE * fullest as f32).unwrap_or(highest);
    histogram.code_at((bin + 1) as f64) as f32
}
