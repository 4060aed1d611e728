//! The targets by which Capture learns where its cameras sit: one straight ahead, and a ring around it.

use std::f32::consts::TAU;
use std::time::Instant;

use glam::{Vec2, Vec3};

/// Time to find the first target.
const LEAD_IN_S: f64 = 1.0;
const DWELL_S: f64 = 1.5;
/// The eyes are still on their way before this.
const SETTLED_S: f64 = 0.6;
const RING_TARGETS: u32 = 8;
/// Further out, the lids begin to hide the pupil from a headset's cameras.
const RING_DEG: f32 = 15.0;
/// Near a headset's plane of focus.
const DISTANCE_MM: f32 = 2000.0;

/// Where the eyes looked at one moment, from between them.
pub struct Reference {
    pub target_mm: Vec3,
    pub moment: Instant,
}

#[derive(Default)]
pub struct GazeCalibration {
    elapsed_s: f64,
    pub references: Vec<Reference>,
}

impl GazeCalibration {
    /// Gives the target to show now, or `None` at the end.
    pub fn advance(&mut self, step_s: f64, now: Instant) -> Option<Vec3> {
        self.elapsed_s += step_s;
        let running_s = (self.elapsed_s - LEAD_IN_S).max(0.0);
        let target_mm = target_mm((running_s / DWELL_S) as u32)?;
        if running_s % DWELL_S >= SETTLED_S {
            self.references.push(Reference { target_mm, moment: now });
        }
        Some(target_mm)
    }
}

/// The ring starts at the top, and goes round as a clock's hand does.
fn target_mm(number: u32) -> Option<Vec3> {
    let Some(place) = number.checked_sub(1) else { return Some(Vec3::Z * DISTANCE_MM) };
    let outwards = Vec2::from_angle(-TAU * place as f32 / RING_TARGETS as f32).perp();
    let direction = (outwards * RING_DEG.to_radians().tan()).extend(1.0).normalize();
    (place < RING_TARGETS).then_some(direction * DISTANCE_MM)
}
