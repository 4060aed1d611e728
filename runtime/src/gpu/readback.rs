//! Brings values and timestamps back from the device. A live frame needs neither.

use std::sync::mpsc;

use entoptic_nodes::plan::Value;

use super::resources::{self, buffer};
use super::{GpuExecutor, Store, guarded, wait};
use crate::Error;
use crate::backend::PassTimes;
use crate::schedule::{Band, Schedule};

/// A timestamp at each end of each pass.
pub(super) struct Stopwatch {
    queries: wgpu::QuerySet,
}

impl Stopwatch {
    /// `None` if the device has no timestamps.
    pub fn new(device: &wgpu::Device, passes: usize) -> Option<Self> {
        let count = 2 * passes as u32;
        let is_possible = device.features().contains(wgpu::Features::TIMESTAMP_QUERY)
            && (1..=wgpu::QUERY_SET_MAX_QUERIES).contains(&count);
        let descriptor =
            wgpu::QuerySetDescriptor { label: Some("entoptic timestamps"), ty: wgpu::QueryType::Timestamp, count };
        is_possible.then(|| Self { queries: device.create_query_set(&descriptor) })
    }

    /// The queries at a pass's start and at its end.
    fn ends(pass: usize) -> [u32; 2] {
        [2 * pass as u32, 2 * pass as u32 + 1]
    }

    /// The first band starts the pass, and the last one ends it.
    pub fn around_dispatch(&self, band: Band) -> Option<wgpu::ComputePassTimestampWrites<'_>> {
        let [start, end] = Self::ends(band.pass);
        (band.is_first() || band.is_last).then(|| wgpu::ComputePassTimestampWrites {
            query_set: &self.queries,
            beginning_of_pass_write_index: band.is_first().then_some(start),
            end_of_pass_write_index: band.is_last.then_some(end),
        })
    }

    /// The first eye's draw starts the pass, and the last one's ends it.
    pub fn around_draws(&self, pass: usize, eye: usize, eyes: usize) -> wgpu::RenderPassTimestampWrites<'_> {
        let [start, end] = Self::ends(pass);
        wgpu::RenderPassTimestampWrites {
            query_set: &self.queries,
            beginning_of_pass_write_index: (eye == 0).then_some(start),
            end_of_pass_write_index: (eye + 1 == eyes).then_some(end),
        }
    }
}

impl GpuExecutor {
    /// Gives `read` the `bytes` that `fill` copies into a buffer.
    fn download<T>(
        &self,
        bytes: u64,
        fill: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer),
        read: impl FnOnce(&[u8]) -> T,
    ) -> Result<T, Error> {
        let (sender, mapped) = mpsc::channel();
        let staging = guarded(&self.device, || {
            let staging = buffer(
                &self.device,
                "entoptic readback",
                bytes,
                wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
            );
            let mut encoder = resources::encoder(&self.device, "entoptic readback");
            fill(&mut encoder, &staging);
            self.queue.submit([encoder.finish()]);
            staging.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
            staging
        })?;
        wait::for_answer(&self.device, &self.queue, &mapped)?.map_err(|_| wait::lost())?;
        Ok(read(&staging.get_mapped_range(..).map_err(|_| wait::lost())?))
    }

    /// Each value's floats, for every eye that has its own. Small values share one wait for the device.
    pub fn read(&self, schedule: &Schedule, values: &[Value]) -> Result<Vec<Vec<f32>>, Error> {
        let mut all = Vec::new();
        for together in values.chunk_by(|a, b| a.is_single() && b.is_single()) {
            let buffers: Vec<_> =
                together.iter().map(|&value| self.buffer_of(schedule, value)).collect::<Result<_, _>>()?;
            let each_bytes = buffers[0].size();
            let fill = |encoder: &mut wgpu::CommandEncoder, staging: &wgpu::Buffer| {
                for (place, buffer) in (0..).zip(&buffers) {
                    encoder.copy_buffer_to_buffer(buffer, 0, staging, place * each_bytes, each_bytes);
                }
            };
            self.download(each_bytes * together.len() as u64, fill, |bytes| {
                for (&value, bytes) in together.iter().zip(bytes.chunks(each_bytes as usize)) {
                    all.push(floats_of(value, schedule.plan.layers(value), bytemuck::cast_slice(bytes)));
                }
            })?;
        }
        Ok(all)
    }

    fn buffer_of(&self, schedule: &Schedule, value: Value) -> Result<&wgpu::Buffer, Error> {
        match schedule.slot_of[value.index].map(|slot| self.ledger.store(slot)) {
            Some(Store::Buffer(buffer)) => Ok(buffer),
            _ => Err(Error::Input("that value is not kept to be read".to_owned())),
        }
    }

    /// Each pass that the last frame ran, with its time in milliseconds if there is a stopwatch.
    pub fn times_ms(&self) -> Result<PassTimes, Error> {
        const SPACING: u64 = wgpu::QUERY_RESOLVE_BUFFER_ALIGNMENT;
        let Some(stopwatch) = self.stopwatch.as_ref().filter(|_| !self.ledger.due().is_empty()) else {
            return Ok(self.ledger.due().iter().map(|&pass| (pass, None)).collect());
        };
        let bytes = SPACING * self.ledger.due().len() as u64;
        let resolve = |encoder: &mut wgpu::CommandEncoder, staging: &wgpu::Buffer| {
            let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
            let resolved = buffer(&self.device, "entoptic timestamps", bytes, usage);
            for (place, &pass) in (0..).zip(self.ledger.due()) {
                let [start, end] = Stopwatch::ends(pass);
                encoder.resolve_query_set(&stopwatch.queries, start..end + 1, &resolved, place * SPACING);
            }
            encoder.copy_buffer_to_buffer(&resolved, 0, staging, 0, None);
        };
        let ticks: Vec<u64> = self.download(bytes, resolve, bytemuck::pod_collect_to_vec)?;
        let ms_per_tick = f64::from(self.queue.get_timestamp_period()) / 1e6;
        // A pass counts from the end of the one before, so that the times add up to the frame's.
        let mut start = ticks[0];
        let mut times = PassTimes::new();
        for (&pass, ends) in self.ledger.due().iter().zip(ticks.chunks(SPACING as usize / size_of::<u64>())) {
            times.push((pass, Some(ends[1].saturating_sub(start) as f64 * ms_per_tick)));
            start = ends[1];
        }
        Ok(times)
    }
}

/// A single value is stored as four floats for each eye.
fn floats_of(value: Value, layers: u32, stored: &[f32]) -> Vec<f32> {
    if value.is_single() {
        stored.chunks(4).take(layers as usize).flat_map(|eye| &eye[..value.floats()]).copied().collect()
    } else {
        stored.to_vec()
    }
}
