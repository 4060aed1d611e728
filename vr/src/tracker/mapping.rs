//! Whether Capture's gaze can be used, and what is said when it cannot.
//!
//! Capture sends a gaze as soon as it has any calibration: the last wearer's, or one for its own camera. So none counts
//! until it has confirmed ours, or the user has said to keep the one that it has.

use std::time::{Duration, Instant};

/// Capture fits its model in a few seconds.
const FITTING_PATIENCE: Duration = Duration::from_secs(30);
const GAZE_PATIENCE: Duration = Duration::from_secs(3);
const STAND_IN: &str = "the headset's own eye tracking stands in, or else the head";

#[derive(Clone, Copy, Default)]
pub enum Mapping {
    #[default]
    Unusable,
    Fitting {
        since: Instant,
    },
    Ready {
        /// When there was last no cause to complain. `None` once that has been done.
        content: Option<Instant>,
    },
}

impl Mapping {
    pub fn ready(now: Instant) -> Self {
        Self::Ready { content: Some(now) }
    }

    pub fn is_ready(self) -> bool {
        matches!(self, Self::Ready { .. })
    }

    /// Takes Capture's word on a calibration, if it is ours.
    pub fn judge(&mut self, verdict: Result<(), String>, now: Instant) -> Option<String> {
        let Self::Fitting { .. } = self else { return None };
        *self = if verdict.is_ok() { Self::ready(now) } else { Self::Unusable };
        Some(match verdict {
            Ok(()) => "the gaze is calibrated".to_owned(),
            Err(reason) => format!(
                "Pupil Capture could not calibrate the gaze ({reason}). It has to see both pupils; check its eye \
                windows and start again. Meanwhile {STAND_IN}"
            ),
        })
    }

    /// Call it now and then.
    pub fn watch(&mut self, has_no_gaze: bool, now: Instant) -> Option<String> {
        match *self {
            Self::Fitting { since } if now.saturating_duration_since(since) > FITTING_PATIENCE => {
                self.judge(Err("it gave no answer".to_owned()), now)
            }
            Self::Ready { .. } if !has_no_gaze => {
                *self = Self::ready(now);
                None
            }
            Self::Ready { content: Some(then) } if now.saturating_duration_since(then) > GAZE_PATIENCE => {
                *self = Self::Ready { content: None };
                Some(format!(
                    "no gaze arrives from Pupil Capture: it does not see the eyes, or has no calibration for a \
                    headset. Until one does, {STAND_IN}"
                ))
            }
            _ => None,
        }
    }
}
