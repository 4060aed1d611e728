//! Turns a tracker's samples into a gaze and a pupil that do not flicker.

use std::ops::{Add, Mul, Sub};
use std::time::{Duration, Instant};

use glam::Vec2;

/// Pupil Labs' own threshold for a usable sample.
const LEAST_CONFIDENCE: f32 = 0.6;
/// A lid that is half open gives confident samples of the wrong size.
const AFTER_BLINK: Duration = Duration::from_millis(100);
/// Longer than any blink.
const HOLD: Duration = Duration::from_secs(2);
const PUPIL_SMOOTHING_S: f32 = 0.15;
const GAZE_SMOOTHING_S: f32 = 0.02;
/// What the calibration's white and black stand for.
const CALIBRATED_MM: [f32; 2] = [2.0, 8.0];

#[derive(Clone, Copy, Debug)]
pub enum Sample {
    /// From 0 to 1 from the top left.
    Gaze(Vec2),
    Pupil {
        eye: usize,
        pixels: f32,
        mm: Option<f32>,
    },
}

/// What the tracker knows now; `None` where the model or the head has to stand in.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    pub gaze: Option<Vec2>,
    pub pupil_mm: Option<f32>,
    pub pupil_pixels: [Option<f32>; 2],
}

#[derive(Clone, Copy, Default)]
struct Held<T> {
    last: Option<(T, Instant)>,
    doubted: Option<Instant>,
}

impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f32, Output = T>> Held<T> {
    /// `None` stands for a sample that cannot be trusted.
    fn add(&mut self, value: Option<T>, now: Instant, smoothing_s: f32) {
        match (value, self.last.filter(|_| self.get(now).is_some())) {
            (None, _) => self.doubted = Some(now),
            _ if self.doubted.is_some_and(|doubted| now - doubted < AFTER_BLINK) => {}
            (Some(value), Some((held, then))) => {
                // After a gap it eases on from where it was held.
                let step_s = (now - then).as_secs_f32().min(0.02);
                self.last = Some((held + (value - held) * (1.0 - (-step_s / smoothing_s).exp()), now));
            }
            (Some(value), None) => self.last = Some((value, now)),
        }
    }

    fn get(&self, now: Instant) -> Option<T> {
        self.last.filter(|(_, then)| now.saturating_duration_since(*then) < HOLD).map(|(value, _)| value)
    }
}

#[derive(Default)]
pub struct Steady {
    gaze: Held<Vec2>,
    pixels: [Held<f32>; 2],
    mm: [Held<f32>; 2],
    /// Each pupil's pixels in white and in black.
    ranges: [Option<[f32; 2]>; 2],
}

impl Steady {
    pub fn add(&mut self, sample: Sample, confidence: f32, now: Instant) {
        let is_sure = confidence >= LEAST_CONFIDENCE;
        match sample {
            Sample::Gaze(point) => {
                self.gaze.add(is_sure.then_some(point.clamp(Vec2::ZERO, Vec2::ONE)), now, GAZE_SMOOTHING_S)
            }
            Sample::Pupil { eye, pixels, mm } => {
                self.pixels[eye].add((is_sure && pixels > 0.0).then_some(pixels), now, PUPIL_SMOOTHING_S);
                if let Some(mm) = mm {
                    self.mm[eye].add((is_sure && (1.0..=9.0).contains(&mm)).then_some(mm), now, PUPIL_SMOOTHING_S);
                }
            }
        }
    }

    pub fn calibrate(&mut self, ranges: [Option<[f32; 2]>; 2]) {
        self.ranges = ranges;
    }

    pub fn reading(&self, now: Instant) -> Reading {
        let pupil_pixels = self.pixels.map(|pixels| pixels.get(now));
        let [narrowest, widest] = CALIBRATED_MM;
        let diameter_mm = |eye: usize| match self.ranges[eye] {
            Some([white, black]) => pupil_pixels[eye]
                .map(|pixels| narrowest + (widest - narrowest) * ((pixels - white) / (black - white)).clamp(0.0, 1.0)),
            None => self.mm[eye].get(now),
        };
        let left = diameter_mm(0);
        let right = diameter_mm(1);
        Reading {
            gaze: self.gaze.get(now),
            pupil_mm: left.zip(right).map(|(left, right)| (left + right) / 2.0).or(left).or(right),
            pupil_pixels,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pupil_holds_through_a_blink_and_lapses_when_the_tracker_has_gone() {
        let mut steady = Steady::default();
        let start = Instant::now();
        let at = |ms: u64| start + Duration::from_millis(ms);
        for ms in (0..1500).step_by(5) {
            // The lid closes at 500 ms, and for a moment after it opens hides half of the pupil.
            let (mm, confidence) = match ms {
                500..800 => (0.0, 0.1),
                800..880 => (2.5, 0.9),
                _ => (5.0, 0.95),
            };
            steady.add(Sample::Pupil { eye: 0, pixels: 10.0 * mm, mm: Some(mm) }, confidence, at(ms));
            assert_eq!(steady.reading(at(ms)).pupil_mm, Some(5.0));
        }
        assert_eq!(steady.reading(at(4000)).pupil_mm, None);
    }
}
