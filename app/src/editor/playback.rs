//! Whether time runs. The time itself is in the study.

use std::time::Instant;

use anyhow::Result;

use super::document::{Document, Edit};

/// A slow preview slows time down instead of skipping most of it.
const LONGEST_STEP_S: f64 = 0.5;

pub enum TimeAction {
    PlayOrPause,
    Pause,
    /// So many seconds pass in each real one.
    Speed(f64),
}

pub struct Playback {
    speed: f64,
    last_tick: Option<Instant>,
    /// Whether this run has its undo step, which leads back to where it began.
    has_undo_step: bool,
}

impl Default for Playback {
    fn default() -> Self {
        Self { speed: 1.0, last_tick: None, has_undo_step: false }
    }
}

impl Playback {
    pub fn speed(&self) -> f64 {
        self.speed
    }

    pub fn is_playing(&self) -> bool {
        self.last_tick.is_some()
    }

    pub fn pause(&mut self) {
        *self = Self { speed: self.speed, ..Self::default() };
    }

    pub fn apply(&mut self, action: TimeAction) {
        match action {
            TimeAction::PlayOrPause if !self.is_playing() => self.last_tick = Some(Instant::now()),
            TimeAction::PlayOrPause | TimeAction::Pause => self.pause(),
            TimeAction::Speed(speed) => self.speed = speed,
        }
    }

    /// The time since the last frame, if another is due.
    pub fn step_s(&self, is_preview_ready: bool) -> Option<f64> {
        let last_tick = self.last_tick.filter(|_| is_preview_ready)?;
        Some(self.speed * last_tick.elapsed().as_secs_f64().min(LONGEST_STEP_S))
    }

    pub fn tick(&mut self, step_s: f64, document: &mut Document) -> Result<()> {
        if self.has_undo_step {
            document.amend(Edit::Wait(step_s))?;
        } else {
            document.apply(Edit::Wait(step_s))?;
        }
        *self = Self { last_tick: Some(Instant::now()), has_undo_step: true, ..*self };
        Ok(())
    }
}
