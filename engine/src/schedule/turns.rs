//! Spreads the kernel of a headset's frames over two of them.
//!
//! A kernel that changes only with the pupil is nearly the same from one frame to the next. So its passes take turns: the
//! first half runs in one frame and the second half in the next. Every frame costs about the same, and the kernel follows
//! the pupil in small steps, at most two frames late. Any other frame runs them all: the first, one after an edit or a
//! long step of time, and one in which a tracked pupil jumps.

use entoptic_nodes::plan::{Form, Plan};

use super::{Pass, Rate, stage_of};
use crate::Frame;

/// A kernel that is renewed 25 times a second still moves smoothly.
const LONGEST_STEP_S: f32 = 1.0 / 50.0;
/// A pupil moves by at most about half of this in one frame of a headset.
const LEAST_JUMP_MM: f32 = 0.1;

/// One of two frames in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    First,
    Second,
}

impl Turn {
    /// That of the frame `now`. `None` if all passes run in it.
    pub(crate) fn after(last: Option<Self>, before: &Frame, now: &Frame) -> Option<Self> {
        let is_pupil_steady = match (before.pupil_mm, now.pupil_mm) {
            (Some(before_mm), Some(now_mm)) => (now_mm - before_mm).abs() < LEAST_JUMP_MM,
            (before_mm, now_mm) => before_mm == now_mm,
        };
        let is_step_short = now.time_step_s > 0.0 && now.time_step_s <= LONGEST_STEP_S;
        let next = if last == Some(Self::First) { Self::Second } else { Self::First };
        (is_pupil_steady && is_step_short).then_some(next)
    }
}

impl Pass {
    pub(crate) fn sits_out(&self, turn: Option<Turn>) -> bool {
        self.turn.zip(turn).is_some_and(|(own, turn)| own != turn)
    }
}

/// Gives a turn to each pass that changes only through a stage that drifts.
pub(super) fn assign(plan: &Plan, rates: &[Rate], passes: &mut [Pass]) {
    let mut drifts: Vec<bool> = Vec::new();
    for entry in &plan.entries {
        let is_steady = |index: usize| drifts[index] || rates[index] == Rate::Parameters;
        let stage = stage_of(entry).filter(|stage| !stage.has_state && stage.form != Form::Present);
        drifts.push(
            stage.is_some_and(|stage| stage.drifts || stage.reads.iter().all(|read| is_steady(read.value.index))),
        );
    }
    let takes_turns =
        |pass: &&mut Pass| pass.rate == Rate::Frame && pass.members.iter().all(|member| drifts[member.index]);
    let drifting: Vec<&mut Pass> = passes.iter_mut().filter(takes_turns).collect();
    let half = drifting.len() / 2;
    for (place, pass) in drifting.into_iter().enumerate() {
        pass.turn = Some(if place < half { Turn::First } else { Turn::Second });
    }
}
