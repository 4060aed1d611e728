//! Gives each stored value a slot of memory.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use entoptic_nodes::plan::{Origin, Plan, Value};

use super::{Pass, Rate, stage_of};

/// A single value takes four floats for each of two eyes.
const SINGLE_BYTES: u64 = 32;

/// Finds a slot again in the schedule of an edited graph, with its state or its cached result.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SlotName {
    Own { node: Arc<str>, shader: &'static str, ordinal: u32 },
    Shared(usize),
}

/// The label of its buffer.
impl fmt::Display for SlotName {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Own { node, shader: "", ordinal } => write!(out, "{node}: table {ordinal}"),
            Self::Own { node, shader, ordinal } => write!(out, "{node}: {shader} {ordinal}"),
            Self::Shared(number) => write!(out, "shared {number}"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Slot {
    pub name: SlotName,
    pub bytes: u64,
    pub has_state: bool,
    /// Width, height and layers, if a GPU keeps it as a texture.
    pub texture: Option<[u32; 3]>,
}

pub(super) fn assign(plan: &Plan, passes: &[Pass], kept: &[Value], shares: bool) -> (Vec<Slot>, Vec<Option<usize>>) {
    let bytes = |value: Value| {
        if value.is_single() { SINGLE_BYTES } else { 4 * value.floats() as u64 * u64::from(plan.layers(value)) }
    };
    let last_read = |value: Value| passes.iter().rposition(|pass| pass.inputs.contains(&value));
    let mut slots = Vec::<Slot>::new();
    let mut slot_of = vec![None; plan.entries.len()];

    // For each slot so far, all of them shared, the last pass that needs what it holds.
    let mut busy_until: Vec<usize> = Vec::new();
    let runs_in_each_frame = |pass: &Pass| pass.rate != Rate::Parameters && pass.turn.is_none();
    for (now, pass) in passes.iter().enumerate().filter(|(_, pass)| shares && runs_in_each_frame(pass)) {
        for &value in &pass.outputs {
            let has_state = stage_of(&plan.entries[value.index]).is_some_and(|stage| stage.has_state);
            if has_state || plan.entries[value.index].is_texture() || value.is_single() || kept.contains(&value) {
                continue;
            }
            let free = (0..slots.len()).filter(|&slot| busy_until[slot] < now);
            let slot = free.min_by_key(|&slot| slots[slot].bytes.abs_diff(bytes(value))).unwrap_or_else(|| {
                slots.push(Slot { name: SlotName::Shared(slots.len()), bytes: 0, has_state: false, texture: None });
                busy_until.push(0);
                slots.len() - 1
            });
            slots[slot].bytes = slots[slot].bytes.max(bytes(value));
            busy_until[slot] = last_read(value).unwrap_or(now);
            slot_of[value.index] = Some(slot);
        }
    }

    let mut ordinals = HashMap::new();
    for entry in plan.entries.iter().filter(|entry| !matches!(entry.origin, Origin::Source(_))) {
        let value = entry.value;
        let stage = stage_of(entry);
        let shader = stage.map_or("", |stage| stage.shader.name);
        let ordinal = *ordinals.entry((&entry.node, shader)).and_modify(|count| *count += 1).or_insert(0);
        let is_stored = kept.contains(&value)
            || passes.iter().any(|pass| pass.inputs.contains(&value) || pass.outputs.contains(&value));
        if is_stored && slot_of[value.index].is_none() {
            slot_of[value.index] = Some(slots.len());
            let name = SlotName::Own { node: entry.node.clone(), shader, ordinal };
            let texture = entry.is_texture().then(|| value.size.extend(plan.layers(value)).into());
            slots.push(Slot {
                name,
                texture,
                bytes: bytes(value),
                has_state: stage.is_some_and(|stage| stage.has_state),
            });
        }
    }
    (slots, slot_of)
}
