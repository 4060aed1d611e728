//! A target as it is seen by someone who has just come from elsewhere, and how long they have to wait for it.
//!
//! What is left of a brighter place raises the threshold as an even veil would. It always fades along the
//! [real course](recovery), whichever one a graph draws its picture with.

use entoptic_science::eyesight::Eyesight;
use entoptic_science::recovery;
use entoptic_science::text::duration;

use super::{TargetDiagnostic, TargetMeasurements};
use crate::Task;

/// By then nothing is left of the brightest light.
const LONGEST_WAIT_S: f64 = 7200.0;
/// Finds a wait to a millisecond.
const HALVINGS: u8 = 23;
/// An eye that is nearer than this share to where it will settle counts as adapted.
const NOTICED_SHARE: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arrival {
    pub from_cd_m2: f64,
    pub since_s: f64,
}

/// How long after the arrival a target is seen. `None` means never.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Waits {
    /// The wait until its level reaches 1.
    pub threshold_s: Option<f64>,
    pub enough_s: Option<f64>,
}

impl Arrival {
    /// Negative on the way into a brighter place.
    fn gap_cd_m2(self, settled_cd_m2: f64) -> f64 {
        (self.from_cd_m2 - settled_cd_m2) * recovery::lingering_share(self.since_s)
    }

    pub(crate) fn lingering_cd_m2(self, settled_cd_m2: f64) -> f64 {
        self.gap_cd_m2(settled_cd_m2).max(0.0)
    }

    pub(crate) fn diagnostic(self, settled_cd_m2: f64) -> Option<TargetDiagnostic> {
        let gap_cd_m2 = self.gap_cd_m2(settled_cd_m2);
        let diagnostic = if gap_cd_m2 > 0.0 { TargetDiagnostic::Recovering } else { TargetDiagnostic::Dazzled };
        (gap_cd_m2.abs() > NOTICED_SHARE * settled_cd_m2).then_some(diagnostic)
    }
}

impl TargetMeasurements {
    pub fn waits(&self, eyesight: &Eyesight, task: Task, from_cd_m2: f64) -> Waits {
        let level_at = |since_s| self.verdict(eyesight, task, Some(Arrival { from_cd_m2, since_s })).level.abs();
        let wait_for = |level: f64| first_moment_s(|since_s| level_at(since_s) >= level);
        Waits { threshold_s: wait_for(1.0), enough_s: wait_for(task.required_level.into()) }
    }
}

/// Finds when a condition begins to hold, given that it holds from then on.
fn first_moment_s(holds_at: impl Fn(f64) -> bool) -> Option<f64> {
    if holds_at(0.0) {
        return Some(0.0);
    }
    let (mut early_s, mut late_s) = (0.0f64, LONGEST_WAIT_S);
    for _ in 0..HALVINGS {
        let middle_s = early_s.midpoint(late_s);
        *if holds_at(middle_s) { &mut late_s } else { &mut early_s } = middle_s;
    }
    holds_at(late_s).then_some(late_s)
}

impl Waits {
    /// `origin` is where the observer comes from.
    pub fn sentence(self, origin: &str) -> String {
        let when = |wait_s: f64| match wait_s {
            0.0 => "at once".to_owned(),
            ..0.1 => "within a tenth of a second".to_owned(),
            _ => format!("after about {}", duration(wait_s)),
        };
        let course = match (self.threshold_s.map(when), self.enough_s.map(when)) {
            (Some(first), Some(enough)) if first == enough => format!("it is seen well enough {enough}"),
            (Some(first), Some(enough)) => format!("it can just be made out {first}, and is seen well enough {enough}"),
            (Some(first), None) => format!("it can just be made out {first}, and is never seen well enough"),
            (None, Some(enough)) => format!("it reaches the required level {enough}, and never the threshold"),
            (None, None) => "it cannot be made out however long one waits".to_owned(),
        };
        format!("Coming from {origin}, {course}.")
    }
}
