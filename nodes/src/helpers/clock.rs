//! Time and state. `clock.wgsl` is the twin.

use glam::Vec4;

/// The clock starts again after this long, while its floats still resolve a millisecond.
pub const PERIOD_S: f64 = 8192.0;

/// What [`crate::plan::Feed::Clock`] holds.
#[derive(Clone, Copy)]
pub struct Clock {
    pub time_s: f32,
    pub step_s: f32,
    pub is_first: bool,
    /// In cd/m²; `None` for fully adapted.
    pub adapted_to: Option<f32>,
}

impl Clock {
    /// The adaptation that a frame starts from.
    pub fn adaptation_before(&self, last_frame: f32, now: f32) -> f32 {
        if self.is_first { self.adapted_to.unwrap_or(now) } else { last_frame }
    }
}

impl From<Vec4> for Clock {
    fn from(feed: Vec4) -> Self {
        Self { time_s: feed.x, step_s: feed.y, is_first: feed.z > 0.0, adapted_to: (feed.w >= 0.0).then_some(feed.w) }
    }
}

impl From<Clock> for Vec4 {
    fn from(clock: Clock) -> Self {
        Self::new(clock.time_s, clock.step_s, f32::from(clock.is_first), clock.adapted_to.unwrap_or(-1.0))
    }
}

/// Below this many time constants, 1 - exp(-x) loses digits unless it is computed as one.
pub const SHORT_STEP: f32 = 0.05;

/// Closes the gap by 1 - exp(-x), without rounding away a short step or a far lower goal.
#[inline]
pub fn approached(before: f32, goal: f32, x: f32) -> f32 {
    if x < SHORT_STEP {
        return before - (goal - before) * (-x).exp_m1();
    }
    goal + (before - goal) * (-x).exp()
}
