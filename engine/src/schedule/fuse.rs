//! Groups stages into passes.
//!
//! Going from the outputs back, a per-pixel stage joins the earliest pass that reads it, if that
//! pass reads it only at its own pixel and runs at the same rate. It is then written to memory
//! only if a later pass or a tap needs it too. Stages that nothing reads are dropped. A pass of one
//! thread then joins the first other such pass at which all its inputs are ready.

use entoptic_nodes::plan::{Access, Feed, Form, Input, Origin, Plan, Read, Stage, Value};

use super::{Pass, Rate, stage_of};

/// WebGPU's default limit.
const MAX_STORAGE_BUFFERS: usize = 8;

pub(super) fn passes(plan: &Plan, rates: &[Rate], kept: &[Value], fuses: bool) -> Vec<Pass> {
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
                let empty = Pass {
                    members: Vec::new(),
                    inputs: Vec::new(),
                    outputs: Vec::new(),
                    rate,
                    keeps_time: false,
                    turn: None,
                };
                passes.push(with_member(plan, empty, value, stage, stage.form != Form::Present));
            }
        }
    }
    if fuses {
        merge_singles(plan, &mut passes);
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

/// `passes` has the latest first.
fn merge_singles(plan: &Plan, passes: &mut Vec<Pass>) {
    for later in (0..passes.len()).rev() {
        let feeds_it = |pass: &Pass| pass.outputs.iter().any(|output| passes[later].inputs.contains(output));
        let Some(last_source) = (later + 1..passes.len()).find(|&earlier| feeds_it(&passes[earlier])) else { continue };
        let joined = |earlier: usize| Some((earlier, merged(plan, &passes[earlier], &passes[later])?));
        if let Some((earlier, pass)) = (later + 1..=last_source).rev().find_map(joined) {
            passes[earlier] = pass;
            passes.remove(later);
        }
    }
}

/// One pass with the work of both, if each is a single thread for both eyes.
fn merged(plan: &Plan, earlier: &Pass, later: &Pass) -> Option<Pass> {
    let is_one_thread = |pass: &Pass| {
        let is_per_pixel = stage_of(&plan.entries[pass.root().index]).is_some_and(|stage| stage.form == Form::PerPixel);
        pass.root().is_single() && is_per_pixel && pass.rate == Rate::Frame
    };
    let mut pass = earlier.clone();
    pass.members.extend(&later.members);
    pass.outputs.extend(&later.outputs);
    let is_new = |input: &&Value| !earlier.members.contains(input) && !earlier.inputs.contains(input);
    pass.inputs.extend(later.inputs.iter().filter(is_new));
    let stages = later.members.iter().filter_map(|member| stage_of(&plan.entries[member.index]));
    let reads_here = |read: &Read| read.access == Access::Here || !earlier.members.contains(&read.value);
    let can_merge = stages.flat_map(|stage| &stage.reads).all(reads_here) && fits_bindings(plan, &pass);
    (is_one_thread(earlier) && is_one_thread(later) && can_merge).then_some(pass)
}

/// For each entry of the plan. With a still source, its pixels and its scale count as parameters.
pub(super) fn rates(plan: &Plan, is_source_still: bool) -> Vec<Rate> {
    let mut rates: Vec<Rate> = Vec::new();
    for entry in &plan.entries {
        let changes = match &entry.origin {
            Origin::Source(_) | Origin::Feed(Feed::Scale) => !is_source_still,
            Origin::Feed(_) | Origin::OfGaze(_) => true,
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
