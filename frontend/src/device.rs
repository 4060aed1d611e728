//! Finds a GPU.

use anyhow::{Context as _, Result};
use entoptic_study::evaluate::{Gpu, cpu_takes_over};

/// What to do on a machine where wgpu finds nothing.
pub const NO_ADAPTER: &str = if cfg!(windows) {
    "no graphics adapter was found. Install the driver from your graphics card's maker, for Vulkan or DirectX 12. \
    `entoptic render` needs none"
} else if cfg!(target_os = "macos") {
    "no graphics adapter was found: this Mac does not offer Metal. `entoptic render` needs none"
} else {
    "no graphics adapter was found. Install your GPU's Vulkan driver, or a software one (on Debian and Ubuntu: \
    `sudo apt install mesa-vulkan-drivers`). `entoptic render` needs none"
};

/// Where a graph runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Backend {
    /// A hardware GPU, else the CPU
    Auto,
    /// Any GPU, a software driver too
    Gpu,
    /// The processor
    Cpu,
}

/// All that the adapter offers of what we can use.
pub fn descriptor(adapter: &wgpu::Adapter) -> wgpu::DeviceDescriptor<'static> {
    let required_features = adapter.features() & wgpu::Features::TIMESTAMP_QUERY;
    wgpu::DeviceDescriptor {
        label: Some("entoptic"),
        required_features,
        required_limits: adapter.limits(),
        ..Default::default()
    }
}

impl Backend {
    /// `None` stands for the CPU, which takes over with a warning where `Auto` meets an error.
    pub fn open(self) -> Result<Option<Gpu>> {
        self.try_to_open().or_else(|error| {
            if self != Self::Auto {
                return Err(error);
            }
            log::warn!("{}", cpu_takes_over(&error));
            Ok(None)
        })
    }

    /// The device has an instance of its own. On a window's device, work from another thread would break its resizing.
    pub fn try_to_open(self) -> Result<Option<Gpu>> {
        let is_hardware = |adapter: &wgpu::Adapter| adapter.get_info().device_type != wgpu::DeviceType::Cpu;
        match self {
            Self::Cpu => Ok(None),
            Self::Gpu => open(&adapter().context(NO_ADAPTER)?).map(Some),
            Self::Auto => adapter().filter(is_hardware).as_ref().map(open).transpose(),
        }
    }
}

pub fn adapter() -> Option<wgpu::Adapter> {
    let primary = wgpu::InstanceDescriptor {
        backends: wgpu::Backends::PRIMARY,
        flags: wgpu::InstanceFlags::empty(),
        ..wgpu::InstanceDescriptor::new_without_display_handle()
    };
    let options =
        wgpu::RequestAdapterOptions { power_preference: wgpu::PowerPreference::HighPerformance, ..Default::default() };
    pollster::block_on(wgpu::Instance::new(primary.with_env()).request_adapter(&options)).ok()
}

fn open(adapter: &wgpu::Adapter) -> Result<Gpu> {
    let name = adapter.get_info().name;
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor(adapter)))
        .with_context(|| format!("{name} cannot be opened"))?;
    Ok(Gpu { device, queue, name })
}
