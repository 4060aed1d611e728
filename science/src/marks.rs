//! How the visibility map marks an edge.

use glam::{Vec3, vec3};

/// An edge counts as seen from this multiple of its threshold: twice for a glance, and twice for the model's error.
pub const USUAL_LEVEL: f32 = 4.0;
/// Up to this many times that level, it is hard to see.
pub const HARD_OVER_LOST: f32 = 2.0;

/// Linear. They differ in lightness too, for readers who confuse their hues.
pub const LOST_COLOUR: Vec3 = vec3(1.0, 0.02, 0.04);
pub const HARD_COLOUR: Vec3 = vec3(0.8, 0.7, 0.05);
pub const HAZARD_COLOUR: Vec3 = vec3(0.0, 0.45, 1.0);

/// Each colour with its meaning.
pub type Key = &'static [(Vec3, &'static str)];

/// Only a picture with depth has hazards.
pub fn key(has_hazards: bool) -> Key {
    const ALL: Key = &[(LOST_COLOUR, "lost"), (HARD_COLOUR, "hard to see"), (HAZARD_COLOUR, "hazard")];
    if has_hazards { ALL } else { &ALL[..2] }
}
