//! Gaze and pupil size from Pupil Capture.
//!
//! ```text
//!  Routine ──requests──▶ link ──ZeroMQ──▶ Pupil Remote       on its own thread
//!  Tracker ◀─ Steady ◀── link ◀─────────── Capture's feed
//! ```

mod gaze_calibration;
mod link;
mod mapping;
mod message;
mod pupil_calibration;
mod routine;
mod steady;

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use gaze_calibration::Reference;
use mapping::Mapping;
use message::Message;
pub use routine::{Calibrating, Routine};
pub use steady::Reading;
use steady::{Sample, Steady};

/// Listens on its own thread until it is dropped.
pub struct Tracker {
    shared: Arc<Mutex<Shared>>,
}

#[derive(Default)]
struct Shared {
    steady: Steady,
    mapping: Mapping,
    is_connected: bool,
    requests: VecDeque<Request>,
    notes: Vec<String>,
}

/// What Capture is asked to do.
enum Request {
    BeginCalibration { eye_distance_mm: f32 },
    EndCalibration(Vec<Reference>),
}

fn locked(shared: &Mutex<Shared>) -> MutexGuard<'_, Shared> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Shared {
    fn receive(&mut self, message: Message, now: Instant) {
        match message {
            Message::Datum(datum) if matches!(datum.sample, Sample::Gaze(_)) && !self.mapping.is_ready() => {}
            Message::Datum(datum) => self.steady.add(datum, now),
            Message::Verdict(verdict) => self.notes.extend(self.mapping.judge(verdict, now)),
        }
    }
}

impl Tracker {
    /// Keeps trying, so the tracker may come and go.
    pub fn connect(host: String, port: u16) -> Self {
        let shared = Arc::new(Mutex::new(Shared::default()));
        let weak = Arc::downgrade(&shared);
        std::thread::spawn(move || link::keep(&host, port, &weak));
        Self { shared }
    }

    pub fn reading(&self, now: Instant) -> Reading {
        locked(&self.shared).steady.reading(now)
    }

    /// What the user should hear of, each thing once.
    pub fn take_notes(&self, now: Instant) -> Vec<String> {
        let shared = &mut *locked(&self.shared);
        // A tracker that has gone is reported as that.
        let has_no_gaze = shared.is_connected && shared.steady.reading(now).gaze.is_none();
        shared.notes.extend(shared.mapping.watch(has_no_gaze, now));
        std::mem::take(&mut shared.notes)
    }
}
