//! Counts a frame's dispatches and bytes. The bytes are a lower bound: they take every cache as perfect within a pass.

use entoptic_nodes::plan::{Access, Form, Input, Origin, Value};

use super::{Pass, Rate, Schedule, Turn, fuse};

/// What a frame costs when everything that can change does. Where passes take turns, it is the dearer of the two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cost {
    pub dispatches: u32,
    pub bytes_moved: u64,
    pub memory_bytes: u64,
}

/// The bytes in a pixel of the host's textures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PixelBytes {
    pub source: u64,
    pub target: u64,
}

impl Schedule {
    /// What a pass reads and writes, each value counted once and in full for every eye.
    pub fn bytes_moved(&self, pass: &Pass, pixel: PixelBytes) -> u64 {
        let eyes = u64::from(self.plan.layers(pass.root()));
        let element_bytes = |value: Value| match self.entry(value).origin {
            Origin::Source(Input::Light) => pixel.source,
            _ => 4 * u64::from(value.channels),
        };
        let read = |&input: &Value| self.elements_read(pass, input) * element_bytes(input);
        let written = self.stages(pass).map(|(value, stage)| match stage.form {
            Form::Present => elements(value) * pixel.target,
            _ if pass.outputs.contains(&value) => {
                elements(value) * element_bytes(value) * if stage.has_state { 2 } else { 1 }
            }
            _ => 0,
        });
        eyes * (pass.inputs.iter().map(read).sum::<u64>() + written.sum::<u64>())
    }

    /// For one eye, each element counted once.
    pub(super) fn elements_read(&self, pass: &Pass, input: Value) -> u64 {
        let reads = self.stages(pass).flat_map(|(_, stage)| &stage.reads).filter(|read| read.value == input);
        let counts = reads.map(|read| match read.access {
            Access::Part(least) => least.min(elements(input)),
            Access::AllEyes => elements(input) * u64::from(self.plan.layers(input)),
            Access::Here | Access::Anywhere => elements(input),
        });
        counts.max().unwrap_or(0)
    }

    pub fn cost(&self, pixel: PixelBytes) -> Cost {
        self.cost_of(pixel, |pass| pass.rate != Rate::Parameters)
    }

    /// If the source's pixels stay as they are. The schedule must not share memory, or what is made of them does not last.
    pub fn cost_with_still_source(&self, pixel: PixelBytes) -> Cost {
        let rates = fuse::rates(&self.plan, true);
        self.cost_of(pixel, |pass| pass.members.iter().any(|member| rates[member.index] != Rate::Parameters))
    }

    fn cost_of(&self, pixel: PixelBytes, runs: impl Fn(&Pass) -> bool) -> Cost {
        let memory_bytes = self.slots.iter().map(|slot| slot.bytes).sum();
        let cost_in = |turn: Turn| {
            let passes = || self.passes.iter().filter(|pass| runs(pass) && !pass.sits_out(Some(turn)));
            let dispatches = passes().map(|pass| self.dispatches(pass)).sum();
            Cost { dispatches, bytes_moved: passes().map(|pass| self.bytes_moved(pass, pixel)).sum(), memory_bytes }
        };
        std::cmp::max_by_key(cost_in(Turn::First), cost_in(Turn::Second), |cost| (cost.dispatches, cost.bytes_moved))
    }
}

pub(super) fn elements(value: Value) -> u64 {
    value.size.as_u64vec2().element_product()
}
