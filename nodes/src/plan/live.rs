//! Numeric parameters that take a wire.
//!
//! A wire that brings a fixed number is worked out while the graph is lowered, and any parameter takes it. One that
//! changes from frame to frame stays on the GPU, so only a parameter that goes straight into a shader can follow it.

use entoptic_shaders as shaders;
use glam::UVec2;

use super::Access::Here;
use super::{Canvas, Grid, Origin, Param, Plan, Read, Stage, Value};

/// A number that may be another one in each frame. The shader has it as `params.x` either way.
#[derive(Clone, Copy)]
pub(crate) struct Live {
    number: f32,
    wire: Option<Value>,
}

impl Live {
    pub fn new(number: f32, wire: Option<Value>) -> Self {
        Self { number, wire }
    }

    /// For a twin, which gets it with this frame's number.
    #[inline(always)]
    pub fn get(self) -> f32 {
        self.number
    }

    /// `None` if it has a wire.
    pub fn fixed(self) -> Option<f32> {
        self.wire.is_none().then_some(self.number)
    }

    /// As a value of the plan.
    pub fn value(self, plan: &mut Plan) -> Value {
        self.wire.unwrap_or_else(|| plan.number(self.number))
    }
}

impl From<f32> for Live {
    fn from(number: f32) -> Self {
        Self::new(number, None)
    }
}

impl Param for Live {
    fn declare(self, name: &'static str, stage: &mut Stage) {
        match self.wire {
            Some(value) => {
                stage.reads.push(Read { name, value, access: Here });
                stage.wired_params += 1;
            }
            None => self.number.declare(name, stage),
        }
    }

    fn with_wired(self, numbers: &mut impl Iterator<Item = f32>) -> Self {
        self.wire.and_then(|_| numbers.next()).map_or(self, Self::from)
    }
}

impl Plan {
    /// The number that a value is in every frame and for both eyes, if there is one.
    pub fn known(&self, number: Value) -> Option<f32> {
        let mut known: Vec<Option<Vec<f32>>> = Vec::new();
        for entry in &self.entries[..=number.index] {
            let floats = match &entry.origin {
                _ if entry.per_eye || entry.value.size.y > 1 => None,
                Origin::Table(floats) => Some(floats.to_vec()),
                Origin::Stage(stage) if entry.value.is_single() => worked_out(stage, entry.value, &known),
                _ => None,
            };
            known.push(floats);
        }
        Some(known.pop()??[0])
    }

    pub(super) fn within_limits(&mut self, number: Value, [least, most]: [f32; 2]) -> Value {
        self.single(shaders::WITHIN_LIMITS, 1)
            .reads(reads![number: Here])
            .params(Limits { least, most })
            .twin(within_limits)
    }
}

/// Runs the twin of a stage that gives one element, if all that it reads is known.
fn worked_out(stage: &Stage, value: Value, known: &[Option<Vec<f32>>]) -> Option<Vec<f32>> {
    let grid = |read: &Read| Some(Grid::new(read.value, known[read.value.index].as_ref()?, 0));
    let grids: Vec<Grid<'_>> = stage.reads.iter().map(grid).collect::<Option<_>>()?;
    let mut floats = vec![0.0; value.floats()];
    (stage.twin)(&grids, &mut Canvas { channels: floats.len(), floats: &mut floats, size: UVec2::ONE, eye: 0 });
    Some(floats)
}

params! {
    struct Limits {
        least: f32,
        most: f32,
    }
}

fn within_limits(params: Limits, [number]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.set(number.only::<f32>().clamp(params.least, params.most));
}
