//! The eye's time, kept as where it has looked since time zero.
//!
//! The eye's state is not kept. It follows from this past, so the same moment can be made again at another size, for a
//! side that joins late, or from a file.

use crate::Look;
use crate::target::Arrival;

/// Bounds the work of living through the past again.
const MAX_GLANCES: usize = 64;
/// The past is replayed in steps of a cone's time constant, until there would be more than [`MAX_STEPS`] of them.
const STEP_S: f64 = 0.1;
const MAX_STEPS: f64 = 40.0;
/// In a moving picture, a step lasts at most this share of how long ago it was.
const STEP_PER_AGE: f64 = 0.1;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Clock {
    /// The adaptation at time zero. With `None`, the eye is fully adapted to where it looks then.
    pub adapted_to_cd_m2: Option<f32>,
    /// Where the eye has looked, in order of time.
    pub past: Vec<Glance>,
}

/// A look that lasted from the end of the one before.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Glance {
    pub until_s: f64,
    pub look: Look,
}

impl Clock {
    pub const ADAPTATION_RANGE_CD_M2: [f32; 2] = [0.0, 1e12];

    /// Places to come from, each with a typical adaptation in cd/m².
    pub const PLACES: [(&str, f32); 5] =
        [("daylight", 3000.0), ("a lit room", 100.0), ("a dim room", 10.0), ("a lit street", 1.0), ("moonlight", 0.01)];

    pub fn starting(adapted_to_cd_m2: Option<f32>) -> Self {
        Self { adapted_to_cd_m2, past: Vec::new() }
    }

    pub fn time_s(&self) -> f64 {
        self.past.last().map_or(0.0, |glance| glance.until_s)
    }

    /// `None` for an eye that starts fully adapted.
    pub fn arrival(&self) -> Option<Arrival> {
        self.adapted_to_cd_m2.map(|from_cd_m2| Arrival { from_cd_m2: from_cd_m2.into(), since_s: self.time_s() })
    }

    /// The adaptation at time zero, with the name of its place if it has one.
    pub fn origin_in_words(&self) -> Option<String> {
        let level = self.adapted_to_cd_m2?;
        let place = Self::PLACES.into_iter().find(|&(_, typical)| typical == level);
        let level = format!("{} cd/m²", entoptic_science::text::short_number(level));
        Some(place.map_or(level.clone(), |(name, _)| format!("{name} ({level})")))
    }

    /// Goes back to an earlier moment, or on to a later one with this look.
    pub fn seek(&mut self, time_s: f64, look: Look) {
        let ended = self.past.partition_point(|glance| glance.until_s < time_s);
        let look = self.past.get(ended).map_or(look, |glance| glance.look);
        self.past.truncate(ended);
        self.advance(time_s - self.time_s(), look);
    }

    /// Lets time pass with this look.
    pub fn advance(&mut self, step_s: f64, look: Look) {
        if step_s <= 0.0 {
            return;
        }
        let until_s = self.time_s() + step_s;
        self.past.pop_if(|last| last.look == look);
        self.past.push(Glance { until_s, look });
        if self.past.len() > MAX_GLANCES {
            self.forget_one_glance();
        }
    }

    /// What matters least now is what was briefest for its age. The first glance stays, since the eye starts from it.
    fn forget_one_glance(&mut self) {
        let now_s = self.time_s();
        let weight = |index: &usize| {
            let until_s = self.past[*index].until_s;
            let duration_s = until_s - self.past[index - 1].until_s;
            duration_s / (now_s - until_s)
        };
        if let Some(least) = (1..self.past.len() - 1).min_by(|a, b| weight(a).total_cmp(&weight(b))) {
            self.past.remove(least);
        }
    }

    /// The frames that lead from time zero to now: each time step, with its look.
    pub fn steps(&self) -> Vec<(f64, Look)> {
        let longest_s = STEP_S.max(self.time_s() / MAX_STEPS);
        let mut steps = Vec::new();
        let mut since_s = 0.0;
        for glance in &self.past {
            let duration_s = glance.until_s - since_s;
            let count = (duration_s / longest_s).ceil();
            steps.extend(std::iter::repeat_n((duration_s / count, glance.look), count as usize));
            since_s = glance.until_s;
        }
        steps
    }

    /// As [`Clock::steps`], for a picture that changes every `frame_s`. Each of its last frames is seen, and fewer and
    /// fewer of the earlier ones, as they matter less.
    pub fn steps_through_frames(&self, frame_s: f64) -> Vec<(f64, Look)> {
        let now_s = self.time_s();
        let mut steps = Vec::new();
        let mut time_s = 0.0;
        for glance in &self.past {
            while time_s < glance.until_s {
                let frames = ((now_s - time_s) * STEP_PER_AGE / frame_s).floor().max(1.0);
                // Steps end where frames do, as they would in a render of every frame.
                let next_s = (((time_s / frame_s).round() + frames) * frame_s).min(glance.until_s);
                steps.push((next_s - time_s, glance.look));
                time_s = next_s;
            }
        }
        steps
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn look_at(x: f32) -> Look {
        Look { gaze: [x, 0.5], ..Look::default() }
    }

    #[test]
    fn a_steady_look_is_one_glance() {
        let mut clock = Clock::default();
        (0..8).for_each(|_| clock.advance(0.25, look_at(0.1)));
        assert_eq!(clock.past, [Glance { until_s: 2.0, look: look_at(0.1) }]);
    }

    #[test]
    fn going_back_keeps_the_looks_up_to_then() {
        let mut clock = Clock::default();
        [0.1, 0.2, 0.3].into_iter().for_each(|x| clock.advance(1.0, look_at(x)));
        clock.seek(1.5, look_at(0.9));
        assert_eq!(clock.past[1..], [Glance { until_s: 1.5, look: look_at(0.2) }]);
        clock.seek(0.0, look_at(0.9));
        assert!(clock.past.is_empty());
    }

    #[test]
    fn a_restless_minute_keeps_its_length_its_start_and_its_last_frames() {
        let mut clock = Clock::default();
        (0..3840).for_each(|frame| clock.advance(1.0 / 64.0, look_at(frame as f32 / 3840.0)));
        let steps = clock.steps();
        assert!(steps.len() <= MAX_GLANCES + MAX_STEPS as usize);
        assert!((steps.iter().map(|(step_s, _)| step_s).sum::<f64>() - 60.0).abs() < 1e-9);
        assert_eq!(steps[0].1, look_at(0.0));
        assert!(steps.iter().rev().take(5).all(|(step_s, _)| *step_s == 1.0 / 64.0));
    }
}
