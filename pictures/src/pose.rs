//! Where the camera of a render stood, as Radiance's header or the add-on for Blender states it.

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
    /// As the header gives it, which need not be at a right angle to `ahead`.
    up: Vec3,
}

impl CameraPose {
    /// `None` if the directions define no camera.
    pub(crate) fn new(position: Vec3, ahead: Vec3, up: Vec3) -> Option<Self> {
        Some(Self { position, ahead: ahead.try_normalize()?, right: ahead.cross(up).try_normalize()?, up })
    }

    /// Straight up, in the picture's own directions. That is taken to be the axis of the scene that is nearest to the
    /// camera's up, since some programs tilt that with the camera.
    pub fn zenith(&self) -> Vec3 {
        let axis = Vec3::AXES[self.up.abs().max_position()];
        let zenith = axis * self.up.dot(axis).signum();
        Vec3::new(zenith.dot(self.right), zenith.dot(self.right.cross(self.ahead)), zenith.dot(self.ahead))
    }

    /// Whether the two stand at different places or look in different directions.
    pub fn differs_from(&self, other: &Self) -> bool {
        let tolerance = SAME_DISTANCE + SAME_SHARE * self.position.length();
        let turn_deg = degrees_between(self.ahead, other.ahead).max(degrees_between(self.right, other.right));
        self.position.distance(other.position) > tolerance || turn_deg > SAME_DEG
    }
}
