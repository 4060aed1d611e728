//! The luminance across an edge, and the steps in it.
//!
//! ```text
//!              ┌── strip ──┐
//!            ╱‾‾‾‾‾‾‾‾‾‾‾‾‾‾╲         a nosing has two steps, and each has a strip on either side
//!   ________╱ ramp           ╲______
//! ```
//!
//! A strip begins where its step's ramp ends, so a blurred edge keeps its contrast. It ends before the next step, so a
//! narrow nosing is not outvoted by the floor beyond it.

use std::ops::RangeInclusive;

use super::michelson_contrast;

/// A ramp ends where its slope has fallen to this share of its steepest.
const RAMP_END_SHARE: f64 = 0.05;
/// One that goes on for more offsets to a side is shading.
pub const LONGEST_RAMP: i32 = 32;
/// A strip ends where it has changed by this share of its step, or by that share of its own luminance if that is more.
const STRIP_END_SHARE: f64 = 0.25;
const NOISE_SHARE: f64 = 0.05;
/// A strip of fewer offsets, which is two pixels, may hold no pixel that is all its own.
const NARROWEST_STRIP: usize = 4;

/// The median along the edge, at each offset from `-half_width` to `half_width`.
pub struct Profile {
    pub luminances_cd_m2: Vec<Option<f64>>,
    pub half_width: i32,
}

pub struct Step {
    /// The last offset before its ramp, and the first after it.
    pub ends: [i32; 2],
    pub contrast: f64,
    /// If so, its ramp has no end, and only its steepest part is taken.
    pub is_shading: bool,
}

impl Step {
    pub fn middle(&self) -> f32 {
        (self.ends[0] + self.ends[1]) as f32 / 2.0
    }
}

impl Profile {
    fn at(&self, offset: i32) -> Option<f64> {
        *self.luminances_cd_m2.get(usize::try_from(self.half_width + offset).ok()?)?
    }

    /// Over one pixel.
    fn slope(&self, offset: i32) -> f64 {
        self.at(offset + 1).zip(self.at(offset - 1)).map_or(0.0, |(after, before)| after - before)
    }

    /// The steps that are steepest at one of these offsets, the steepest first. An even profile has steps of nothing.
    pub fn steps(&self, offsets: RangeInclusive<i32>) -> Vec<Step> {
        let mut offsets: Vec<i32> = offsets.collect();
        offsets.sort_by(|a, b| self.slope(*b).abs().total_cmp(&self.slope(*a).abs()));
        let mut steps: Vec<Step> = Vec::new();
        for offset in offsets {
            let step = self.step_around(offset);
            if steps.iter().all(|known| step.ends[1] <= known.ends[0] + 1 || step.ends[0] >= known.ends[1] - 1) {
                steps.push(step);
            }
        }
        steps
    }

    fn step_around(&self, steepest: i32) -> Step {
        let slope = self.slope(steepest);
        let end_towards = |side: i32| {
            let mut offsets = (1..=LONGEST_RAMP).map(|count| steepest + side * count);
            offsets.find(|&offset| self.slope(offset) * slope.signum() <= RAMP_END_SHARE * slope.abs())
        };
        let ramp = end_towards(-1).zip(end_towards(1));
        let ends = ramp.map_or([steepest - 2, steepest + 2], Into::into);
        let sides_cd_m2 = self.at(ends[0]).zip(self.at(ends[1]));
        Step { ends, contrast: sides_cd_m2.map_or(0.0, |(a, b)| michelson_contrast(a, b)), is_shading: ramp.is_none() }
    }

    /// The offsets of the strips before and after a step, each up to `width` wide.
    pub fn strips(&self, step: &Step, width: i32) -> Option<[RangeInclusive<i32>; 2]> {
        let [before, after] = step.ends;
        let rise_cd_m2 = (self.at(after)? - self.at(before)?).abs();
        let far_end = |start: i32, side: i32| {
            let own_cd_m2 = self.at(start)?;
            let tolerance_cd_m2 = (STRIP_END_SHARE * rise_cd_m2).max(NOISE_SHARE * own_cd_m2);
            let is_alike =
                |offset: &i32| self.at(*offset).is_some_and(|other| (other - own_cd_m2).abs() <= tolerance_cd_m2);
            (0..=width).map(|count| start + side * count).take_while(is_alike).last()
        };
        Some([far_end(before, -1)?..=before, after..=far_end(after, 1)?])
    }
}

pub fn is_narrow(strip: &RangeInclusive<i32>) -> bool {
    strip.clone().count() < NARROWEST_STRIP
}
