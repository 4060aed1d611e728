//! Runs a schedule's CPU twins.

use std::collections::HashMap;

use entoptic_nodes::plan::{Canvas, Feed, Grid, Origin, Value};

use crate::frame::Feeds;
use crate::schedule::{Schedule, Slot};
use crate::wgsl::{BRIGHTEST, OVERFLOWED};
use crate::{Error, Source};

#[derive(Default)]
struct Memory {
    floats: Vec<f32>,
    holds: Option<u64>,
}

impl Memory {
    fn new(floats: usize) -> Result<Self, Error> {
        let refused = |()| Error::OutOfMemory { mebibytes: (4 * floats as u64) >> 20 };
        Ok(Self { floats: bytemuck::try_zeroed_vec(floats).map_err(refused)?, holds: None })
    }
}

/// Needs a schedule without fusion: each twin writes its whole value.
#[derive(Default)]
pub(crate) struct CpuExecutor {
    slots: Vec<Slot>,
    memory: Vec<Memory>,
    source: Memory,
    fingerprints: Vec<u64>,
}

impl CpuExecutor {
    /// Takes over what memory it can from the last schedule. Says whether any state is new.
    pub fn prepare(&mut self, schedule: &Schedule) -> Result<bool, Error> {
        let mut old: HashMap<Slot, Memory> = self.slots.drain(..).zip(self.memory.drain(..)).collect();
        let has_new_state = schedule.slots.iter().any(|slot| slot.has_state && !old.contains_key(slot));
        old.retain(|slot, _| schedule.slots.contains(slot));
        let memory =
            schedule.slots.iter().map(|slot| old.remove(slot).map_or_else(|| Memory::new(slot.bytes as usize / 4), Ok));
        self.memory = memory.collect::<Result<_, _>>()?;
        self.slots.clone_from(&schedule.slots);
        let source = schedule.plan.entries.iter().find(|entry| matches!(entry.origin, Origin::Source));
        let floats = source.map_or(0, |source| source.value.floats() * schedule.plan.scene.eyes as usize);
        if self.source.floats.len() != floats {
            self.source = Memory::new(floats)?;
        }
        Ok(has_new_state)
    }

    /// Reports each pass that runs, with its time in milliseconds.
    pub fn run(&mut self, schedule: &Schedule, feeds: &Feeds, source: &Source, mut ran: impl FnMut(usize, f64)) {
        schedule.fingerprint(feeds, &mut self.fingerprints);
        self.fill_host_values(schedule, feeds, source);
        for (index, pass) in schedule.passes.iter().enumerate() {
            let Some(((value, stage), slot)) = schedule.stages(pass).next().zip(schedule.slot_of[pass.root().index])
            else {
                continue;
            };
            let wanted = Some(self.fingerprints[value.index]);
            if self.memory[slot].holds == wanted || !(feeds.is_shown || pass.keeps_time) {
                continue;
            }
            let start = std::time::Instant::now();
            let mut floats = std::mem::take(&mut self.memory[slot].floats);
            let layers = floats.chunks_exact_mut(value.floats()).take(schedule.plan.layers(value) as usize);
            for (eye, floats) in layers.enumerate() {
                let grids: Vec<_> = stage
                    .reads
                    .iter()
                    .map(|read| Grid::new(read.value, self.floats(schedule, read.value), eye))
                    .collect();
                (stage.twin)(&grids, &mut Canvas { floats, size: value.size, channels: value.channels as usize, eye });
            }
            self.memory[slot] = Memory { floats, holds: wanted };
            ran(index, start.elapsed().as_secs_f64() * 1e3);
        }
    }

    fn fill_host_values(&mut self, schedule: &Schedule, feeds: &Feeds, source: &Source) {
        for (entry, &fingerprint) in schedule.plan.entries.iter().zip(&self.fingerprints) {
            let memory = match (&entry.origin, schedule.slot_of[entry.value.index]) {
                (Origin::Source, _) => &mut self.source,
                (Origin::Feed(_) | Origin::Table(_), Some(slot)) => &mut self.memory[slot],
                _ => continue,
            };
            if memory.holds.replace(fingerprint) == Some(fingerprint) {
                continue;
            }
            match &entry.origin {
                Origin::Feed(feed) => memory.floats.copy_from_slice(bytemuck::cast_slice(&feeds.for_each_eye(*feed))),
                Origin::Table(floats) => memory.floats[..floats.len()].copy_from_slice(floats),
                _ => {
                    let value = entry.value;
                    let scale = feeds.for_each_eye(Feed::Scale)[0].x;

                    for (eye, (floats, given)) in
                        memory.floats.chunks_exact_mut(value.floats()).zip(&source.eyes).enumerate()
                    {
                        Canvas { floats, size: value.size, channels: 3, eye }.rows(|y, row| {
                            let given = &given[y as usize * row.len()..];
                            row.iter_mut().zip(given).for_each(|(clean, &raw)| *clean = cleaned(raw, scale));
                        });
                    }
                }
            }
        }
    }

    /// A value's floats for every eye that has its own.
    pub fn floats(&self, schedule: &Schedule, value: Value) -> &[f32] {
        let memory = schedule.slot_of[value.index].map_or(&self.source, |slot| &self.memory[slot]);
        &memory.floats[..value.floats() * schedule.plan.layers(value) as usize]
    }

    /// Hands over a value's memory, where a copy would be waste.
    pub fn take(&mut self, schedule: &Schedule, value: Value) -> Vec<f32> {
        let mut floats =
            schedule.slot_of[value.index].map(|slot| std::mem::take(&mut self.memory[slot].floats)).unwrap_or_default();
        floats.truncate(value.floats() * schedule.plan.layers(value) as usize);
        floats
    }
}

#[inline]
fn cleaned(raw: f32, scale: f32) -> f32 {
    let finite = if raw == f32::INFINITY { OVERFLOWED } else { raw };
    if finite > 0.0 { (finite * scale).min(BRIGHTEST) } else { 0.0 }
}
