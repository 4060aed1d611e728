//! `entoptic bench copy`: how fast a GPU moves bytes, which sets the floor under every other time.

use std::time::Duration;

use anyhow::{Context as _, Result};
use entoptic_runtime::wait;
use entoptic_study::evaluate::Gpu;
use serde_json::{Value, json};

use super::timing::{self, Runs};

/// Several times the largest cache of a GPU, and the largest buffer that WebGPU promises.
const BYTES: u64 = 256 << 20;

pub fn time(gpu: Option<&Gpu>, runs: Runs) -> Result<Value> {
    let Gpu { device, queue, .. } = gpu.context("this times a GPU; `--backend gpu` takes a software one too")?;
    let usage = wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST;
    let descriptor = wgpu::BufferDescriptor { label: None, size: BYTES, usage, mapped_at_creation: false };
    let [from, to] = [(); 2].map(|()| device.create_buffer(&descriptor));
    let batch = runs.batch.unwrap_or(1);
    let submit = |_| {
        let mut encoder = device.create_command_encoder(&Default::default());
        for _ in 0..batch {
            encoder.copy_buffer_to_buffer(&from, 0, &to, 0, None);
        }
        Ok(wait::time_of(device, queue, encoder.finish())? / batch)
    };
    // The first submission also clears the buffers.
    let times: Vec<Duration> = (0..=runs.count).map(submit).collect::<Result<_>>()?;
    Ok(json!({ "median_ms": timing::median_ms(&times[1..]), "dispatches": 1, "bytes_moved": 2 * BYTES }))
}
