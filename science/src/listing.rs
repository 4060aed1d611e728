//! Listing's law: the eye turns from straight ahead to any direction by the shortest way.
//! `listing.wgsl` is the twin.

use glam::{Quat, Vec3, vec4};

/// Straight behind, every way is as short, and the quaternion would be zero.
pub const LEAST_REAL_PART: f32 = 1e-4;

/// The eye's turn when it looks along the unit direction `sight`.
#[inline]
pub fn turn_to(sight: Vec3) -> Quat {
    let real_part = (1.0 + sight.z).max(LEAST_REAL_PART);
    Quat::from_vec4(vec4(-sight.y, sight.x, 0.0, real_part).normalize())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_turn_is_the_shortest_one() {
        let sight = Vec3::new(0.5, -0.3, 0.6).normalize();
        assert!(turn_to(sight).abs_diff_eq(Quat::from_rotation_arc(Vec3::Z, sight), 1e-6));
    }
}
