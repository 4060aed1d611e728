//! What nodes expand into: a list of values, each a grid of floats with the stage that fills it.
//!
//! A node describes its work for one eye. Whatever depends on the picture is then held once for
//! each eye, until a stage reads [`Access::AllEyes`]. The runtime decides what to fuse, when to
//! run it and where to keep it.

#[macro_use]
mod constant;
#[macro_use]
mod params;
#[macro_use]
mod stage;
mod canvas;
mod grid;
mod live;
mod lower;
mod resample;
mod scene;
mod total;

use std::collections::HashMap;
use std::sync::Arc;

pub use canvas::Canvas;
pub use constant::Constant;
use entoptic_science::cie;
use entoptic_science::eyesight::Eyesight;
use entoptic_shaders::Shader;
use glam::{UVec2, Vec2, Vec3, Vec4};
pub use grid::{Element, Grid, Neighbours};
pub(crate) use live::Live;
pub use lower::{Lowering, lower};
pub(crate) use params::Param;
pub use scene::{Depth, DepthCoding, Frustum, Scene};
pub use stage::{Access, Form, Read, Stage, StageBuilder, Uniform};

use crate::{PortType, Projection};

/// A grid of floats in a [`Plan`], interleaved and in rows from the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value {
    pub index: usize,
    pub size: UVec2,
    pub channels: u32,
}

impl Value {
    pub fn is_single(&self) -> bool {
        self.size == UVec2::ONE
    }

    /// The number of floats for one eye.
    pub fn floats(&self) -> usize {
        self.size.x as usize * self.size.y as usize * self.channels as usize
    }
}

/// What the places in a grid stand for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Domain {
    /// One value for everywhere.
    Single,
    /// Directions, as each eye sees them.
    Picture([Projection; 2]),
    /// Places in the pupil.
    Pupil,
    /// Angles from a source of light, which lies at element `size / 2`.
    Angles { degrees_per_element: f32 },
}

/// What a wire carries.
#[derive(Clone, Copy, Debug)]
pub struct Signal {
    pub value: Value,
    pub port_type: PortType,
    pub domain: Domain,
    /// For a kernel whose level is calibrated: the power of the angle that it falls with.
    pub falloff: Option<f32>,
    /// For an observer: all of it. The value holds only its spread function.
    pub eyesight: Option<Eyesight>,
    pub optics: Optics,
}

/// What a signal has been through. It passes from the pupil through the kernel to the light that is convolved with it.
#[derive(Clone, Copy, Debug)]
pub struct Optics {
    /// The diameter of the aperture, in mm.
    pub pupil: Option<Value>,
    /// Where the calibrated kernel ends, and leaves all to the wide veil.
    pub near_deg: f32,
}

impl Default for Optics {
    fn default() -> Self {
        Self { pupil: None, near_deg: cie::NEAR_DEG }
    }
}

impl Signal {
    pub fn new(value: Value, port_type: PortType, domain: Domain) -> Self {
        Self { value, port_type, domain, falloff: None, eyesight: None, optics: Optics::default() }
    }

    pub fn number(value: Value) -> Self {
        Self::new(value, PortType::Number, Domain::Single)
    }

    /// Another value with the same meaning.
    pub fn with(self, value: Value) -> Self {
        Self { value, ..self }
    }

    /// Another value over the same places.
    pub fn with_type(self, value: Value, port_type: PortType) -> Self {
        Self { value, port_type, ..self }
    }

    pub fn size(&self) -> UVec2 {
        self.value.size
    }

    /// Each eye's projection, if this is a picture.
    pub fn projections(&self) -> Result<[Projection; 2], String> {
        match self.domain {
            Domain::Picture(projections) => Ok(projections),
            _ => Err(format!("needs a picture, but gets {}", self.describe())),
        }
    }

    /// The angle between neighbouring elements, if this is a pattern around a source of light.
    pub fn degrees_per_element(&self) -> Result<f32, String> {
        match self.domain {
            Domain::Angles { degrees_per_element } => Ok(degrees_per_element),
            _ => Err(format!("needs a diffraction pattern, but gets {}", self.describe())),
        }
    }

    /// This signal, if it is a field in the pupil.
    pub fn in_pupil(self) -> Result<Self, String> {
        match self.domain {
            Domain::Pupil => Ok(self),
            _ => Err(format!("needs a field in the pupil, but gets {}", self.describe())),
        }
    }

    pub fn describe(&self) -> String {
        let UVec2 { x, y } = self.size();
        match self.domain {
            Domain::Single => "a number".to_owned(),
            Domain::Picture([projection, _]) => format!("a {x}×{y} {} picture", projection.kind().name()),
            Domain::Pupil => format!("a {x}×{y} field in the pupil"),
            Domain::Angles { degrees_per_element } => {
                format!("a pattern {:.1}° wide", degrees_per_element * x as f32)
            }
        }
    }
}

impl From<Signal> for Value {
    fn from(signal: Signal) -> Self {
        signal.value
    }
}

/// Four floats that the host supplies with each frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Feed {
    /// Time (s), time step (s), 1 in the first frame, and the adaptation before that frame
    /// (cd/m², or negative for fully adapted).
    Clock,
    /// For each eye: the point in the picture, from 0 to 1.
    Gaze,
    /// For each eye: the quaternion that turns the view's directions into the panorama's.
    Orientation,
    /// For each eye: how far it is from where the picture was taken, in metres along the picture's axes.
    Position,
    /// The measured pupil diameter in mm, or 0.
    TrackedPupil,
    /// What the source's value 1 is in each colour, in cd/m² behind [`Plan::transmission`], and the greatest of the three.
    Scale,
}

impl Feed {
    pub const ALL: [Self; 6] =
        [Self::Clock, Self::Gaze, Self::Orientation, Self::Position, Self::TrackedPupil, Self::Scale];
}

/// A picture that the host supplies. Its values are made finite and not negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Input {
    /// In cd/m².
    Light,
    /// As [`Depth::coding`] says.
    Depth,
}

impl Input {
    pub const ALL: [Self; 2] = [Self::Light, Self::Depth];
}

/// Where a value comes from.
pub enum Origin {
    Source(Input),
    Feed(Feed),
    /// Four floats that the host works out in each frame, from an eye's number and its gaze.
    OfGaze(GazeFunction),
    /// Computed on the host from parameters.
    Table(Arc<[f32]>),
    Stage(Stage),
}

pub type GazeFunction = Box<dyn Fn(usize, Vec2) -> Vec4 + Send + Sync>;

/// A value and how it comes about.
pub struct Entry {
    pub value: Value,
    pub origin: Origin,
    /// Whether each eye has its own.
    pub per_eye: bool,
    /// The id of the node that asked for it.
    pub node: Arc<str>,
}

impl Entry {
    pub fn is_texture(&self) -> bool {
        matches!(&self.origin, Origin::Stage(stage) if stage.is_texture)
    }

    /// Whether shaders find it in a slot of the schedule. The source is the host's texture, and the
    /// single values that the host knows are uniforms.
    pub fn is_in_slot(&self) -> bool {
        match self.origin {
            Origin::Source(_) | Origin::Feed(_) => false,
            Origin::Table(_) => !self.value.is_single(),
            Origin::OfGaze(_) | Origin::Stage(_) => true,
        }
    }
}

/// Things that several nodes may ask for and that should be computed once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Shared {
    Source(Input),
    Parallax,
    Feed(Feed),
    Reduced(Value, UVec2),
    Halved(Value),
    UsualObserver,
    VeilCells { surround: Value, is_view: bool },
    Veil { cells: Value, observer: Value, size: UVec2, near_deg_bits: u32 },
    Luminances { scene: Value, retina: Value },
}

/// The values of a graph, each after those that it reads.
pub struct Plan {
    pub scene: Scene,
    pub entries: Vec<Entry>,
    /// The share of each colour that the glass in front of the observer passes.
    pub transmission: Vec3,
    /// What nodes have to say of settings that run, but may not do what was meant.
    pub warnings: Vec<String>,
    shared: HashMap<Shared, Value>,
    node: Arc<str>,
}

impl Plan {
    pub fn new(scene: Scene) -> Self {
        Self {
            scene,
            entries: Vec::new(),
            transmission: Vec3::ONE,
            warnings: Vec::new(),
            shared: HashMap::new(),
            node: "".into(),
        }
    }

    fn push(&mut self, size: UVec2, channels: u32, origin: Origin, per_eye: bool) -> Value {
        let value = Value { index: self.entries.len(), size, channels };
        self.entries.push(Entry { value, origin, per_eye, node: self.node.clone() });
        value
    }

    /// `words` follow the node's name.
    pub(crate) fn warn(&mut self, words: &str) {
        self.warnings.push(format!("`{}` {words}", self.node));
    }

    /// The size and the places of the view.
    pub(crate) fn view(&self) -> (UVec2, Domain) {
        (self.scene.view.size, Domain::Picture(self.scene.view.projections))
    }

    pub(crate) fn once(&mut self, key: Shared, make: impl FnOnce(&mut Self) -> Value) -> Value {
        if let Some(&value) = self.shared.get(&key) {
            return value;
        }
        let value = make(self);
        self.shared.insert(key, value);
        value
    }

    /// How many copies of a value exist.
    pub fn layers(&self, value: Value) -> u32 {
        if self.entries[value.index].per_eye { self.scene.eyes } else { 1 }
    }

    pub fn source(&mut self) -> Value {
        // Whoever reads the source needs its scale, which therefore has to come first.
        self.feed(Feed::Scale);
        let light = Input::Light;
        self.once(Shared::Source(light), |plan| plan.push(plan.scene.source.size, 3, Origin::Source(light), true))
    }

    pub(crate) fn source_depth(&mut self, depth: Depth) -> Value {
        self.once(Shared::Source(Input::Depth), |plan| plan.push(depth.size, 1, Origin::Source(Input::Depth), true))
    }

    pub fn feed(&mut self, feed: Feed) -> Value {
        let per_eye = matches!(feed, Feed::Gaze | Feed::Orientation | Feed::Position);
        self.once(Shared::Feed(feed), |plan| plan.push(UVec2::ONE, 4, Origin::Feed(feed), per_eye))
    }

    /// The value of a feed, if any node has asked for it.
    pub fn existing_feed(&self, feed: Feed) -> Option<Value> {
        self.shared.get(&Shared::Feed(feed)).copied()
    }

    /// A grid that the host computes.
    pub fn table(&mut self, size: UVec2, channels: u32, floats: impl Into<Arc<[f32]>>) -> Value {
        self.push(size, channels, Origin::Table(floats.into()), false)
    }

    /// One number that the host knows.
    pub fn number(&mut self, number: f32) -> Value {
        self.table(UVec2::ONE, 1, [number])
    }

    /// The signal on a wire, or else the number 1.
    pub(crate) fn or_one(&mut self, wired: Option<Signal>) -> Signal {
        wired.unwrap_or_else(|| Signal::number(self.number(1.0)))
    }

    /// The gaze on a wire, or else the host's.
    pub fn gaze(&mut self, wired: Option<Signal>) -> Value {
        wired.map_or_else(|| self.feed(Feed::Gaze), Value::from)
    }

    /// For what several passes must agree on to the last bit, at no dispatch of its own.
    pub(crate) fn of_gaze(&mut self, gaze: Value, function: GazeFunction) -> Result<Value, String> {
        match self.entries[gaze.index].origin {
            Origin::Feed(Feed::Gaze) => Ok(self.push(UVec2::ONE, 4, Origin::OfGaze(function), true)),
            _ => Err("can follow only the picture's own gaze".into()),
        }
    }

    /// A table of one row.
    pub fn list(&mut self, elements: &[Vec4]) -> Value {
        self.table(UVec2::new(elements.len() as u32, 1), 4, bytemuck::cast_slice(elements))
    }

    /// Four floats that differ between the eyes.
    pub fn for_each_eye(&mut self, values: [Vec4; 2]) -> Value {
        let floats: &[f32] = bytemuck::cast_slice(&values[..self.scene.eyes as usize]);
        self.push(UVec2::ONE, 4, Origin::Table(floats.into()), true)
    }

    /// Each eye's edges on the image plane, for the functions of `projection.wgsl`.
    pub fn edges(&mut self, projections: [Projection; 2]) -> Value {
        self.for_each_eye(projections.map(|projection| projection.edges()))
    }

    /// Starts a stage whose shader defines `pixel`.
    pub fn per_pixel(&mut self, shader: Shader, size: UVec2, channels: u32) -> StageBuilder<'_, 0> {
        StageBuilder::new(self, shader, size, channels)
    }

    /// Starts a stage that gives one element.
    pub fn single(&mut self, shader: Shader, channels: u32) -> StageBuilder<'_, 0> {
        self.per_pixel(shader, UVec2::ONE, channels)
    }
}
