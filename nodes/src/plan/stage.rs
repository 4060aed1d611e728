//! A stage: one shader, what it reads, and its CPU twin.

use std::fmt::Write as _;

use entoptic_shaders::Shader;
use glam::{IVec2, UVec2, Vec2, Vec3, Vec4};

use super::{Canvas, Grid, Origin, Plan, Value};

/// How a stage reads a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Each element once: in `pixel`, the one at `p`. Its stage may be fused into this one.
    Here,
    /// Any element, any number of times.
    Anywhere,
    /// Anywhere, but no more than this many elements for each eye.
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

macro_rules! uniform_types {
    ($($rust:ty => $wgsl:literal),*) => {$(
        impl From<(&'static str, $rust)> for Uniform {
            fn from((name, value): (&'static str, $rust)) -> Self {
                let mut bits = [0; 4];
                bytemuck::bytes_of_mut(&mut bits)[..size_of::<$rust>()].copy_from_slice(bytemuck::bytes_of(&value));
                Self { name, wgsl_type: $wgsl, bits }
            }
        }
    )*};
}
uniform_types!(f32 => "f32", u32 => "u32", Vec2 => "vec2f", UVec2 => "vec2u", IVec2 => "vec2i", Vec3 => "vec3f", Vec4 => "vec4f");

/// Names a stage's uniforms after their variables: `uniforms![exposure]`.
macro_rules! uniforms {
    ($($name:ident),* $(,)?) => {
        [$($crate::plan::Uniform::from((stringify!($name), $name))),*]
    };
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

/// The work that fills one value.
pub struct Stage {
    pub shader: Shader,
    /// Generated WGSL that goes with the shader: constants, or an FFT.
    pub preamble: String,
    pub reads: Vec<Read>,
    pub uniforms: Vec<Uniform>,
    pub form: Form,
    /// Whether the output lasts between frames and the stage updates it in place.
    pub has_state: bool,
    /// Whether a GPU keeps the output in a texture instead of a buffer.
    pub is_texture: bool,
    /// Does on the CPU, for one eye, what the shader does.
    pub twin: Twin,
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
            preamble: String::new(),
            reads: Vec::new(),
            uniforms: Vec::new(),
            form: Form::PerPixel,
            has_state: false,
            is_texture: false,
            twin: Box::new(|_, _| {}),
        };
        Self { plan, size, channels, stage }
    }

    pub fn reads<const READS: usize>(mut self, reads: [Read; READS]) -> StageBuilder<'a, READS> {
        self.stage.reads = reads.into();
        StageBuilder { plan: self.plan, size: self.size, channels: self.channels, stage: self.stage }
    }
}

impl<const READS: usize> StageBuilder<'_, READS> {
    pub fn uniforms(mut self, uniforms: impl IntoIterator<Item = Uniform>) -> Self {
        self.stage.uniforms.extend(uniforms);
        self
    }

    /// A WGSL `const`. Changing one compiles a shader, so it must not come from a number parameter.
    pub fn constant(mut self, name: &str, value: impl std::fmt::Display) -> Self {
        // Writing to a string cannot fail.
        let _ = writeln!(self.stage.preamble, "const {name} = {value};");
        self
    }

    pub fn preamble(mut self, wgsl: &str) -> Self {
        self.stage.preamble.push_str(wgsl);
        self
    }

    /// For a shader that defines `workgroup` instead of `pixel`.
    pub fn workgroups(self, count: UVec2, threads: u32) -> Self {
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

    /// For a small grid of four channels that a large stage interpolates, and that no port gives out.
    /// A texture fetches an element in one step, through a cache that is made for neighbours.
    pub fn in_texture(mut self) -> Self {
        const SMALLEST_LIMIT: u32 = 8192;
        self.stage.is_texture = self.channels == 4 && (2..=SMALLEST_LIMIT).contains(&self.size.max_element());
        self
    }

    /// Finishes the stage with its CPU twin, which gets the values in the order of `reads`.
    pub fn twin(mut self, twin: impl Fn([Grid<'_>; READS], &mut Canvas<'_>) + Send + Sync + 'static) -> Value {
        self.stage.twin = Box::new(move |grids, output| twin(std::array::from_fn(|index| grids[index]), output));
        let per_eye = (self.stage.reads.iter())
            .any(|read| read.access != Access::AllEyes && self.plan.entries[read.value.index].per_eye);
        self.plan.push(self.size, self.channels, Origin::Stage(self.stage), per_eye)
    }
}
