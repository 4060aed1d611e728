//! Gives a schedule its memory and its pipelines on a device. A frame then allocates nothing and compiles nothing.

mod picture;
mod pipelines;
mod readback;
mod record;
mod resources;
mod shaders;
mod store;
#[doc(hidden)]
mod upload;
pub mod wait;

use entoptic_engine::{Executor, FeedRows, Ledger};
use glam::UVec2;
pub(crate) use picture::{Layers, PictureBinding};
use pipelines::Pipeline;
pub(crate) use pipelines::Pipelines;
use readback::Stopwatch;
pub(crate) use resources::guarded;
use resources::{bind, uniform_buffer};
pub use shaders::Shaders;
use store::Store;
pub use upload::Upload;

use crate::Error;
use crate::schedule::{Pass, Schedule};
use crate::wgsl::Layout;

pub(crate) type Host = entoptic_engine::Host<wgpu::TextureFormat>;
pub(crate) type Setting = entoptic_engine::Setting<wgpu::TextureFormat>;

/// A pass, ready to record.
struct Step {
    label: String,
    pipeline: Pipeline,
    uniforms: wgpu::Buffer,
    stores: Vec<Store>,
    bindings: wgpu::BindGroup,
    reads_source: bool,
    /// What its uniform says now.
    first_group: UVec2,
}

pub(crate) struct GpuExecutor {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub pipelines: Pipelines,
    feeds: wgpu::Buffer,
    ledger: Ledger<Store>,
    steps: Vec<Step>,
    is_timed: bool,
    stopwatch: Option<Stopwatch>,
}

impl Executor for GpuExecutor {
    type Format = wgpu::TextureFormat;

    fn prepare(&mut self, schedule: &Schedule, host: Option<Host>) -> Result<(), Error> {
        self.check_room(schedule)?;
        self.pipelines.check_compiled(schedule, host)?;
        let device = self.device.clone();
        let prepared = guarded(&device, || {
            self.ledger.place(schedule, |slot| Store::new(&device, slot));
            let mut old_steps = std::mem::take(&mut self.steps);
            self.steps = schedule.passes.iter().map(|pass| self.step(schedule, pass, host, &mut old_steps)).collect();
            self.pipelines.trim();
            self.renew_stopwatch();
        });
        if prepared.is_err() {
            // There is no telling which of the new objects are unusable.
            self.pipelines.forget_all();
            *self =
                Self { is_timed: self.is_timed, pipelines: self.pipelines.clone(), ..Self::new(&device, &self.queue) };
        }
        prepared
    }
}

impl GpuExecutor {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self {
            device: device.clone(),
            queue: queue.clone(),
            pipelines: Pipelines::new(device),
            feeds: uniform_buffer(device, "entoptic feeds", size_of::<FeedRows>()),
            ledger: Ledger::default(),
            steps: Vec::new(),
            is_timed: false,
            stopwatch: None,
        }
    }

    pub fn shaders_compiled(&self) -> usize {
        self.pipelines.compiled
    }

    /// The fingerprint of what a slot holds.
    pub fn held_in(&self, slot: usize) -> Option<u64> {
        self.ledger.held_in(slot)
    }

    pub fn time_passes(&mut self) {
        self.is_timed = true;
        self.renew_stopwatch();
    }

    fn renew_stopwatch(&mut self) {
        self.ledger.forget_due();
        self.stopwatch = if self.is_timed { Stopwatch::new(&self.device, self.steps.len()) } else { None };
    }

    fn check_room(&self, schedule: &Schedule) -> Result<(), Error> {
        let limits = self.device.limits();
        let most_bytes = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size);
        match schedule.slots.iter().find(|slot| slot.bytes > most_bytes) {
            None => Ok(()),
            Some(slot) => Err(Error::TooLarge(format!(
                "a pass needs {} MiB in one buffer, and it offers {}",
                slot.bytes >> 20,
                most_bytes >> 20
            ))),
        }
    }

    fn step(&mut self, schedule: &Schedule, pass: &Pass, host: Option<Host>, old_steps: &mut Vec<Step>) -> Step {
        let label = schedule.title(pass);
        let pipeline = self.pipelines.of_pass(schedule, pass, host);
        let layout = Layout::of(schedule, pass);
        let slots = layout.stores.iter().filter_map(|(value, _)| schedule.slot_of[value.index]);
        let stores: Vec<_> = slots.map(|slot| self.ledger.store(slot).clone()).collect();
        let contents: &[u8] = bytemuck::cast_slice(&layout.uniforms);

        let unchanged = old_steps.iter().position(|old| old.pipeline == pipeline && old.stores == stores);
        let (uniforms, bindings) = match unchanged {
            Some(place) => {
                let old = old_steps.swap_remove(place);
                (old.uniforms, old.bindings)
            }
            None => {
                let uniforms = uniform_buffer(&self.device, &label, contents.len());
                let numbers = [uniforms.as_entire_binding(), self.feeds.as_entire_binding()];
                let resources = numbers.into_iter().chain(stores.iter().map(Store::binding));
                let bindings = bind(&self.device, &label, &pipeline.layout, resources);
                (uniforms, bindings)
            }
        };
        self.queue.write_buffer(&uniforms, 0, contents);
        let reads_source = layout.reads_source;
        Step { label, pipeline, uniforms, stores, bindings, reads_source, first_group: UVec2::ZERO }
    }
}
