//! A stage: one shader, what it reads, and its CPU twin.

use std::fmt;
use std::sync::Arc;

use entoptic_shaders::Shader;
use glam::UVec2;

use super::{Canvas, Constant, Grid, Origin, Param, Plan, Value};
use crate::fft::Transform;
use crate::formula::Program;

/// How a stage reads a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Each element once: in `pixel`, the one at `p`. Its stage may be fused into this one.
    Here,
    /// Any element, any number of times.
    Anywhere,
    /// Anywhere, but not all over: at least this many elements for each eye, with the gaze in the middle. The number
    /// enters only the count of bytes and the size of submissions.
    Part(u64),
    /// Any element of either eye. The result is common to both.
    AllEyes,
}

/// A value that a stage reads, under the name that its shader uses.
#[derive(Clone, Copy, Debug)]
pub struct Read {
    pub name: &'static str,
    pub value: Value,
    pub access: Access,
}

/// Names the values that a stage reads after their variables: `reads![light: Here]`.
macro_rules! reads {
    ($($name:ident: $access:expr),* $(,)?) => {
        [$($crate::plan::Read { name: stringify!($name), value: $name.into(), access: $access }),*]
    };
}

/// One field of a shader's `params`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Uniform {
    pub name: &'static str,
    pub wgsl_type: &'static str,
    pub bits: [u32; 4],
}

/// How a stage's threads are arranged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// One for each element of the output.
    PerPixel,
    /// `count` workgroups of `threads` each.
    Workgroups { count: UVec2, threads: u32 },
    /// One for each pixel of the host's target, which takes the output's place.
    Present,
}

type Twin = Box<dyn Fn(&[Grid<'_>], &mut Canvas<'_>) + Send + Sync>;

/// What is generated to go with a shader. It displays as WGSL, and stays data until a pipeline has to be compiled.
#[derive(Default, Hash)]
pub struct Preamble {
    constants: Vec<Constant>,
    transform: Option<Box<Transform>>,
    formula: Option<Arc<Program>>,
}

impl fmt::Display for Preamble {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.constants.iter().try_for_each(|constant| constant.fmt(out))?;
        self.formula.iter().try_for_each(|formula| formula.fmt(out))?;
        self.transform.iter().try_for_each(|transform| out.write_str(&transform.wgsl()))
    }
}

/// The work that fills one value.
pub struct Stage {
    pub shader: Shader,
    pub preamble: Preamble,
    pub reads: Vec<Read>,
    /// So many of the last reads stand for fields of `params`, whose names they have.
    pub(super) wired_params: usize,
    pub uniforms: Vec<Uniform>,
    pub form: Form,
    /// Whether the output lasts between frames and the stage updates it in place.
    pub has_state: bool,
    /// Whether a GPU keeps the output in a texture instead of a buffer.
    pub is_texture: bool,
    /// Whether the output changes so little between a headset's frames that it may be two frames old.
    pub drifts: bool,
    /// Does on the CPU, for one eye, what the shader does.
    pub twin: Twin,
}

impl Stage {
    /// The reads that the shader names itself, and those that it finds in `params`.
    pub fn own_reads_and_wired_params(&self) -> (&[Read], &[Read]) {
        self.reads.split_at(self.reads.len() - self.wired_params)
    }

    pub(crate) fn define(&mut self, constant: Constant) {
        self.preamble.constants.push(constant);
    }
}

/// A stage in the making that reads `READS` values.
#[must_use]
pub struct StageBuilder<'a, const READS: usize> {
    plan: &'a mut Plan,
    size: UVec2,
    channels: u32,
    stage: Stage,
}

impl<'a> StageBuilder<'a, 0> {
    pub(super) fn new(plan: &'a mut Plan, shader: Shader, size: UVec2, channels: u32) -> Self {
        let stage = Stage {
            shader,
            preamble: Preamble::default(),
            reads: Vec::new(),
            wired_params: 0,
            uniforms: Vec::new(),
            form: Form::PerPixel,
            has_state: false,
            is_texture: false,
            drifts: false,
            twin: Box::new(|_, _| {}),
        };
        Self { plan, size, channels, stage }
    }

    pub fn reads<const READS: usize>(mut self, reads: [Read; READS]) -> StageBuilder<'a, READS> {
        self.stage.reads = reads.into();
        StageBuilder { plan: self.plan, size: self.size, channels: self.channels, stage: self.stage }
    }
}

impl<'a, const READS: usize> StageBuilder<'a, READS> {
    /// Gives the shader constants from Rust, as `constants![]` lists them.
    pub fn constants(mut self, constants: impl IntoIterator<Item = Constant>) -> Self {
        let shader = self.stage.shader;
        for constant in constants {
            debug_assert!(constant.is_named_in(&shader), "{}.wgsl has no use for {constant}", shader.name);
            self.stage.define(constant);
        }
        self
    }

    /// For a shader that calls the generated `transform` for so many `lines`. A workgroup takes neighbours across.
    pub(crate) fn transforms(mut self, lines: UVec2, transform: Transform) -> Self {
        let threads = transform.line.workgroup_threads();
        let count = lines.with_x(lines.x / transform.line.together);
        self.stage.preamble.transform = Some(transform.into());
        self.workgroups(count, threads)
    }

    /// For a shader that defines `workgroup` instead of `pixel`. It gets `threads` as `THREADS`.
    pub fn workgroups(mut self, count: UVec2, threads: u32) -> Self {
        self.stage.define(Constant::new(&["THREADS"], threads));
        self.form(Form::Workgroups { count, threads })
    }

    pub fn form(mut self, form: Form) -> Self {
        self.stage.form = form;
        self
    }

    pub fn with_state(mut self) -> Self {
        self.stage.has_state = true;
        self
    }

    pub fn drifting(mut self) -> Self {
        self.stage.drifts = true;
        self
    }

    /// For a small grid of four channels that is read many times over, and that no port gives out.
    /// A texture fetches an element in one step, through a cache that is made for neighbours.
    pub fn in_texture(mut self) -> Self {
        /// WebGPU's default limit.
        const LONGEST_SIDE: u32 = 8192;
        self.stage.is_texture = self.channels == 4 && (2..=LONGEST_SIDE).contains(&self.size.max_element());
        self
    }

    /// Gives the same `params` to the shader and to the twin, which comes next.
    pub(crate) fn params<P: Param>(mut self, params: P) -> WithParams<'a, READS, P> {
        params.declare("params", &mut self.stage);
        WithParams { builder: self, params }
    }

    /// Finishes the stage with its CPU twin, which gets the values in the order of `reads`.
    ///
    /// A twin is a plain function. What a closure captured would be missing from the value's
    /// fingerprint, and an edit of it would leave a stale result.
    pub fn twin(self, twin: fn([Grid<'_>; READS], &mut Canvas<'_>)) -> Value {
        self.finish(move |grids, output| twin(std::array::from_fn(|index| grids[index]), output))
    }

    /// Finishes a stage whose shader calls the generated `formula`. The program is its twin too.
    pub(crate) fn evaluates(mut self, program: Program) -> Value {
        let program = Arc::new(program);
        self.stage.preamble.constants.extend(Program::constants());
        self.stage.preamble.formula = Some(program.clone());
        self.finish(move |grids, output| program.run(grids, output))
    }

    fn finish(self, twin: impl Fn(&[Grid<'_>], &mut Canvas<'_>) + Send + Sync + 'static) -> Value {
        let Self { plan, size, channels, mut stage } = self;
        stage.twin = Box::new(twin);
        let differs_by_eye = |read: &Read| read.access != Access::AllEyes && plan.entries[read.value.index].per_eye;
        let per_eye = stage.reads.iter().any(differs_by_eye);
        plan.push(size, channels, Origin::Stage(stage), per_eye)
    }
}

/// A stage that has its params and lacks only its twin.
#[must_use]
pub(crate) struct WithParams<'a, const READS: usize, P> {
    builder: StageBuilder<'a, READS>,
    params: P,
}

impl<const READS: usize, P: Param> WithParams<'_, READS, P> {
    /// As [`StageBuilder::twin`], for a twin that takes the params first.
    pub fn twin(self, twin: fn(P, [Grid<'_>; READS], &mut Canvas<'_>)) -> Value {
        let Self { builder, params } = self;
        builder.finish(move |grids, output| {
            let params = params.with_wired(&mut grids[READS..].iter().map(Grid::only));
            twin(params, std::array::from_fn(|index| grids[index]), output)
        })
    }
}
