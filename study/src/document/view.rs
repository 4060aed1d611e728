//! Where the observer's head and eyes point.

use anyhow::{Context as _, Result};
use entoptic_pictures::{Projection, ProjectionKind};
use glam::Quat;
use serde::{Deserialize, Serialize};

/// The distance between an average adult's eyes.
pub const EYE_DISTANCE_M: f32 = 0.063;
/// From further away, too much of what an eye would see is hidden from a picture.
pub const HEAD_ROOM_M: f32 = 0.3;

/// A look into a panorama. Any other picture is its own view, unless it is looked into.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct View {
    pub yaw_deg: f32,
    pub pitch_deg: f32,
    pub width_deg: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Look {
    pub view: View,
    /// In the view, from 0 to 1 from the top left.
    pub gaze: [f32; 2],
}

impl Default for View {
    fn default() -> Self {
        Self { yaw_deg: 0.0, pitch_deg: 0.0, width_deg: 90.0 }
    }
}

impl Default for Look {
    fn default() -> Self {
        Self { view: View::default(), gaze: Self::AHEAD }
    }
}

impl Look {
    pub const AHEAD: [f32; 2] = [0.5; 2];
}

impl View {
    pub const DEFAULT_SIZE: [u32; 2] = [1280, 720];
    /// What one eye sees in a typical headset.
    pub const HEADSET: Self = Self { yaw_deg: 0.0, pitch_deg: 0.0, width_deg: 100.0 };
    pub const YAW_RANGE_DEG: [f32; 2] = [-360.0, 360.0];
    pub const PITCH_RANGE_DEG: [f32; 2] = [-90.0, 90.0];
    pub const WIDTH_RANGE_DEG: [f32; 2] = [1.0, 360.0];

    pub fn aspect_of([width, height]: [u32; 2]) -> f32 {
        width as f32 / height as f32
    }

    pub fn size_with(aspect: f32, longer_side_pixels: f32) -> [u32; 2] {
        [aspect.min(1.0), aspect.recip().min(1.0)].map(|share| (share * longer_side_pixels).round().max(1.0) as u32)
    }

    /// Perspective, or from 180° on an angular fisheye.
    pub fn projection(&self, aspect: f32) -> Result<Projection> {
        let kind = if self.width_deg < 180.0 { ProjectionKind::Perspective } else { ProjectionKind::Fisheye };
        Projection::with_aspect(kind, self.width_deg, aspect)
            .with_context(|| format!("a view cannot be {}° wide", self.width_deg))
    }

    /// Turns the view's directions into the panorama's.
    pub fn turn(&self) -> Quat {
        Quat::from_rotation_y(self.yaw_deg.to_radians()) * Quat::from_rotation_x(-self.pitch_deg.to_radians())
    }
}
