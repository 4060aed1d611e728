//! Luidolt's calibration of the pupil: five seconds of black, then five of white.

const PHASE_S: f64 = 5.0;
/// The pupil is still moving before this.
const SETTLED_S: f64 = 3.0;
/// A pupil that narrows by less was not really seen.
const LEAST_RATIO: f32 = 1.1;

#[derive(Default)]
pub struct PupilCalibration {
    elapsed_s: f64,
    /// Each eye's diameters in pixels, in black and in white.
    samples: [[Vec<f32>; 2]; 2],
}

impl PupilCalibration {
    /// Notes the pupils, and gives the grey to show next, or `None` at the end.
    pub fn advance(&mut self, step_s: f64, pupil_pixels: [Option<f32>; 2]) -> Option<f32> {
        self.elapsed_s += step_s;
        let phase = Some((self.elapsed_s / PHASE_S) as usize).filter(|&phase| phase < 2)?;
        if self.elapsed_s % PHASE_S >= SETTLED_S {
            self.samples.iter_mut().zip(pupil_pixels).for_each(|(samples, pixels)| samples[phase].extend(pixels));
        }
        Some(phase as f32)
    }

    /// Each eye's median in white and in black. `None` if neither eye gave both.
    pub fn finish(self) -> Option<[Option<[f32; 2]>; 2]> {
        let median = |mut samples: Vec<f32>| {
            samples.sort_by(f32::total_cmp);
            samples.get(samples.len() / 2).copied()
        };
        let ranges = self.samples.map(|[black, white]| {
            Some([median(white)?, median(black)?]).filter(|[white, black]| *black > LEAST_RATIO * white)
        });
        ranges.iter().any(Option::is_some).then_some(ranges)
    }
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use super::*;
    use crate::tracker::steady::{Datum, Sample, Steady};

    #[test]
    fn black_stands_for_8_mm_and_white_for_2() {
        let mut calibration = PupilCalibration::default();
        let mut shown = 0.0;
        let mut greys = Vec::new();
        while let Some(grey) = calibration.advance(0.125, [Some(if shown == 0.0 { 90.0 } else { 30.0 }), None]) {
            shown = grey;
            greys.push(grey);
        }
        assert_eq!(greys, [vec![0.0; 39], vec![1.0; 40]].concat());
        let ranges = calibration.finish().unwrap();
        for (pixels, mm) in [(90.0, 8.0), (60.0, 5.0), (30.0, 2.0), (10.0, 2.0)] {
            let mut steady = Steady::default();
            let now = Instant::now();
            steady.calibrate(ranges);
            steady.add(Datum { sample: Sample::Pupil { eye: 0, pixels, mm: None }, confidence: 1.0, time_s: 0.0 }, now);
            assert_eq!(steady.reading(now).pupil_mm, Some(mm));
        }
    }
}
