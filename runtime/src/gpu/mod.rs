//! Records a schedule into a wgpu encoder. A frame allocates nothing and compiles nothing.

mod picture;
mod pipelines;
mod readback;
mod store;

use std::collections::HashMap;
use std::task::{Context, Poll, Waker};

use entoptic_nodes::plan::{Feed, Form, Origin};
pub(crate) use picture::PictureBinding;
use pipelines::{Pipeline, Pipelines};
pub(crate) use readback::Stopwatch;
use store::Store;

use crate::Error;
use crate::frame::Feeds;
use crate::schedule::{Pass, Schedule, Slot};
use crate::wgsl::{self, PIXEL_GROUP};

/// What a schedule's shaders have to know of the host's textures.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Host {
    pub eyes_share_texture: bool,
    pub target_format: wgpu::TextureFormat,
}

#[derive(Clone)]
struct Memory {
    store: Store,
    holds: Option<u64>,
}

/// A pass, ready to record.
#[derive(Clone)]
struct Step {
    pipeline: Pipeline,
    uniforms: wgpu::Buffer,
    stores: Vec<Store>,
    bindings: wgpu::BindGroup,
    reads_source: bool,
}

pub(crate) struct GpuExecutor {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pipelines: Pipelines,
    feeds: wgpu::Buffer,
    slots: Vec<Slot>,
    memory: Vec<Memory>,
    steps: Vec<Step>,
    fingerprints: Vec<u64>,
    /// The passes that the last frame ran.
    pub ran: Vec<usize>,
}

impl GpuExecutor {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self {
            device: device.clone(),
            queue: queue.clone(),
            pipelines: Pipelines::new(device),
            feeds: uniform_buffer(device, Feed::ALL.len() * size_of::<[glam::Vec4; 2]>()),
            slots: Vec::new(),
            memory: Vec::new(),
            steps: Vec::new(),
            fingerprints: Vec::new(),
            ran: Vec::new(),
        }
    }

    pub fn shaders_compiled(&self) -> usize {
        self.pipelines.compiled
    }

    /// Takes over what it can from the last schedule. Says whether any state is new.
    pub fn prepare(&mut self, schedule: &Schedule, host: Host) -> Result<bool, Error> {
        let limits = self.device.limits();
        let most = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size);
        if let Some(slot) = schedule.slots.iter().find(|slot| slot.bytes > most) {
            return Err(Error::TooLarge(format!(
                "a pass needs {} MiB in one buffer, and it offers {}",
                slot.bytes >> 20,
                most >> 20
            )));
        }
        let mut old: HashMap<Slot, Memory> = self.slots.drain(..).zip(self.memory.drain(..)).collect();
        old.retain(|slot, _| schedule.slots.contains(slot));
        let has_new_state = schedule.slots.iter().any(|slot| slot.has_state && !old.contains_key(slot));
        let device = self.device.clone();
        let mut old_steps = std::mem::take(&mut self.steps);
        let prepared = guarded(&device, || {
            let fresh = |slot: &Slot| Memory { store: Store::new(&device, slot), holds: None };
            self.memory = schedule.slots.iter().map(|slot| old.remove(slot).unwrap_or_else(|| fresh(slot))).collect();
            self.steps = schedule.passes.iter().map(|pass| self.step(schedule, pass, host, &mut old_steps)).collect();
        });
        match prepared {
            Ok(()) => self.slots.clone_from(&schedule.slots),
            Err(_) => *self = Self::new(&device, &self.queue),
        }
        prepared.map(|()| has_new_state)
    }

    fn step(&mut self, schedule: &Schedule, pass: &Pass, host: Host, old_steps: &mut Vec<Step>) -> Step {
        let program = wgsl::program(schedule, pass, host.eyes_share_texture);
        let pipeline =
            self.pipelines.get(&program, (schedule.form(pass) == Form::Present).then_some(host.target_format));
        let slots = program.stores.iter().filter_map(|(value, _)| schedule.slot_of[value.index]);
        let stores: Vec<_> = slots.map(|slot| self.memory[slot].store.clone()).collect();
        let contents: &[u8] = bytemuck::cast_slice(&program.uniforms);
        let step = match old_steps.iter().position(|old| old.pipeline == pipeline && old.stores == stores) {
            Some(unchanged) => old_steps.swap_remove(unchanged),
            None => {
                let uniforms = uniform_buffer(&self.device, contents.len());
                let bindings = bind(
                    &self.device,
                    &pipeline.layout,
                    [uniforms.as_entire_binding(), self.feeds.as_entire_binding()]
                        .into_iter()
                        .chain(stores.iter().map(Store::binding)),
                );
                Step { pipeline, uniforms, stores, bindings, reads_source: program.reads_source }
            }
        };
        self.queue.write_buffer(&step.uniforms, 0, contents);
        step
    }

    /// Records the passes whose results are out of date. `targets` has a view for each eye if the schedule presents.
    pub fn record(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        schedule: &Schedule,
        feeds: &Feeds,
        picture: &PictureBinding,
        targets: &[wgpu::TextureView],
        stopwatch: Option<&Stopwatch>,
    ) {
        schedule.fingerprint(feeds, &mut self.fingerprints);
        self.upload(schedule, feeds);
        self.ran.clear();
        for (index, pass) in schedule.passes.iter().enumerate().filter(|(_, pass)| feeds.is_shown || pass.keeps_time) {
            let mut is_stale = pass.outputs.is_empty();
            for (value, slot) in pass.outputs.iter().filter_map(|value| Some((value, schedule.slot_of[value.index]?))) {
                let wanted = self.fingerprints[value.index];
                is_stale |= self.memory[slot].holds.replace(wanted) != Some(wanted);
            }
            if is_stale {
                self.ran.push(index);
            }
        }
        // Timestamps exist only at the ends of a wgpu pass, so timed dispatches get one each.
        let is_draw = |&index: &usize| schedule.form(&schedule.passes[index]) == Form::Present;
        for run in self.ran.chunk_by(|a, b| stopwatch.is_none() && !is_draw(a) && !is_draw(b)) {
            let queries = stopwatch.map(|stopwatch| (&stopwatch.queries, 2 * run[0] as u32));
            match is_draw(&run[0]) {
                true => self.draw(encoder, &self.steps[run[0]], picture, targets, queries),
                false => self.dispatch(encoder, schedule, run, picture, queries),
            }
        }
    }

    fn upload(&mut self, schedule: &Schedule, feeds: &Feeds) {
        self.queue.write_buffer(&self.feeds, 0, bytemuck::bytes_of(&Feed::ALL.map(|feed| feeds.for_each_eye(feed))));
        for ((entry, slot), &fingerprint) in schedule.plan.entries.iter().zip(&schedule.slot_of).zip(&self.fingerprints)
        {
            let Some(memory) =
                slot.map(|slot| &mut self.memory[slot]).filter(|memory| memory.holds != Some(fingerprint))
            else {
                continue;
            };
            let Store::Buffer(buffer) = &memory.store else { continue };
            if !entry.is_in_slot() && !schedule.taps.iter().any(|tap| tap.value == entry.value) {
                continue;
            }
            match &entry.origin {
                Origin::Feed(feed) => {
                    self.queue.write_buffer(buffer, 0, bytemuck::cast_slice(&feeds.for_each_eye(*feed)))
                }
                Origin::Table(floats) => self.queue.write_buffer(buffer, 0, bytemuck::cast_slice(floats)),
                Origin::Source | Origin::Stage(_) => continue,
            }
            memory.holds = Some(fingerprint);
        }
    }

    fn dispatch(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        schedule: &Schedule,
        run: &[usize],
        picture: &PictureBinding,
        queries: Queries<'_>,
    ) {
        let timestamp_writes = queries.map(|(query_set, first)| wgpu::ComputePassTimestampWrites {
            query_set,
            beginning_of_pass_write_index: Some(first),
            end_of_pass_write_index: Some(first + 1),
        });
        let mut recorder = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: LABEL, timestamp_writes });
        for (pass, step) in run.iter().map(|&index| (&schedule.passes[index], &self.steps[index])) {
            let pipelines::Kind::Compute(pipeline) = &step.pipeline.kind else { continue };
            let groups = match schedule.form(pass) {
                Form::Workgroups { count, .. } => count.to_array(),
                _ => [0, 1].map(|axis| pass.root().size[axis].div_ceil(PIXEL_GROUP[axis])),
            };
            recorder.set_pipeline(pipeline);
            recorder.set_bind_group(0, &step.bindings, &[]);
            if step.reads_source {
                recorder.set_bind_group(1, &picture.bindings, &[]);
            }
            recorder.dispatch_workgroups(groups[0], groups[1], schedule.plan.layers(pass.root()));
        }
    }

    fn draw(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        step: &Step,
        picture: &PictureBinding,
        targets: &[wgpu::TextureView],
        queries: Queries<'_>,
    ) {
        let pipelines::Kind::Draw(pipeline) = &step.pipeline.kind else { return };
        for (eye, view) in (0..).zip(targets) {
            let ops = wgpu::Operations { load: wgpu::LoadOp::Clear(wgpu::Color::BLACK), store: wgpu::StoreOp::Store };
            let mut recorder = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                label: LABEL,
                color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                    view,
                    depth_slice: None,
                    resolve_target: None,
                    ops,
                })],
                timestamp_writes: queries.map(|(query_set, first)| wgpu::RenderPassTimestampWrites {
                    query_set,
                    beginning_of_pass_write_index: (eye == 0).then_some(first),
                    end_of_pass_write_index: (eye as usize + 1 == targets.len()).then_some(first + 1),
                }),
                ..Default::default()
            });
            recorder.set_pipeline(pipeline);
            recorder.set_bind_group(0, &step.bindings, &[]);
            if step.reads_source {
                recorder.set_bind_group(1, &picture.bindings, &[]);
            }
            recorder.draw(3 * eye..3 * eye + 3, 0..1);
        }
    }
}

/// A query set and the first of a pass's two places in it.
type Queries<'a> = Option<(&'a wgpu::QuerySet, u32)>;

const LABEL: Option<&str> = Some("entoptic");

fn buffer(device: &wgpu::Device, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
    device.create_buffer(&wgpu::BufferDescriptor { label: LABEL, size, usage, mapped_at_creation: false })
}

fn uniform_buffer(device: &wgpu::Device, bytes: usize) -> wgpu::Buffer {
    buffer(device, bytes as u64, wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST)
}

fn bind<'a>(
    device: &wgpu::Device,
    layout: &wgpu::BindGroupLayout,
    resources: impl IntoIterator<Item = wgpu::BindingResource<'a>>,
) -> wgpu::BindGroup {
    let entries: Vec<_> =
        (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
    device.create_bind_group(&wgpu::BindGroupDescriptor { label: LABEL, layout, entries: &entries })
}

/// Turns what the device objects to into an error, where wgpu would panic.
pub(crate) fn guarded<T>(device: &wgpu::Device, work: impl FnOnce() -> T) -> Result<T, Error> {
    use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
    let scopes = [Validation, Internal, OutOfMemory].map(|filter| device.push_error_scope(filter));
    let mut result = Ok(work());
    for scope in scopes.into_iter().rev() {
        // On native devices the answer is there at once.
        let answer = std::pin::pin!(scope.pop()).poll(&mut Context::from_waker(Waker::noop()));
        if let (Poll::Ready(Some(error)), Ok(_)) = (answer, &result) {
            result = Err(match error {
                wgpu::Error::OutOfMemory { .. } => Error::TooLarge("it is out of memory".to_owned()),
                other => Error::Device(other.to_string()),
            });
        }
    }
    result
}
