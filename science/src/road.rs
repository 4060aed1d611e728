//! The driver for whom CIE 140 and EN 13201 give the threshold increment, and the roof of the car.

use glam::Vec3;

pub const DRIVER_YEARS: f32 = 23.0;
/// The driver looks this far below the horizon.
pub const GAZE_DOWN_DEG: f32 = 1.0;
/// The roof hides what lies above a plane through the eye that rises by this angle in the direction of travel.
pub const CUTOFF_DEG: f32 = 20.0;

/// The direction of travel, which is level, and straight up. Both are unit vectors in a picture's own directions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Heading {
    ahead: Vec3,
    up: Vec3,
}

/// What hides the lamps above a driver.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Roof {
    /// Of its plane, pointing at what it hides.
    normal: Vec3,
}

impl Heading {
    /// One travels towards the horizon under the line of sight.
    pub fn new(line_of_sight: Vec3, up: Vec3) -> Self {
        Self { ahead: line_of_sight.reject_from_normalized(up).normalize_or(up.any_orthonormal_vector()), up }
    }

    pub fn drivers_gaze(self) -> Vec3 {
        let (sine, cosine) = GAZE_DOWN_DEG.to_radians().sin_cos();
        self.ahead * cosine - self.up * sine
    }

    pub fn roof(self, cutoff_deg: f32) -> Roof {
        let (sine, cosine) = cutoff_deg.to_radians().sin_cos();
        Roof { normal: self.up * cosine - self.ahead * sine }
    }
}

impl Roof {
    /// The sine of a direction's angle above the roof's edge. What is hidden has more than 0.
    #[inline]
    pub fn height_of(self, direction: Vec3) -> f32 {
        direction.dot(self.normal)
    }
}

#[cfg(test)]
mod tests {
    use glam::vec3;

    use super::*;

    #[test]
    fn the_roof_is_a_plane_and_no_cone() {
        let roof = Heading::new(vec3(0.0, -0.3, 1.0), Vec3::Y).roof(CUTOFF_DEG);
        // Both lamps are 6.5 m above the eye. The second is only 14° up, but it is nearer along the road than 6.5/tan 20°.
        assert!(roof.height_of(vec3(0.0, 6.5, 18.0)) < 0.0);
        assert!(roof.height_of(vec3(20.0, 6.5, 17.5)) > 0.0);
    }
}
