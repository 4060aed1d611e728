//! What changes from frame to frame, and the clock that runs through the frames.

use entoptic_nodes::helpers::clock::{Clock, PERIOD_S};
use entoptic_nodes::plan::{Feed, GazeFunction};
use glam::{Vec3, Vec4, Vec4Swizzles as _};

use crate::Error;
use crate::schedule::{Pass, Turn};
use crate::wgsl::BRIGHTEST;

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
    /// In a picture with depth, where each eye is: in metres from where the picture was taken, along the picture's axes.
    pub position: [[f32; 3]; 2],
    /// For a stereo panorama: how far to the right of that each eye is, with the head turned along each ray. It shrinks
    /// to nothing at the poles, where a head may face any way.
    #[doc(hidden)]
    pub sideways_m: [f32; 2],
}

impl Default for Frame {
    fn default() -> Self {
        Self {
            time_step_s: 0.0,
            scale_cd_m2: 1.0,
            gaze: [[0.5; 2]; 2],
            pupil_mm: None,
            orientation: [[0.0, 0.0, 0.0, 1.0]; 2],
            position: [[0.0; 3]; 2],
            sideways_m: [0.0; 2],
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
        } else if !self.position.as_flattened().iter().all(|metres| metres.abs() <= 1e3) {
            "its position is not within a kilometre"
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
    restarts: u64,
    /// The last frame and its turn, if the same schedule ran it.
    last: Option<(Frame, Option<Turn>)>,
}

impl Timeline {
    pub fn restarted(&self, adapted_to: Option<f32>) -> Self {
        Self {
            restarts: self.restarts + 1,
            adapted_to: adapted_to.map(|level| if level >= 0.0 { level.min(BRIGHTEST) } else { 0.0 }),
            ..Self::default()
        }
    }

    /// Has the next frame run all of its passes.
    pub fn forget_turn(&mut self) {
        self.last = None;
    }

    /// `picture` differs whenever the source's pixels do.
    pub fn advance(&mut self, frame: &Frame, picture: u64, transmission: Vec3) -> Result<Feeds, Error> {
        frame.check()?;
        self.time_s += f64::from(frame.time_step_s);
        let clock = Clock {
            time_s: (self.time_s % PERIOD_S) as f32,
            step_s: frame.time_step_s,
            is_first: !self.has_started,
            adapted_to: self.adapted_to,
        };
        let moment = self.has_started.then_some([self.restarts, self.time_s.to_bits()]);
        self.has_started = true;
        let turn = self.last.and_then(|(before, last_turn)| Turn::after(last_turn, &before, frame));
        self.last = Some((*frame, turn));
        Ok(Feeds { frame: *frame, clock, transmission, picture, moment, turn, is_shown: true })
    }
}

/// The feeds as shaders get them: a row for each, with a value for each eye, and then [`NEW_STATE_CLOCK_ROW`].
pub type FeedRows = [[Vec4; 2]; FEED_ROWS];
pub(crate) const NEW_STATE_CLOCK_ROW: usize = Feed::ALL.len();
pub(crate) const FEED_ROWS: usize = NEW_STATE_CLOCK_ROW + 1;

/// Everything from outside the graph that one frame depends on.
#[doc(hidden)]
pub struct Feeds {
    frame: Frame,
    clock: Clock,
    /// Of the observer's glass. It enters the source's scale, and so costs no pass.
    transmission: Vec3,
    pub picture: u64,
    /// Tells frames apart when their steps are too small for the clock's floats, or when another past has led to the
    /// same time. A first frame has no past, and so no moment.
    pub moment: Option<[u64; 2]>,
    /// `None` if no pass sits this frame out.
    pub turn: Option<Turn>,
    /// If not, only state and numbers are brought up to date.
    pub is_shown: bool,
}

#[doc(hidden)]
impl Feeds {
    /// Whether this frame needs a pass's result.
    pub fn wants(&self, pass: &Pass) -> bool {
        self.is_shown || pass.keeps_time
    }

    /// For a stage whose state has never been written, this is the first frame. If it comes late, it starts fully
    /// adapted.
    pub fn clock_of_new_state(&self) -> Vec4 {
        let adapted_to = self.clock.adapted_to.filter(|_| self.clock.is_first);
        Clock { is_first: true, adapted_to, ..self.clock }.into()
    }

    pub fn rows(&self) -> FeedRows {
        std::array::from_fn(|row| match Feed::ALL.get(row) {
            Some(&feed) => self.for_each_eye(feed),
            None => [self.clock_of_new_state(); 2],
        })
    }

    pub fn of_gaze(&self, function: &GazeFunction) -> [Vec4; 2] {
        let gaze = self.for_each_eye(Feed::Gaze);
        [0, 1].map(|eye| function(eye, gaze[eye].xy()))
    }

    pub fn for_each_eye(&self, feed: Feed) -> [Vec4; 2] {
        match feed {
            Feed::Clock => [self.clock.into(); 2],
            Feed::Gaze => self.frame.gaze.map(|[x, y]| Vec4::new(x, y, 0.0, 0.0).clamp(Vec4::ZERO, Vec4::ONE)),
            Feed::Orientation => self.frame.orientation.map(|turn| Vec4::from(turn).normalize()),
            Feed::Position => [0, 1].map(|eye| Vec3::from(self.frame.position[eye]).extend(self.frame.sideways_m[eye])),
            Feed::TrackedPupil => [Vec4::splat(self.frame.pupil_mm.unwrap_or(0.0)); 2],
            Feed::Scale => {
                let white_cd_m2 = self.frame.scale_cd_m2 * self.transmission;
                [white_cd_m2.extend(white_cd_m2.max_element()); 2]
            }
        }
    }
}
