//! Keeps account of what a GPU's memory holds, and so of what a frame has to upload and to run.

use std::collections::HashMap;

use entoptic_nodes::plan::Origin;

use crate::frame::Feeds;
use crate::schedule::{Pass, Schedule, Slot};
use crate::wgsl::{Layout, StateFlag};

/// Where the bytes of an upload go.
pub enum Destination<'a, Store> {
    Feeds,
    Uniforms { pass: usize, offset_bytes: u64 },
    Slot(&'a Store),
}

struct Memory<Store> {
    store: Store,
    /// The fingerprint of what is stored; `None` before it is first written.
    holds: Option<u64>,
}

/// `Store` is an executor's handle to a buffer or a texture.
pub struct Ledger<Store> {
    slots: Vec<Slot>,
    memory: Vec<Memory<Store>>,
    /// For each pass, each of its flags with what its uniform says now.
    state_flags: Vec<Vec<(StateFlag, bool)>>,
    fingerprints: Vec<u64>,
    due: Vec<usize>,
}

impl<Store> Default for Ledger<Store> {
    fn default() -> Self {
        Self {
            slots: Vec::new(),
            memory: Vec::new(),
            state_flags: Vec::new(),
            fingerprints: Vec::new(),
            due: Vec::new(),
        }
    }
}

impl<Store> Ledger<Store> {
    /// Finds each slot's memory again, or has it made. The caller then writes every pass's uniforms anew.
    pub fn place(&mut self, schedule: &Schedule, mut new_store: impl FnMut(&Slot) -> Store) {
        let mut old: HashMap<Slot, Memory<Store>> = self.slots.drain(..).zip(self.memory.drain(..)).collect();
        // What is no longer needed goes first, so that the device never has to hold both.
        old.retain(|slot, _| schedule.slots.contains(slot));
        let found_or_new =
            |slot: &Slot| old.remove(slot).unwrap_or_else(|| Memory { store: new_store(slot), holds: None });
        self.memory = schedule.slots.iter().map(found_or_new).collect();
        self.slots.clone_from(&schedule.slots);
        let lowered =
            |pass: &Pass| Layout::of(schedule, pass).state_flags.into_iter().map(|flag| (flag, false)).collect();
        self.state_flags = schedule.passes.iter().map(lowered).collect();
        self.forget_due();
    }

    pub fn store(&self, slot: usize) -> &Store {
        &self.memory[slot].store
    }

    /// The fingerprint of what a slot holds.
    pub fn held_in(&self, slot: usize) -> Option<u64> {
        self.memory[slot].holds
    }

    /// The passes of the frame that was last begun, in order.
    pub fn due(&self) -> &[usize] {
        &self.due
    }

    pub fn forget_due(&mut self) {
        self.due.clear();
    }

    /// Hands out the frame's uploads, and lists the passes that have to run after them. It counts those as done.
    pub fn begin_frame(
        &mut self,
        schedule: &Schedule,
        feeds: &Feeds,
        mut upload: impl FnMut(Destination<'_, Store>, &[u8]),
    ) {
        schedule.fingerprint(feeds, |slot| self.memory[slot].holds, &mut self.fingerprints);
        upload(Destination::Feeds, bytemuck::bytes_of(&feeds.rows()));
        self.upload_host_values(schedule, feeds, &mut upload);
        self.due.clear();
        for (index, pass) in schedule.passes.iter().enumerate() {
            if feeds.wants(pass) && self.is_stale(schedule, pass) {
                self.flag_new_state(schedule, index, &mut upload);
                self.mark_written(schedule, pass);
                self.due.push(index);
            }
        }
    }

    /// The pass that presents always is, since its target is the host's.
    fn is_stale(&self, schedule: &Schedule, pass: &Pass) -> bool {
        let mut outputs = schedule.output_slots(pass);
        pass.outputs.is_empty()
            || outputs.any(|(value, slot)| self.memory[slot].holds != Some(self.fingerprints[value.index]))
    }

    fn mark_written(&mut self, schedule: &Schedule, pass: &Pass) {
        for (value, slot) in schedule.output_slots(pass) {
            self.memory[slot].holds = Some(self.fingerprints[value.index]);
        }
    }

    /// Tells each stage of a pass whether its state has yet to be written.
    fn flag_new_state(
        &mut self,
        schedule: &Schedule,
        pass: usize,
        upload: &mut impl FnMut(Destination<'_, Store>, &[u8]),
    ) {
        for (flag, is_set) in &mut self.state_flags[pass] {
            let is_new = schedule.slot_of[flag.state.index].is_some_and(|slot| self.memory[slot].holds.is_none());
            if is_new != *is_set {
                let destination = Destination::Uniforms { pass, offset_bytes: flag.offset_bytes };
                upload(destination, bytemuck::bytes_of(&u32::from(is_new)));
                *is_set = is_new;
            }
        }
    }

    /// Those that passes or taps find in a buffer.
    fn upload_host_values(
        &mut self,
        schedule: &Schedule,
        feeds: &Feeds,
        upload: &mut impl FnMut(Destination<'_, Store>, &[u8]),
    ) {
        for (entry, &fingerprint) in schedule.plan.entries.iter().zip(&self.fingerprints) {
            let Some(slot) = schedule.slot_of[entry.value.index] else { continue };
            let memory = &mut self.memory[slot];
            let is_read = entry.is_in_slot() || schedule.taps.iter().any(|tap| tap.value == entry.value);
            if !is_read || memory.holds == Some(fingerprint) {
                continue;
            }
            let destination = Destination::Slot(&memory.store);
            match &entry.origin {
                Origin::Feed(feed) => upload(destination, bytemuck::cast_slice(&feeds.for_each_eye(*feed))),
                Origin::OfGaze(function) => upload(destination, bytemuck::cast_slice(&feeds.of_gaze(function))),
                Origin::Table(floats) => upload(destination, bytemuck::cast_slice(floats)),
                Origin::Source(_) | Origin::Stage(_) => continue,
            }
            memory.holds = Some(fingerprint);
        }
    }
}
