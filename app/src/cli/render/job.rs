//! Renders the frames that the flags have asked for.

use std::path::PathBuf;

use anyhow::Result;
use entoptic_frontend::replay::Replay;
use entoptic_pictures::atomic::Staged;
use entoptic_runtime::Frame;
use entoptic_study::Presentation;
use entoptic_study::evaluate::{CachePolicy, Evaluator, Gpu, Rendering, Request, Sphere, Step};
use entoptic_study::results::spreadsheet;

use super::destination::Destination;
use super::output::Output;

/// Everything that is read before the first frame.
pub struct RenderJob {
    pub presentation: Presentation,
    pub request: Request,
    /// The side that is written alone, if one is.
    pub side: Option<usize>,
    /// If this is drawn in place of the view, which then only sets the eye's adaptation.
    pub sphere: Option<Sphere>,
    pub destination: Destination,
    pub frames: u32,
    /// Zero for a study's own moment.
    pub step_s: f64,
    pub is_hdr: bool,
    pub position_m: [f32; 3],
    pub replay: Option<Replay>,
    /// The file, and the ports of the side that go into it.
    pub trace: Option<(PathBuf, Vec<String>)>,
}

impl RenderJob {
    /// The files take their places only when they are committed, once all of them are whole.
    pub fn run(&self, gpu: Option<Gpu>) -> Result<Vec<Staged>> {
        let mut evaluator = Evaluator::new(gpu, self.cache_policy());
        evaluator.replay_past(&self.request)?;
        let progress = crate::cli::progress_bar(self.frames as usize, "frame")?;
        let traced = self.trace.iter().flat_map(|(_, ports)| ports).map(|name| spreadsheet::text_cell(name));
        let mut rows = vec![["time_s".to_owned()].into_iter().chain(traced).collect()];

        let mut output = Output::new(self);
        for number in 1..=self.frames {
            let is_written = self.destination.moves() || number == self.frames;
            rows.push(self.frame(&mut evaluator, number, is_written && self.sphere.is_none())?);
            if is_written {
                output.add(number, &self.seen(&mut evaluator, number)?)?;
            }
            progress.inc(1);
        }
        let mut files = output.finish()?;
        if let Some((path, _)) = &self.trace {
            files.push(Staged::new(path, spreadsheet::csv(&rows)?.as_bytes())?);
        }
        progress.finish_and_clear();
        Ok(files)
    }

    fn cache_policy(&self) -> CachePolicy {
        if self.frames > 1 {
            CachePolicy::for_many_frames(&self.request)
        } else {
            CachePolicy::for_one_picture(&self.request)
        }
    }

    /// Gives the frame's row of the trace.
    fn frame(&self, evaluator: &mut Evaluator, number: u32, is_drawn: bool) -> Result<Vec<String>> {
        let elapsed_s = f64::from(number) * self.step_s;
        let steer = |mut frame: Frame, view| {
            frame.position = [self.position_m; 2];
            self.replay.as_ref().map_or(frame, |replay| replay.frame_at(elapsed_s, frame, view))
        };
        let step = Step { time_step_s: self.step_s as f32, look: self.request.look, is_drawn, steer: Some(&steer) };
        evaluator.advance(&self.request, step)?;

        let time_s = self.request.clock.time_s() + elapsed_s;
        let mut row = vec![((time_s * 1e6).round() / 1e6).to_string()];
        let side = self.side.unwrap_or(0);
        for name in self.trace.iter().flat_map(|(_, ports)| ports) {
            let port = self.request.sides[side].ports.iter().position(|port| port == name).unwrap_or(0);
            row.push(evaluator.read(side, port)?.floats[0].to_string());
        }
        Ok(row)
    }

    /// What the sides that are written saw in that frame, which was the last.
    fn seen(&self, evaluator: &mut Evaluator, number: u32) -> Result<Vec<Rendering>> {
        let mut seen = match self.sphere {
            Some(sphere) => return Ok(vec![evaluator.seen_around(&self.request, self.side.unwrap_or(0), sphere)?]),
            None if number < self.frames => evaluator.seen(&self.request)?,
            None => evaluator.finish(&self.request)?,
        };
        Ok(match self.side {
            Some(side) => vec![seen.swap_remove(side)],
            None => seen,
        })
    }
}
