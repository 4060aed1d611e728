//! Turns a tracker's samples into a gaze and a pupil that do not flicker.
//!
//! Samples arrive in bursts, so they are weighed by the tracker's own timestamps. Weak ones come between the good ones
//! all the time, and from a lost eye without end. So a weak sample is only skipped, and a blink is a gap in the good ones.

use std::ops::{Add, Mul, Sub};
use std::time::{Duration, Instant};

use glam::Vec3;

/// Pupil Labs' own threshold for a usable sample.
const LEAST_CONFIDENCE: f32 = 0.6;
/// Shorter than a blink, and longer than one missed picture of a camera at 30 Hz.
const BLINK_GAP_S: f64 = 0.075;
/// A lid that is half open gives confident samples of the wrong size.
const AFTER_BLINK_S: f64 = 0.1;
/// Longer than any blink.
const HOLD: Duration = Duration::from_secs(2);
/// One eye's samples may wait for the other's. A sample older than this means that the clock was set back.
const LATEST_S: f64 = 1.0;
/// After a gap, a value eases on from where it was held.
const LONGEST_STEP_S: f64 = 0.04;
const PUPIL_SMOOTHING_S: f32 = 0.15;
const GAZE_SMOOTHING_S: f32 = 0.02;
const PLAUSIBLE_MM: std::ops::RangeInclusive<f32> = 1.0..=9.0;
/// What the calibration's white and black stand for.
const CALIBRATED_MM: [f32; 2] = [2.0, 8.0];

#[derive(Clone, Copy, Debug)]
pub enum Sample {
    /// A direction from the head, with x to the right, y up and z ahead.
    Gaze(Vec3),
    Pupil {
        eye: usize,
        pixels: f32,
        mm: Option<f32>,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Datum {
    pub sample: Sample,
    pub confidence: f32,
    /// On the tracker's clock.
    pub time_s: f64,
}

/// What the tracker knows now; `None` where the model or the head has to stand in.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    pub gaze: Option<Vec3>,
    pub pupil_mm: Option<f32>,
    pub pupil_pixels: [Option<f32>; 2],
}

#[derive(Clone, Copy, Default)]
struct Held<T> {
    /// With when it arrived.
    last: Option<(T, Instant)>,
    /// The time of the newest good sample, used or not.
    newest_s: Option<f64>,
    has_skipped: bool,
    doubted_until_s: Option<f64>,
}

impl<T: Copy + Default + Add<Output = T> + Sub<Output = T> + Mul<f32, Output = T>> Held<T> {
    /// `None` stands for a sample that cannot be trusted.
    fn add(&mut self, value: Option<T>, time_s: f64, now: Instant, smoothing_s: f32) {
        let Some(value) = value else {
            self.has_skipped = true;
            return;
        };
        if self.newest_s.is_some_and(|newest_s| time_s < newest_s - LATEST_S) {
            *self = Self::default();
        }
        let gap_s = self.newest_s.map_or(0.0, |newest_s| time_s - newest_s);
        if gap_s < 0.0 {
            return;
        }
        if self.has_skipped && gap_s > BLINK_GAP_S {
            self.doubted_until_s = Some(time_s + AFTER_BLINK_S);
        }
        self.newest_s = Some(time_s);
        self.has_skipped = false;
        if self.doubted_until_s.is_none_or(|until_s| time_s >= until_s) {
            let weight = 1.0 - (-gap_s.min(LONGEST_STEP_S) as f32 / smoothing_s).exp();
            self.last = Some((self.get(now).map_or(value, |held| held + (value - held) * weight), now));
        }
    }

    fn get(&self, now: Instant) -> Option<T> {
        self.last.filter(|(_, then)| now.saturating_duration_since(*then) < HOLD).map(|(value, _)| value)
    }
}

#[derive(Default)]
pub struct Steady {
    gaze: Held<Vec3>,
    pixels: [Held<f32>; 2],
    mm: [Held<f32>; 2],
    /// Each pupil's pixels in white and in black.
    ranges: [Option<[f32; 2]>; 2],
}

impl Steady {
    pub fn add(&mut self, Datum { sample, confidence, time_s }: Datum, now: Instant) {
        let is_sure = confidence >= LEAST_CONFIDENCE;
        match sample {
            Sample::Gaze(direction) => self.gaze.add(is_sure.then_some(direction), time_s, now, GAZE_SMOOTHING_S),
            Sample::Pupil { eye, pixels, mm } => {
                self.pixels[eye].add((is_sure && pixels > 0.0).then_some(pixels), time_s, now, PUPIL_SMOOTHING_S);
                if let Some(mm) = mm {
                    let good_mm = (is_sure && PLAUSIBLE_MM.contains(&mm)).then_some(mm);
                    self.mm[eye].add(good_mm, time_s, now, PUPIL_SMOOTHING_S);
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
            gaze: self.gaze.get(now).and_then(Vec3::try_normalize),
            pupil_mm: left.zip(right).map(|(left, right)| (left + right) / 2.0).or(left).or(right),
            pupil_pixels,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const RATE_HZ: f64 = 200.0;

    fn pupil(mm: f32, confidence: f32, time_s: f64) -> Datum {
        Datum { sample: Sample::Pupil { eye: 0, pixels: 10.0 * mm, mm: Some(mm) }, confidence, time_s }
    }

    fn gaze(right_deg: f32, confidence: f32, time_s: f64) -> Datum {
        let (x, z) = right_deg.to_radians().sin_cos();
        Datum { sample: Sample::Gaze(Vec3::new(x, 0.0, z)), confidence, time_s }
    }

    /// How far a gaze that sweeps at 20° a second trails at its worst, with a weak sample after each `good_run` good ones.
    fn worst_lag_deg(good_run: u32) -> f32 {
        let mut steady = Steady::default();
        let now = Instant::now();
        let lag_deg = |number: u32| {
            let time_s = f64::from(number) / RATE_HZ;
            let right_deg = 20.0 * time_s as f32;
            steady.add(gaze(right_deg, 0.9, time_s), now);
            if number.is_multiple_of(good_run) {
                // Capture holds a lone eye's good samples back, so the weak ones are newer.
                steady.add(gaze(-40.0, 0.1, time_s + 0.05), now);
            }
            right_deg - steady.reading(now).gaze.unwrap().x.asin().to_degrees()
        };
        (0..400).map(lag_deg).map(f32::abs).fold(0.0, f32::max)
    }

    #[test]
    fn weak_samples_and_a_lost_eye_cost_no_good_ones() {
        // A low-pass filter trails a ramp by its time constant.
        for good_run in [19, 1] {
            assert!(worst_lag_deg(good_run) <= 20.0 * GAZE_SMOOTHING_S, "{good_run}");
        }
    }

    #[test]
    fn a_burst_counts_for_the_time_that_it_was_taken_in() {
        let mut steady = Steady::default();
        let now = Instant::now();
        steady.add(pupil(3.0, 1.0, 500.0), now);
        for number in 1..=30 {
            // Capture's two detectors each report the same picture.
            (0..2).for_each(|_| steady.add(pupil(6.0, 1.0, 500.0 + f64::from(number) / RATE_HZ), now));
        }
        let one_time_constant_on = 6.0 - 3.0 / std::f32::consts::E;
        assert!((steady.reading(now).pupil_mm.unwrap() - one_time_constant_on).abs() < 1e-3);

        steady.add(pupil(2.0, 1.0, 0.0), now);
        assert_eq!(steady.reading(now).pupil_mm, Some(2.0), "the clock was set back");
    }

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
            steady.add(pupil(mm, confidence, ms as f64 / 1e3), at(ms));
            assert_eq!(steady.reading(at(ms)).pupil_mm, Some(5.0));
        }
        assert_eq!(steady.reading(at(4000)).pupil_mm, None);
    }
}
