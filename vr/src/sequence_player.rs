//! Reads a moving picture on a thread of its own and by the clock, so that no frame of the headset waits for it.

use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use anyhow::Result;
use entoptic_frontend::panorama::Panorama;
use entoptic_study::pictures::Sequence;

/// How long a source that has failed is left alone.
const REST: Duration = Duration::from_secs(1);
/// Bounds how far a slow decoder is asked to skip, or it would fall ever further behind.
const MOST_SKIPPED_S: f64 = 0.25;

/// The thread ends when this is dropped.
pub struct SequencePlayer {
    frames: mpsc::Receiver<Result<Panorama>>,
    last_failure: Option<String>,
}

impl SequencePlayer {
    /// A film plays over and over.
    pub fn start(sequence: Arc<Sequence>) -> Self {
        let (sender, frames) = mpsc::sync_channel(0);
        std::thread::spawn(move || {
            let mut playhead = sequence.playhead();
            let frame_s = sequence.frames_per_s().recip();
            let mut time_s = 0.0;
            loop {
                let begun = Instant::now();
                let frame =
                    playhead.at(time_s).map_err(Into::into).and_then(|frame| Panorama::of(sequence.path(), &frame));
                let pause = if frame.is_ok() { Duration::from_secs_f64(frame_s) } else { REST };
                if sender.send(frame).is_err() {
                    return;
                }
                std::thread::sleep(pause.saturating_sub(begun.elapsed()));
                time_s += begun.elapsed().as_secs_f64().min(MOST_SKIPPED_S.max(frame_s));
                time_s %= sequence.duration_s().unwrap_or(f64::INFINITY);
            }
        });
        Self { frames, last_failure: None }
    }

    /// A failure is reported once, however often it comes round.
    pub fn new_frame(&mut self) -> Option<Panorama> {
        let failure = match self.frames.try_recv().ok()? {
            Ok(frame) => return Some(frame),
            Err(error) => format!("{error:#}"),
        };
        if self.last_failure.as_ref() != Some(&failure) {
            log::warn!("{failure}; its last frame stays");
            self.last_failure = Some(failure);
        }
        None
    }
}
