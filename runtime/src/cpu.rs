//! Runs a schedule's CPU twins.

use std::collections::HashMap;
use std::time::Instant;

use entoptic_engine::Feeds;
use entoptic_nodes::plan::{Canvas, Feed, Grid, Input, Origin, Stage, Value};
use glam::Vec3;

use crate::backend::PassTimes;
use crate::schedule::{Schedule, Slot};
use crate::wgsl::{BRIGHTEST, OVERFLOWED};
use crate::{Error, Source};

#[derive(Default)]
struct Memory {
    floats: Vec<f32>,
    /// The fingerprint of the floats; `None` before they are first written.
    holds: Option<u64>,
}

impl Memory {
    fn new(floats: usize) -> Result<Self, Error> {
        let refused = |()| Error::out_of_memory(floats * size_of::<f32>());
        Ok(Self { floats: bytemuck::try_zeroed_vec(floats).map_err(refused)?, holds: None })
    }
}

/// Needs a schedule without fusion: each twin writes its whole value.
#[derive(Default)]
pub(crate) struct CpuExecutor {
    slots: Vec<Slot>,
    memory: Vec<Memory>,
    /// For each of [`Input::ALL`].
    sources: [Memory; Input::ALL.len()],
    fingerprints: Vec<u64>,
}

impl CpuExecutor {
    /// Takes over what memory it can from the last schedule.
    pub fn prepare(&mut self, schedule: &Schedule) -> Result<(), Error> {
        let mut old: HashMap<Slot, Memory> = self.slots.drain(..).zip(self.memory.drain(..)).collect();
        old.retain(|slot, _| schedule.slots.contains(slot));
        for slot in &schedule.slots {
            let memory = match old.remove(slot) {
                Some(kept) => kept,
                None => Memory::new(slot.bytes as usize / size_of::<f32>())?,
            };
            self.memory.push(memory);
            self.slots.push(slot.clone());
        }
        for (input, memory) in Input::ALL.into_iter().zip(&mut self.sources) {
            let entry =
                schedule.plan.entries.iter().find(|entry| matches!(entry.origin, Origin::Source(own) if own == input));
            let read = entry.filter(|entry| schedule.passes.iter().any(|pass| pass.inputs.contains(&entry.value)));
            let floats = read.map_or(0, |entry| entry.value.floats() * schedule.plan.scene.eyes as usize);
            if memory.floats.len() != floats {
                *memory = Memory::new(floats)?;
            }
        }
        Ok(())
    }

    /// The fingerprint of what a slot holds.
    pub fn held_in(&self, slot: usize) -> Option<u64> {
        self.memory[slot].holds
    }

    pub fn run(&mut self, schedule: &Schedule, feeds: &Feeds, source: &Source) -> PassTimes {
        schedule.fingerprint(feeds, |slot| self.memory[slot].holds, &mut self.fingerprints);
        self.fill_host_values(schedule, feeds, source);
        let mut times = PassTimes::new();
        for (index, pass) in schedule.passes.iter().enumerate() {
            let Some((value, stage)) = schedule.stages(pass).next() else { continue };
            let Some(slot) = schedule.slot_of[value.index] else { continue };
            let is_stale = self.memory[slot].holds != Some(self.fingerprints[value.index]);
            if is_stale && feeds.wants(pass) {
                let start = Instant::now();
                self.run_twin(schedule, feeds, stage, value, slot);
                times.push((index, Some(start.elapsed().as_secs_f64() * 1e3)));
            }
        }
        times
    }

    fn run_twin(&mut self, schedule: &Schedule, feeds: &Feeds, stage: &Stage, value: Value, slot: usize) {
        let Memory { mut floats, holds } = std::mem::take(&mut self.memory[slot]);
        let has_new_state = stage.has_state && holds.is_none();
        let first_clock = feeds.clock_of_new_state().to_array();
        let input = |read: Value| {
            if has_new_state && schedule.is_clock(read) { &first_clock[..] } else { self.floats(schedule, read) }
        };
        let eyes = floats.chunks_exact_mut(value.floats()).take(schedule.plan.layers(value) as usize);
        for (eye, floats) in eyes.enumerate() {
            let grids: Vec<_> = stage.reads.iter().map(|read| Grid::new(read.value, input(read.value), eye)).collect();
            (stage.twin)(&grids, &mut Canvas { floats, size: value.size, channels: value.channels as usize, eye });
        }
        self.memory[slot] = Memory { floats, holds: Some(self.fingerprints[value.index]) };
    }

    fn fill_host_values(&mut self, schedule: &Schedule, feeds: &Feeds, source: &Source) {
        for (entry, &fingerprint) in schedule.plan.entries.iter().zip(&self.fingerprints) {
            let memory = match (&entry.origin, schedule.slot_of[entry.value.index]) {
                (&Origin::Source(input), _) => &mut self.sources[input as usize],
                (Origin::Feed(_) | Origin::OfGaze(_) | Origin::Table(_), Some(slot)) => &mut self.memory[slot],
                _ => continue,
            };
            if memory.holds == Some(fingerprint) {
                continue;
            }
            memory.holds = Some(fingerprint);
            match &entry.origin {
                Origin::Feed(feed) => memory.floats.copy_from_slice(bytemuck::cast_slice(&feeds.for_each_eye(*feed))),
                Origin::OfGaze(function) => {
                    memory.floats.copy_from_slice(bytemuck::cast_slice(&feeds.of_gaze(function)))
                }
                Origin::Table(floats) => memory.floats[..floats.len()].copy_from_slice(floats),
                Origin::Source(Input::Depth) => fill_depth(&mut memory.floats, source),
                _ => fill_light(&mut memory.floats, entry.value, source, feeds.for_each_eye(Feed::Scale)[0].truncate()),
            }
        }
    }

    /// A value's floats for every eye that has its own.
    pub fn floats(&self, schedule: &Schedule, value: Value) -> &[f32] {
        let memory = match (&schedule.entry(value).origin, schedule.slot_of[value.index]) {
            (&Origin::Source(input), _) => &self.sources[input as usize],
            (_, Some(slot)) => &self.memory[slot],
            (_, None) => return &[],
        };
        &memory.floats[..value.floats() * schedule.plan.layers(value) as usize]
    }

    /// Hands over a value's memory, where a copy would be waste.
    pub fn into_floats(mut self, schedule: &Schedule, value: Value) -> Vec<f32> {
        let mut floats =
            schedule.slot_of[value.index].map(|slot| self.memory.swap_remove(slot).floats).unwrap_or_default();
        floats.truncate(value.floats() * schedule.plan.layers(value) as usize);
        floats
    }
}

/// The twin of the `load` that the shaders get for a source.
#[inline]
fn cleaned(raw: f32) -> f32 {
    let finite = if raw == f32::INFINITY { OVERFLOWED } else { raw };
    if finite > 0.0 { finite } else { 0.0 }
}

fn fill_light(floats: &mut [f32], value: Value, source: &Source, white_cd_m2: Vec3) {
    for (eye, (floats, given)) in floats.chunks_exact_mut(value.floats()).zip(&source.eyes).enumerate() {
        Canvas { floats, size: value.size, channels: 3, eye }.rows(|y, row| {
            let given = &given[y as usize * row.len()..];
            for (clean, raw) in row.as_chunks_mut::<3>().0.iter_mut().zip(given.as_chunks::<3>().0) {
                *clean = std::array::from_fn(|channel| (cleaned(raw[channel]) * white_cd_m2[channel]).min(BRIGHTEST));
            }
        });
    }
}

/// Both eyes have the same.
fn fill_depth(floats: &mut [f32], source: &Source) {
    let given = source.depth.iter().flat_map(|depth| depth.dioptres.iter()).cycle();
    floats.iter_mut().zip(given).for_each(|(clean, &raw)| *clean = cleaned(raw));
}
