//! What the wearer goes through before the scene: the pupil's calibration, and then the gaze's.

use std::time::Instant;

use super::gaze_calibration::GazeCalibration;
use super::mapping::Mapping;
use super::pupil_calibration::PupilCalibration;
use super::{Request, Shared, Tracker, locked};
use crate::card::Card;

/// Behind the targets. It keeps the pupil at a middling size, which cameras find most easily.
const TARGET_GREY: f32 = 0.18;

/// What is calibrated anew.
#[derive(Clone, Copy)]
pub struct Calibrating {
    pub pupil: bool,
    pub gaze: bool,
}

pub struct Routine {
    pupil: Option<PupilCalibration>,
    gaze: GazeStep,
}

enum GazeStep {
    /// It begins once Capture answers, which may be long after the start.
    Waiting,
    Showing(GazeCalibration),
    Over,
}

impl Routine {
    pub fn new(tracker: &Tracker, calibrating: Calibrating) -> Self {
        if !calibrating.gaze {
            locked(&tracker.shared).mapping = Mapping::ready(Instant::now());
        }
        Self {
            pupil: calibrating.pupil.then(PupilCalibration::default),
            gaze: if calibrating.gaze { GazeStep::Waiting } else { GazeStep::Over },
        }
    }

    /// What to show instead of the scene in this frame, if anything.
    pub fn advance(&mut self, tracker: &Tracker, step_s: f64, eye_distance_mm: f32) -> Option<Card> {
        let shared = &mut *locked(&tracker.shared);
        self.advance_pupil(shared, step_s).or_else(|| self.advance_gaze(shared, step_s, eye_distance_mm))
    }

    fn advance_pupil(&mut self, shared: &mut Shared, step_s: f64) -> Option<Card> {
        let pupil_pixels = shared.steady.reading(Instant::now()).pupil_pixels;
        if let Some(grey) = self.pupil.as_mut()?.advance(step_s, pupil_pixels) {
            return Some(Card { grey, target_mm: None });
        }
        match self.pupil.take()?.finish() {
            Some(ranges) => shared.steady.calibrate(ranges),
            None => shared.notes.push(
                "the tracker did not see the pupil narrow, so its own millimetres are used, or else the pupil model"
                    .into(),
            ),
        }
        None
    }

    fn advance_gaze(&mut self, shared: &mut Shared, step_s: f64, eye_distance_mm: f32) -> Option<Card> {
        if matches!(self.gaze, GazeStep::Waiting) && shared.is_connected {
            shared.notes.push("to calibrate the gaze, follow the target with your eyes".to_owned());
            shared.requests.push_back(Request::BeginCalibration { eye_distance_mm });
            self.gaze = GazeStep::Showing(GazeCalibration::default());
        }
        let GazeStep::Showing(calibration) = &mut self.gaze else { return None };
        let now = Instant::now();
        if let target_mm @ Some(_) = calibration.advance(step_s, now) {
            return Some(Card { grey: TARGET_GREY, target_mm });
        }
        shared.requests.push_back(Request::EndCalibration(std::mem::take(&mut calibration.references)));
        shared.mapping = Mapping::Fitting { since: now };
        self.gaze = GazeStep::Over;
        None
    }
}
