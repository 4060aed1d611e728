//! Groups stages into passes.
//!
//! Going from the outputs back, a per-pixel stage joins the earliest pass that reads it, if that
//! pass reads it only at its own pixel and runs at the same rate. It is then written to memory
//! only if a later pass or a tap needs it too. Stages that nothing reads are dropped.

use entoptic_nodes::plan::{Access, Feed, Form, Input, Origin, Plan, Stage, Value};

use super::{Pass, Rate, stage_of};

/// WebGPU's default limit.
const MAX_STORAGE_BUFFERS: usize = 8;

pub(super) fn passes(plan: &Plan, kept: &[Value], fuses: bool) -> Vec<Pass> {
    let rates = rates(plan);
    // Latest first while they are gathered.
    let mut passes: Vec<Pass> = Vec::new();
    for entry in plan.entries.iter().rev() {
        let Some(stage) = stage_of(entry) else { continue };
        let value = entry.value;
        let readers: Vec<usize> = (0..passes.len()).filter(|&pass| passes[pass].inputs.contains(&value)).collect();
        if readers.is_empty() && !kept.contains(&value) && stage.form != Form::Present {
            continue;
        }
        let is_stored = readers.len() > 1 || kept.contains(&value) || stage.has_state;
        let joined = (readers.last().copied())
            .filter(|&earliest| fuses && passes[earliest].rate == rates[value.index])
            .filter(|&earliest| can_join(plan, &passes[earliest], value, stage, is_stored))
            .map(|earliest| (earliest, with_member(plan, passes[earliest].clone(), value, stage, is_stored)))
            .filter(|(_, pass)| fits_bindings(plan, pass));
        match joined {
            Some((earliest, pass)) => passes[earliest] = pass,
            None => {
                let rate = rates[value.index];
                let empty =
                    Pass { members: Vec::new(), inputs: Vec::new(), outputs: Vec::new(), rate, keeps_time: false };
                passes.push(with_member(plan, empty, value, stage, stage.form != Form::Present));
            }
        }
    }
    for index in 0..passes.len() {
        let keeps_time = |output: &Value| {
            output.is_single() && kept.contains(output)
                || stage_of(&plan.entries[output.index]).is_some_and(|stage| stage.has_state)
                || passes[..index].iter().any(|later| later.keeps_time && later.inputs.contains(output))
        };
        passes[index].keeps_time = passes[index].outputs.iter().any(keeps_time);
    }
    passes.reverse();
    passes
}

fn rates(plan: &Plan) -> Vec<Rate> {
    let mut rates: Vec<Rate> = Vec::new();
    for entry in &plan.entries {
        let changes = match &entry.origin {
            Origin::Source(_) | Origin::Feed(_) | Origin::OfGaze(_) => true,
            Origin::Table(_) => false,
            Origin::Stage(stage) => {
                stage.form == Form::Present
                    || stage.reads.iter().any(|read| rates[read.value.index] != Rate::Parameters)
            }
        };
        rates.push(match (changes, entry.per_eye) {
            (false, _) => Rate::Parameters,
            (true, false) => Rate::Frame,
            (true, true) => Rate::Eye,
        });
    }
    rates
}

fn can_join(plan: &Plan, pass: &Pass, value: Value, stage: &Stage, is_stored: bool) -> bool {
    let root = pass.root();
    let mut reads =
        pass.members.iter().filter_map(|member| stage_of(&plan.entries[member.index])).flat_map(|stage| &stage.reads);
    let fits_root = match stage_of(&plan.entries[root.index]).map(|root| root.form) {
        Some(Form::PerPixel) => value.size == root.size,
        Some(Form::Present) => value.size == root.size && !is_stored,
        // A workgroup evaluates its members wherever it likes, so they cannot be stored from there.
        _ => {
            !is_stored
                && !value.is_single()
                && pass.members[..pass.members.len() - 1].iter().all(|other| other.size == value.size)
        }
    };
    fits_root
        && stage.form == Form::PerPixel
        && plan.entries[value.index].per_eye == plan.entries[root.index].per_eye
        && reads.all(|read| read.value != value || read.access == Access::Here)
}

fn with_member(plan: &Plan, mut pass: Pass, value: Value, stage: &Stage, is_stored: bool) -> Pass {
    pass.members.insert(0, value);
    pass.inputs.retain(|&input| input != value);
    pass.outputs.extend(is_stored.then_some(value));
    for read in &stage.reads {
        let is_light = matches!(plan.entries[read.value.index].origin, Origin::Source(Input::Light));
        for input in plan.existing_feed(Feed::Scale).filter(|_| is_light).into_iter().chain([read.value]) {
            if !pass.inputs.contains(&input) {
                pass.inputs.push(input);
            }
        }
    }
    pass
}

fn fits_bindings(plan: &Plan, pass: &Pass) -> bool {
    let inputs = pass.inputs.iter().filter(|input| plan.entries[input.index].is_in_slot());
    inputs.count() + pass.outputs.len() <= MAX_STORAGE_BUFFERS
}
