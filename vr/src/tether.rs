//! Where the head is in the panorama.

use entoptic_study::HEAD_ROOM_M;
use glam::Vec3;

/// The panorama's own place starts at the head, and is dragged along when the head goes further than it has a view for.
#[derive(Default)]
pub struct Tether {
    anchor_m: Option<Vec3>,
}

impl Tether {
    /// From the panorama's own place.
    pub fn follow(&mut self, head_m: Vec3) -> Vec3 {
        let offset_m = (head_m - self.anchor_m.unwrap_or(head_m)).clamp_length_max(HEAD_ROOM_M);
        self.anchor_m = Some(head_m - offset_m);
        offset_m
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sway_is_followed_and_a_walk_takes_the_panorama_along() {
        let mut tether = Tether::default();
        for (head_m, expected_m) in [(5.0, 0.0), (5.1, 0.1), (7.0, HEAD_ROOM_M), (6.9, HEAD_ROOM_M - 0.1)] {
            assert!(tether.follow(Vec3::X * head_m).abs_diff_eq(Vec3::X * expected_m, 1e-5));
        }
    }
}
