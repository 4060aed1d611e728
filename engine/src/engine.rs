//! The one engine under `Runtime`, `Renderer` and the C interface: a schedule, the eye's state, and the clock.
//!
//! ```text
//! prepare(graph, setting)    compiles a schedule, unless it has that one, and gives it memory
//! advance(frame)             moves the clock, and hands out what the executor needs to run the frame
//! ```
//!
//! State lives in the executor's memory, under its node's id, so it outlasts the schedule. The state of a node that
//! is new starts by itself, fully adapted, while the others go on.

use entoptic_nodes::Graph;
use entoptic_nodes::graph::Port;
use entoptic_nodes::plan::Scene;

use crate::frame::{Feeds, Timeline};
use crate::schedule::{Options, Schedule};
use crate::steady::is_same_but_for_a_hair;
use crate::{Error, Frame};

/// Holds a schedule's memory, and runs its passes.
pub trait Executor {
    /// Its own name for the format of a target.
    type Format: Copy + PartialEq;

    /// Takes over what memory it can from the last schedule. `host` is there if the schedule draws.
    fn prepare(&mut self, schedule: &Schedule, host: Option<Host<Self::Format>>) -> Result<(), Error>;
}

/// What a schedule's shaders have to know of the host's textures.
#[derive(Clone, Copy, PartialEq)]
pub struct Host<Format> {
    pub eyes_share_texture: bool,
    pub target_format: Format,
    pub encodes_srgb: bool,
}

/// Where a graph's results go.
#[derive(Clone, PartialEq)]
pub enum Goal<Format> {
    /// Into memory, to be read back.
    Ports(Vec<Port>),
    /// Into the host's targets.
    Targets(Host<Format>),
}

/// Everything but the graph that a schedule is compiled for.
#[derive(Clone, PartialEq)]
pub struct Setting<Format> {
    pub scene: Scene,
    pub goal: Goal<Format>,
    pub options: Options,
}

impl<Format: Copy> Setting<Format> {
    pub fn schedule(&self, graph: &Graph) -> Result<Schedule, Error> {
        Ok(match &self.goal {
            Goal::Ports(ports) => Schedule::tapping(graph, self.scene, ports, self.options)?,
            Goal::Targets(host) => Schedule::presenting(graph, self.scene, host.encodes_srgb, self.options)?,
        })
    }

    pub fn host(&self) -> Option<Host<Format>> {
        match self.goal {
            Goal::Ports(_) => None,
            Goal::Targets(host) => Some(host),
        }
    }
}

pub struct Checked<Format> {
    setting: Setting<Format>,
    schedule: Schedule,
}

pub struct Engine<E: Executor> {
    pub executor: E,
    schedule: Option<Schedule>,
    /// What the schedule was compiled from, unless it was built by hand.
    compiled_from: Option<(Graph, Setting<E::Format>)>,
    timeline: Timeline,
    picture_version: u64,
}

/// A frame that is ready to run.
pub struct Ready<'a, E> {
    pub executor: &'a mut E,
    pub schedule: &'a Schedule,
    pub feeds: Feeds,
}

impl<E: Executor> Engine<E> {
    pub fn new(executor: E) -> Self {
        Self { executor, schedule: None, compiled_from: None, timeline: Timeline::default(), picture_version: 0 }
    }

    pub fn schedule(&self) -> Option<&Schedule> {
        self.schedule.as_ref()
    }

    pub fn parts(&mut self) -> (&mut E, Option<&Schedule>) {
        (&mut self.executor, self.schedule.as_ref())
    }

    pub fn setting(&self) -> Option<&Setting<E::Format>> {
        self.compiled_from.as_ref().map(|(_, setting)| setting)
    }

    /// The scene that is compiled for, if that will do for the one that is asked for.
    pub fn steadied(&self, asked: Scene) -> Scene {
        let compiled = self.setting().map(|setting| setting.scene);
        compiled.filter(|&compiled| is_same_but_for_a_hair(compiled, asked)).unwrap_or(asked)
    }

    pub fn prepare(&mut self, graph: &Graph, setting: Setting<E::Format>) -> Result<(), Error> {
        let is_compiled = self.compiled_from.as_ref().is_some_and(|old| old.0 == *graph && old.1 == setting);
        if !is_compiled {
            self.adopt_compiled(setting.schedule(graph)?, graph.clone(), setting)?;
        }
        Ok(())
    }

    /// Whether a graph can go on in the present setting. If there is one, it gives the schedule that it has made to find out.
    pub fn check(&self, graph: &Graph) -> Result<Option<Checked<E::Format>>, Error> {
        graph.check_nodes()?;
        self.setting()
            .map(|setting| Ok(Checked { setting: setting.clone(), schedule: setting.schedule(graph)? }))
            .transpose()
    }

    /// [`Engine::prepare`] with what [`Engine::check`] has given for that graph, which it need not make again.
    pub fn prepare_checked(
        &mut self,
        graph: &Graph,
        setting: Setting<E::Format>,
        checked: Option<Checked<E::Format>>,
    ) -> Result<(), Error> {
        match checked.filter(|checked| checked.setting == setting) {
            Some(checked) => self.adopt_compiled(checked.schedule, graph.clone(), setting),
            None => self.prepare(graph, setting),
        }
    }

    /// Takes the schedule that `setting` has made of `graph`.
    pub fn adopt_compiled(
        &mut self,
        schedule: Schedule,
        graph: Graph,
        setting: Setting<E::Format>,
    ) -> Result<(), Error> {
        self.adopt(schedule, setting.host())?;
        self.compiled_from = Some((graph, setting));
        Ok(())
    }

    pub fn adopt(&mut self, schedule: Schedule, host: Option<Host<E::Format>>) -> Result<(), Error> {
        self.schedule = None;
        self.compiled_from = None;
        self.timeline.forget_turn();
        self.executor.prepare(&schedule, host)?;
        log::debug!("a schedule of {} passes in {} slots", schedule.passes.len(), schedule.slots.len());
        self.schedule = Some(schedule);
        Ok(())
    }

    pub fn restart(&mut self, adapted_to_cd_m2: Option<f32>) {
        self.timeline = self.timeline.restarted(adapted_to_cd_m2);
    }

    /// Has the next frame treat the source's pixels as new.
    pub fn touch_source(&mut self) {
        self.picture_version += 1;
    }

    /// A frame that is refused leaves the clock where it was.
    pub fn advance(&mut self, frame: &Frame) -> Result<Ready<'_, E>, Error> {
        let schedule = self.schedule.as_ref().ok_or_else(|| Error::Input("no graph has been compiled".to_owned()))?;
        let feeds = self.timeline.advance(frame, self.picture_version, schedule.plan.transmission)?;
        Ok(Ready { executor: &mut self.executor, schedule, feeds })
    }

    /// The executor with its schedule, to take a result from.
    pub fn into_parts(self) -> (E, Option<Schedule>) {
        (self.executor, self.schedule)
    }
}
