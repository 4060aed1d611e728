//! What a pass binds, and the shape that decides its shader. Neither takes any text, so an edit of a number writes none.

use std::hash::{DefaultHasher, Hash as _, Hasher as _};
use std::mem::discriminant;

use entoptic_nodes::plan::{Access, Form, Origin, Uniform, Value};

use crate::schedule::{Pass, Schedule};

/// Where the uniforms say at which workgroup a dispatch starts, for a pass that runs in bands.
pub const FIRST_GROUP_OFFSET_BYTES: u64 = 0;

/// How a pass uses a binding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Use {
    Uniform,
    Read,
    Write,
    ReadTexture,
    WriteTexture,
}

/// The uniform that tells a stage that its state has yet to be written.
#[derive(Clone, Copy)]
pub struct StateFlag {
    pub state: Value,
    pub offset_bytes: u64,
}

pub struct Layout {
    /// Binding 0 of group 0. Binding 1 is the feeds. There are no more uniform buffers than these, because
    /// Mesa 22's software driver crashes on a fourth.
    pub uniforms: Vec<[u32; 4]>,
    pub state_flags: Vec<StateFlag>,
    /// The bindings from 2 on.
    pub stores: Vec<(Value, Use)>,
    /// Whether group 1 is the host's picture.
    pub reads_source: bool,
}

impl Layout {
    pub fn of(schedule: &Schedule, pass: &Pass) -> Self {
        let mut uniforms = Vec::new();
        let mut state_flags = Vec::new();
        for field in fields(schedule, pass) {
            match field {
                Field::FirstGroup => uniforms.push([0; 4]),
                Field::Size(value) => uniforms.push([value.size.x, value.size.y, 0, 0]),
                Field::Table(_, floats) => {
                    let bits = |index: usize| floats.get(index).map_or(0, |float| float.to_bits());
                    uniforms.extend([0, 1].map(|eye| std::array::from_fn(|channel| bits(4 * eye + channel))));
                }
                Field::IsNew(state) => {
                    state_flags.push(StateFlag { state, offset_bytes: size_of_val(&uniforms[..]) as u64 });
                    uniforms.push([0; 4]);
                }
                Field::Params(_, own) => uniforms.extend(own.iter().map(|uniform| uniform.bits)),
            }
        }
        let reads_source = pass.inputs.iter().any(|&input| matches!(schedule.entry(input).origin, Origin::Source(_)));
        Self { uniforms, state_flags, stores: stores(schedule, pass).collect(), reads_source }
    }
}

/// A part of a pass's uniforms. Each number or vector in it takes sixteen bytes.
pub(super) enum Field<'a> {
    FirstGroup,
    Size(Value),
    /// A single value that the host has worked out, for each eye.
    Table(Value, &'a [f32]),
    IsNew(Value),
    Params(Value, &'a [Uniform]),
}

pub(super) fn fields<'a>(schedule: &'a Schedule, pass: &Pass) -> Vec<Field<'a>> {
    let mut fields = vec![Field::FirstGroup];
    for value in values(pass) {
        fields.push(Field::Size(value));
        match &schedule.entry(value).origin {
            Origin::Table(floats) if value.is_single() => fields.push(Field::Table(value, floats)),
            Origin::Stage(stage) if pass.members.contains(&value) => {
                fields.extend(stage.has_state.then_some(Field::IsNew(value)));
                fields.extend((!stage.uniforms.is_empty()).then_some(Field::Params(value, &stage.uniforms)));
            }
            _ => {}
        }
    }
    fields
}

pub(super) fn stores(schedule: &Schedule, pass: &Pass) -> impl Iterator<Item = (Value, Use)> {
    let either =
        |value: Value, buffer, texture| (value, if schedule.entry(value).is_texture() { texture } else { buffer });
    let inputs = pass.inputs.iter().filter(|&&input| schedule.entry(input).is_in_slot());
    let outputs = pass.outputs.iter().map(move |&output| either(output, Use::Write, Use::WriteTexture));
    inputs.map(move |&input| either(input, Use::Read, Use::ReadTexture)).chain(outputs)
}

fn values(pass: &Pass) -> impl Iterator<Item = Value> {
    pass.inputs.iter().chain(&pass.members).copied()
}

/// What a value is called in the pass's shader.
pub(super) fn number(pass: &Pass, value: Value) -> usize {
    values(pass).position(|known| known == value).unwrap_or_default()
}

/// A hash of all that a pass's shader depends on: passes of one shape have one text.
pub fn shape(schedule: &Schedule, pass: &Pass, eyes_share_texture: bool) -> u64 {
    let hasher = &mut DefaultHasher::new();
    (schedule.plan.scene.eyes, pass.inputs.len(), pass.members.len()).hash(hasher);
    for value in values(pass) {
        (value.channels, value.is_single(), schedule.plan.layers(value)).hash(hasher);
        match &schedule.entry(value).origin {
            Origin::Source(input) => ("source", input, eyes_share_texture).hash(hasher),
            Origin::Feed(feed) => ("feed", feed).hash(hasher),
            Origin::Table(_) if value.is_single() => "uniform".hash(hasher),
            Origin::Table(_) | Origin::OfGaze(_) | Origin::Stage(_) => "slot".hash(hasher),
        }
    }
    stores(schedule, pass).for_each(|(value, usage)| (number(pass, value), usage).hash(hasher));
    for (_, stage) in schedule.stages(pass) {
        let threads = if let Form::Workgroups { threads, .. } = stage.form { threads } else { 0 };
        (stage.shader.name, &stage.preamble, stage.has_state, discriminant(&stage.form), threads).hash(hasher);
        stage.uniforms.iter().for_each(|uniform| (uniform.name, uniform.wgsl_type).hash(hasher));
        for read in &stage.reads {
            (read.name, number(pass, read.value), read.access == Access::AllEyes).hash(hasher);
        }
    }
    hasher.finish()
}
