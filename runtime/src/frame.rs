//! What changes from frame to frame, and the clock that runs through the frames.

use entoptic_nodes::helpers::clock::{Clock, PERIOD_S};
use entoptic_nodes::plan::Feed;
use glam::Vec4;

use crate::Error;

/// What the host knows of one frame. Pairs hold the left eye's value first.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    /// The time since the last frame. With zero, nothing that moves or adapts goes on.
    pub time_step_s: f32,
    /// The luminance of the value 1 in the source.
    pub scale_cd_m2: f32,
    /// Where each eye looks in its view, from 0 to 1 from the top left.
    pub gaze: [[f32; 2]; 2],
    /// A measured pupil diameter, which overrides the graph's model.
    pub pupil_mm: Option<f32>,
    /// In a panorama, the quaternion (x, y, z, w) that turns each view's directions into the
    /// panorama's. Directions have x to the right, y up and z ahead.
    pub orientation: [[f32; 4]; 2],
}

impl Default for Frame {
    fn default() -> Self {
        Self {
            time_step_s: 0.0,
            scale_cd_m2: 1.0,
            gaze: [[0.5; 2]; 2],
            pupil_mm: None,
            orientation: [[0.0, 0.0, 0.0, 1.0]; 2],
        }
    }
}

impl Frame {
    /// Turns both views to the right and up in a panorama.
    pub fn look(&mut self, yaw_deg: f32, pitch_deg: f32) {
        let turn =
            glam::Quat::from_rotation_y(yaw_deg.to_radians()) * glam::Quat::from_rotation_x(-pitch_deg.to_radians());
        self.orientation = [turn.to_array(); 2];
    }

    fn check(&self) -> Result<(), Error> {
        let cause = if !(0.0..=1e6).contains(&self.time_step_s) {
            "its time step is not from 0 to a million seconds"
        } else if !(self.scale_cd_m2 > 0.0 && self.scale_cd_m2.is_finite()) {
            "its scale is not a positive luminance"
        } else if !self.gaze.as_flattened().iter().all(|x| x.is_finite()) {
            "its gaze is not finite"
        } else if self.pupil_mm.is_some_and(|mm| !(0.5..=10.0).contains(&mm)) {
            "its pupil is not from 0.5 to 10 mm"
        } else if self.orientation.iter().any(|&turn| Vec4::from(turn).try_normalize().is_none()) {
            "its orientation is not a quaternion"
        } else {
            return Ok(());
        };
        Err(Error::Input(format!("the frame cannot be used: {cause}")))
    }
}

/// The time that has passed since the eye's state was set.
#[derive(Clone, Copy, Default)]
pub(crate) struct Timeline {
    time_s: f64,
    has_started: bool,
    adapted_to: Option<f32>,
}

impl Timeline {
    pub fn starting(adapted_to: Option<f32>) -> Self {
        Self { adapted_to: adapted_to.map(|level| if level >= 0.0 { level.min(1e12) } else { 0.0 }), ..Self::default() }
    }

    /// Has the next frame set the state again, as it must when a graph brings new state.
    pub fn forget_state(&mut self) {
        if self.has_started {
            self.has_started = false;
            self.adapted_to = None;
        }
    }

    /// `picture` differs whenever the source's pixels do.
    pub fn advance(&mut self, frame: &Frame, picture: u64) -> Result<Feeds, Error> {
        frame.check()?;
        self.time_s += f64::from(frame.time_step_s);
        let clock = Clock {
            time_s: (self.time_s % PERIOD_S) as f32,
            step_s: frame.time_step_s,
            is_first: !std::mem::replace(&mut self.has_started, true),
            adapted_to: self.adapted_to,
        };
        Ok(Feeds { frame: *frame, clock, picture, moment: self.time_s.to_bits(), is_shown: true })
    }
}

/// Everything from outside the graph that one frame depends on.
pub(crate) struct Feeds {
    frame: Frame,
    clock: Clock,
    pub picture: u64,
    /// Tells frames apart even when their steps are too small for the clock's floats.
    pub moment: u64,
    /// If not, only state and numbers are brought up to date.
    pub is_shown: bool,
}

impl Feeds {
    pub fn for_each_eye(&self, feed: Feed) -> [Vec4; 2] {
        match feed {
            Feed::Clock => [self.clock.into(); 2],
            Feed::Gaze => self.frame.gaze.map(|[x, y]| Vec4::new(x, y, 0.0, 0.0).clamp(Vec4::ZERO, Vec4::ONE)),
            Feed::Orientation => self.frame.orientation.map(|turn| Vec4::from(turn).normalize()),
            Feed::TrackedPupil => [Vec4::splat(self.frame.pupil_mm.unwrap_or(0.0)); 2],
            Feed::Scale => [Vec4::splat(self.frame.scale_cd_m2); 2],
        }
    }
}
