//! The eye's clock: play, pause, step and reset, and what the numbers did meanwhile.

use std::collections::VecDeque;
use std::time::Instant;

use crate::editor::preview::{Moment, Shown};

const STEP_S: f64 = 0.1;
/// A slow preview slows time down instead of skipping most of it.
const LONGEST_STEP_S: f64 = 0.5;
const HISTORY_S: f64 = 60.0;

#[derive(Default)]
pub struct Time {
    time_s: f64,
    /// What the eye is adapted to at time zero, in cd/m²; `None` for fully adapted.
    adapted_to: Option<f32>,
    last_tick: Option<Instant>,
    /// Each frame's time and numbers.
    pub history: VecDeque<(f64, Vec<(String, f32)>)>,
}

impl Time {
    pub fn moment(&self) -> Moment {
        Moment { time_s: self.time_s, adapted_to: self.adapted_to, held_at: None }
    }

    pub fn is_playing(&self) -> bool {
        self.last_tick.is_some()
    }

    pub fn toggle(&mut self) {
        self.last_tick = (!self.is_playing()).then(Instant::now);
    }

    pub fn step(&mut self) {
        self.time_s = self.time_s + STEP_S;
        self.last_tick = None;
    }

    pub fn reset(&mut self, adapted_to: Option<f32>) {
        *self = Self { adapted_to, ..Self::default() };
    }

    /// Call it when the renderer is free for another frame.
    pub fn tick(&mut self, shown: Option<&Shown>) {
        if let Some((time_s, numbers)) = shown
            .map(|shown| (shown.request.moment.time_s, &shown.numbers))
            .filter(|(time_s, _)| *time_s <= self.time_s)
        {
            self.history.retain(|(earlier, _)| (time_s - HISTORY_S..time_s).contains(earlier));
            self.history.push_back((time_s, numbers.clone()));
        }
        if let Some(last) = &mut self.last_tick {
            self.time_s += std::mem::replace(last, Instant::now()).elapsed().as_secs_f64().min(LONGEST_STEP_S);
        }
    }
}
