//! Compiles a plan into passes and the memory that they use. A schedule is plain data.
//!
//! Every value has a fingerprint: a hash of how it is made and of the fingerprints of what it is
//! made from. Each slot of memory remembers the fingerprint of what it holds, and a pass runs only
//! if a slot of its own holds something else. That one rule gives "rerun only what is downstream",
//! across edits of the graph too, and stays right when slots are shared.

mod cost;
mod fingerprint;
mod fuse;
mod memory;
mod split;
mod turns;

pub use cost::{Cost, PixelBytes};
use entoptic_nodes::graph::Port;
use entoptic_nodes::plan::{self, Entry, Feed, Form, Origin, Plan, Scene, Signal, Stage, Value};
use entoptic_nodes::{Graph, GraphError, PortType};
pub use memory::{Slot, SlotName};
pub use split::Band;
pub use turns::Turn;

/// How a schedule trades memory against work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    /// Merges chains of per-pixel stages into one pass.
    pub fuses: bool,
    /// Lets values whose lives do not overlap share memory. Without it every pass's result lasts,
    /// so that an edit reruns only what lies downstream.
    pub shares_memory: bool,
    /// Keeps a port of display colour as [`Plan::srgb_codes`], which is all that a window needs.
    pub packs_colour: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { fuses: true, shares_memory: true, packs_colour: false }
    }
}

/// How often a pass has to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rate {
    /// When a parameter changes.
    Parameters,
    /// At most once a frame, for both eyes.
    Frame,
    /// Once a frame for each eye.
    Eye,
}

impl Rate {
    pub fn name(self) -> &'static str {
        match self {
            Self::Parameters => "on change",
            Self::Frame => "each frame",
            Self::Eye => "each eye",
        }
    }
}

/// One dispatch, or one draw for each eye.
#[derive(Clone, Debug)]
pub struct Pass {
    /// The stages that it evaluates, in order. The last one sets its shape.
    pub members: Vec<Value>,
    /// The values of other passes and of the host that it reads.
    pub inputs: Vec<Value>,
    /// The members that it writes to memory.
    pub outputs: Vec<Value>,
    pub rate: Rate,
    /// Whether any state or tapped number depends on it. The others can wait for a frame that is shown.
    pub keeps_time: bool,
    /// If it may run in only one of two frames.
    pub turn: Option<Turn>,
}

impl Pass {
    pub fn root(&self) -> Value {
        self.members[self.members.len() - 1]
    }
}

pub struct Schedule {
    pub plan: Plan,
    /// The values to read back.
    pub taps: Vec<Signal>,
    pub passes: Vec<Pass>,
    pub slots: Vec<Slot>,
    /// For each entry of the plan, where it is kept, if anywhere.
    pub slot_of: Vec<Option<usize>>,
    recipes: Vec<u64>,
}

impl Schedule {
    /// Keeps the values of `ports` to read back.
    pub fn tapping(graph: &Graph, scene: Scene, ports: &[Port], options: Options) -> Result<Self, GraphError> {
        let plan::Lowering { mut plan, mut signals } = plan::lower(graph, scene, ports)?;
        for (signal, port) in signals.iter_mut().zip(ports) {
            if options.packs_colour && signal.port_type == PortType::DisplayColour {
                signal.value = plan.srgb_codes(&port.node, signal.value);
            } else if matches!(plan.entries[signal.value.index].origin, Origin::Source(_)) {
                signal.value = plan.copy(&port.node, signal.value);
            }
        }
        Ok(Self::new(plan, signals, options))
    }

    /// Draws the graph's output into the host's targets.
    pub fn presenting(graph: &Graph, scene: Scene, encode_srgb: bool, options: Options) -> Result<Self, GraphError> {
        let output = graph.output()?;
        let plan::Lowering { mut plan, signals } = plan::lower(graph, scene, std::slice::from_ref(&output))?;
        let colour = plan.in_view(&output.node, signals[0])?;
        plan.present(&output.node, colour, encode_srgb);
        Ok(Self::new(plan, Vec::new(), options))
    }

    pub fn new(plan: Plan, taps: Vec<Signal>, options: Options) -> Self {
        let kept: Vec<Value> = taps.iter().map(|signal| signal.value).collect();
        let rates = fuse::rates(&plan, false);
        let mut passes = fuse::passes(&plan, &rates, &kept, options.fuses);
        // What is read back has to be of its own frame.
        if taps.is_empty() {
            turns::assign(&plan, &rates, &mut passes);
        }
        let (slots, slot_of) = memory::assign(&plan, &passes, &kept, options.shares_memory);
        let recipes = plan.entries.iter().map(fingerprint::recipe).collect();
        Self { plan, taps, passes, slots, slot_of, recipes }
    }

    pub fn entry(&self, value: Value) -> &Entry {
        &self.plan.entries[value.index]
    }

    /// The stages of a pass, with their values.
    pub fn stages<'a>(&'a self, pass: &'a Pass) -> impl DoubleEndedIterator<Item = (Value, &'a Stage)> {
        pass.members.iter().filter_map(|&value| Some((value, stage_of(self.entry(value))?)))
    }

    /// What a pass writes, each value with its slot.
    pub fn output_slots<'a>(&'a self, pass: &'a Pass) -> impl Iterator<Item = (Value, usize)> {
        pass.outputs.iter().filter_map(|&value| Some((value, self.slot_of[value.index]?)))
    }

    pub fn is_clock(&self, value: Value) -> bool {
        matches!(self.entry(value).origin, Origin::Feed(Feed::Clock))
    }

    pub fn form(&self, pass: &Pass) -> Form {
        stage_of(self.entry(pass.root())).map_or(Form::PerPixel, |stage| stage.form)
    }

    /// Draws count too.
    pub fn dispatches(&self, pass: &Pass) -> u32 {
        if self.form(pass) == Form::Present { self.plan.scene.eyes } else { 1 }
    }

    /// The nodes that a pass works for, and its last shader.
    pub fn title(&self, pass: &Pass) -> String {
        let mut nodes: Vec<&str> = pass.members.iter().map(|&value| &*self.entry(value).node).collect();
        nodes.dedup();
        let shader = stage_of(self.entry(pass.root())).map_or("", |stage| stage.shader.name);
        format!("{} ({shader})", nodes.join(" + "))
    }
}

fn stage_of(entry: &Entry) -> Option<&Stage> {
    if let Origin::Stage(stage) = &entry.origin { Some(stage) } else { None }
}
