//! What the wearer can ask for, and how a stick asks for it.
//!
//! Up and down choose a row, which is an axis of the study or a slider, and left and right change it. So one stick
//! reaches any number of them, and every controller has one.

use glam::Vec2;

/// A stick counts from here, and has to come back to half of it before it counts again.
const PUSHED: f32 = 0.6;
const FIRST_REPEAT_S: f64 = 0.4;
const REPEAT_S: f64 = 0.12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    FlipCamera,
    FlipMarks,
    Recentre,
    /// So many rows down.
    Choose(isize),
    Change(isize),
    /// The stick is still held there, which only a slider follows.
    GoOn(isize),
}

#[derive(Default)]
pub struct Stick {
    /// What it has asked for, and when that repeats.
    held: Option<(Command, f64)>,
}

impl Stick {
    /// `position` has x to the right and y up.
    pub fn follow(&mut self, position: Vec2, time_s: f64) -> Option<Command> {
        if position.length() < PUSHED / 2.0 {
            self.held = None;
        }
        match &mut self.held {
            None if position.length() >= PUSHED => {
                let command = match position.x.abs() > position.y.abs() {
                    true => Command::Change(position.x.signum() as isize),
                    false => Command::Choose(-position.y.signum() as isize),
                };
                self.held = Some((command, time_s + FIRST_REPEAT_S));
                Some(command)
            }
            Some((Command::Change(step), due_s)) if time_s >= *due_s => {
                *due_s = time_s + REPEAT_S;
                Some(Command::GoOn(*step))
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::vec2;

    use super::*;

    #[test]
    fn a_push_counts_once_however_it_trembles_and_goes_on_only_sideways() {
        let mut stick = Stick::default();
        for (position, time_s, expected) in [
            (vec2(0.1, -0.7), 0.0, Some(Command::Choose(1))),
            (vec2(0.0, -0.5), 0.1, None),
            (vec2(0.8, -0.5), 1.0, None),
            (Vec2::ZERO, 1.1, None),
            (vec2(-0.9, 0.3), 1.2, Some(Command::Change(-1))),
            (vec2(-0.9, 0.3), 1.4, None),
            (vec2(-0.9, 0.3), 1.7, Some(Command::GoOn(-1))),
        ] {
            assert_eq!(stick.follow(position, time_s), expected, "{time_s}");
        }
    }
}
