//! Where the camera of a render stood, as Radiance's header states it.

use entoptic_science::degrees_between;
use glam::Vec3;

/// Headers round a view to about six digits. Two renders of one view are therefore nearer than these.
const SAME_DEG: f32 = 0.05;
const SAME_DISTANCE: f32 = 1e-3;
const SAME_SHARE: f32 = 1e-5;

/// All of it is in the scene's own axes and unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CameraPose {
    position: Vec3,
    ahead: Vec3,
    right: Vec3,
}

impl CameraPose {
    /// `None` if the directions define no camera.
    pub(crate) fn new(position: Vec3, ahead: Vec3, up: Vec3) -> Option<Self> {
        Some(Self { position, ahead: ahead.try_normalize()?, right: ahead.cross(up).try_normalize()? })
    }

    /// Whether the two stand at different places or look in different directions.
    pub fn differs_from(&self, other: &Self) -> bool {
        let tolerance = SAME_DISTANCE + SAME_SHARE * self.position.length();
        let turn_deg = degrees_between(self.ahead, other.ahead).max(degrees_between(self.right, other.right));
        self.position.distance(other.position) > tolerance || turn_deg > SAME_DEG
    }
}
