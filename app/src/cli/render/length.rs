//! How many frames are rendered, and how far apart they are.

use anyhow::{Result, ensure};
use entoptic_frontend::replay::Replay;
use entoptic_study::evaluate::Request;
use entoptic_study::pictures::PictureSource;

pub const MAX_FRAMES: u32 = 1_000_000;

pub struct Length {
    pub frames: u32,
    /// Zero for a study's own moment.
    pub step_s: f64,
}

impl Length {
    pub const MOMENT: Self = Self { frames: 1, step_s: 0.0 };

    /// What is not given is taken from the recording, or else from the moving picture.
    pub fn new(frames: Option<u32>, rate: Option<f32>, replay: Option<&Replay>, request: &Request) -> Result<Self> {
        let own_rate = request.sequences().next().map(|sequence| sequence.frames_per_s());
        let rate = rate.map(f64::from).or(own_rate).unwrap_or(PictureSource::USUAL_FRAMES_PER_S.into());
        let count = |duration_s: f64| (duration_s * rate).round().max(1.0) as u32;
        let left_of = |duration_s: f64| count(duration_s - request.clock.time_s());
        let replayed = replay.map(|replay| count(replay.duration_s()));
        let filmed = request.sequences().filter_map(|sequence| sequence.duration_s()).map(left_of).max();
        let wanted = frames.or(replayed).or(filmed).unwrap_or(1);
        ensure!(
            wanted <= MAX_FRAMES,
            "it lasts {wanted} frames, past the limit of {MAX_FRAMES}; choose fewer with --frames"
        );

        for sequence in request.sequences() {
            let name = sequence.path().display();
            let left = sequence.duration_s().map_or(u32::MAX, left_of);
            ensure!(
                !sequence.is_cut_short() || frames.is_some_and(|frames| frames <= left),
                "{name}: it is cut short or damaged; --frames {left} renders what is left of it"
            );
            if wanted > left {
                log::warn!("{name}: it ends after {left} frames, and its last one stays");
            }
        }
        Ok(Self { frames: wanted, step_s: rate.recip() })
    }
}
