//! The tracker's client against a stand-in for Pupil Capture on loopback, with the real libzmq at the other end.
#![cfg(unix)]
#![allow(clippy::unwrap_used)]

mod capture;

use std::time::{Duration, Instant};

use capture::Capture;
use entoptic_vr::tracker::{Calibrating, Reading, Routine, Tracker};
use glam::Vec3;
use serde_json::json;

const EYE_DISTANCE_MM: f32 = 66.0;

fn eventually(what: &str, mut is_so: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < Duration::from_secs(120), "never: {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

struct Client {
    tracker: Tracker,
    routine: Routine,
}

impl Client {
    fn of(capture: &Capture, calibrates_gaze: bool) -> Self {
        let tracker = Tracker::connect("127.0.0.1".to_owned(), capture.port);
        let routine = Routine::new(&tracker, Calibrating { pupil: false, gaze: calibrates_gaze });
        Self { tracker, routine }
    }

    fn reading(&self) -> Reading {
        self.tracker.reading(Instant::now())
    }

    fn looks(&self, right_deg: f32, up_deg: f32) -> bool {
        let [right, up] = [right_deg, up_deg].map(f32::to_radians);
        let expected = Vec3::new(right.sin() * up.cos(), up.sin(), right.cos() * up.cos());
        self.reading().gaze.is_some_and(|gaze| gaze.distance(expected) < 0.01f32.to_radians())
    }

    fn says(&self, words: &str) {
        eventually(words, || self.tracker.take_notes(Instant::now()).iter().any(|note| note.contains(words)));
    }

    /// Runs through the targets faster than a wearer would, and gives each once.
    fn calibrate(&mut self, capture: &mut Capture) -> Vec<Vec3> {
        let mut next_target = |step_s| self.routine.advance(&self.tracker, step_s, EYE_DISTANCE_MM)?.target_mm;
        eventually("the targets begin", || next_target(0.0).is_some());
        let start = capture.notification("calibration.should_start");
        assert_eq!((&start["translation_eye0"][0], &start["translation_eye1"][0]), (&json!(33.0), &json!(-33.0)));
        let frames = std::iter::from_fn(|| {
            std::thread::sleep(Duration::from_millis(10));
            next_target(0.1)
        });
        let mut targets: Vec<Vec3> = frames.collect();
        targets.dedup();
        targets
    }
}

#[test]
fn the_gaze_counts_once_it_is_calibrated_and_comes_through_weak_pupils_and_a_lost_eye() {
    let mut capture = Capture::start(0);
    let mut client = Client::of(&capture, true);
    eventually("a pupil arrives", || client.reading().pupil_mm == Some(5.0));
    assert_eq!(client.reading().gaze, None, "Capture's own calibration is not the headset's");

    let shown = client.calibrate(&mut capture);
    let references = capture.notification("calibration.add_ref_data");
    let target =
        |reference: &serde_json::Value| Vec3::from_array(serde_json::from_value(reference["mm_pos"].clone()).unwrap());
    let mut sent: Vec<Vec3> = references["ref_data"].as_array().unwrap().iter().map(target).collect();
    sent.dedup();
    assert!(shown.len() == 9 && sent == shown, "{sent:?}");
    client.says("the gaze is calibrated");

    eventually("straight ahead", || client.looks(0.0, 0.0));
    capture.set(json!({ "right_deg": 12, "up_deg": 8 }));
    eventually("to the right and up", || client.looks(12.0, 8.0));
    capture.set(json!({ "right_deg": -5, "up_deg": -20, "weak_every": [1, 20] }));
    eventually("with one eye", || client.looks(-5.0, -20.0));
}

#[test]
fn a_calibration_that_fails_is_reported_and_its_gaze_is_not_used() {
    let mut capture = Capture::start(0);
    capture.set(json!({ "weak_every": [1, 20] }));
    let mut client = Client::of(&capture, true);
    client.calibrate(&mut capture);
    client.says("could not calibrate the gaze (Not enough data)");
    assert_eq!(client.reading().gaze, None);
}

#[test]
fn a_missing_gaze_and_a_tracker_that_goes_are_reported_and_it_is_found_again() {
    let mut capture = Capture::start(0);
    capture.set(json!({ "mapping": "none" }));
    let client = Client::of(&capture, false);
    client.says("no gaze arrives");

    let port = capture.port;
    drop(capture);
    client.says("does not answer");
    eventually("the pupil lapses", || client.reading().pupil_mm.is_none());

    let mut capture = Capture::start(port);
    capture.set(json!({ "mapping": "headset", "pupil_mm": 3.0, "up_deg": 5 }));
    eventually("it is back", || client.looks(0.0, 5.0) && client.reading().pupil_mm.is_some_and(|mm| mm < 3.01));
}
