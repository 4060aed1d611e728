//! The GPU that a study is evaluated on, and what happens without one.

use entoptic_runtime::Renderer;

#[derive(Clone)]
pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub name: String,
}

/// What is said when a GPU fails.
pub fn cpu_takes_over(cause: &anyhow::Error) -> String {
    format!("{cause:#}; the CPU takes over")
}

/// Without a GPU, the renderer runs on the CPU.
pub fn renderer(gpu: Option<&Gpu>) -> Renderer {
    gpu.map_or_else(Renderer::on_cpu, |gpu| Renderer::on_gpu(&gpu.device, &gpu.queue))
}
