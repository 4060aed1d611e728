//! Runs a frame from pixels in memory to its end, on the CPU or on a device.

use entoptic_engine::{Executor, Feeds};
use entoptic_nodes::plan::Value;

#[cfg(feature = "cpu")]
use crate::cpu::CpuExecutor;
use crate::gpu::{GpuExecutor, Host, PictureBinding};
use crate::schedule::Schedule;
use crate::{Error, Layer, Source};

/// Each pass that a frame ran, with its time in milliseconds if that was measured.
pub(crate) type PassTimes = Vec<(usize, Option<f64>)>;

pub(crate) enum Backend {
    #[cfg(feature = "cpu")]
    Cpu(CpuExecutor),
    Gpu {
        executor: Box<GpuExecutor>,
        /// The source on the device, once it is there.
        picture: Option<PictureBinding>,
    },
}

impl Executor for Backend {
    type Format = wgpu::TextureFormat;

    fn prepare(&mut self, schedule: &Schedule, host: Option<Host>) -> Result<(), Error> {
        match self {
            #[cfg(feature = "cpu")]
            Self::Cpu(executor) => executor.prepare(schedule),
            Self::Gpu { executor, .. } => executor.prepare(schedule, host),
        }
    }
}

impl Backend {
    /// Brings new pixels to where the passes read them.
    pub fn load(&mut self, source: &Source) -> Result<(), Error> {
        match self {
            #[cfg(feature = "cpu")]
            Self::Cpu(_) => {}
            Self::Gpu { executor, picture } => {
                // The old one goes first, so that the device never has to hold both.
                *picture = None;
                let texture = source.upload(&executor.device, &executor.queue)?;
                let layers = [0, texture.depth_or_array_layers() - 1].map(|index| Layer::from((&texture, index)));
                let depth =
                    source.depth.as_ref().map(|depth| depth.upload(&executor.device, &executor.queue)).transpose()?;
                let depth_layers = depth.as_ref().map_or(layers, |depth| [depth.into(); 2]);
                *picture = Some(PictureBinding::new(executor, [layers, depth_layers])?);
            }
        }
        Ok(())
    }

    /// `source` is the one that was loaded last.
    #[cfg_attr(not(feature = "cpu"), expect(unused_variables))]
    pub fn run(&mut self, schedule: &Schedule, feeds: &Feeds, source: &Source) -> Result<PassTimes, Error> {
        match self {
            #[cfg(feature = "cpu")]
            Self::Cpu(executor) => Ok(executor.run(schedule, feeds, source)),
            Self::Gpu { executor, picture } => {
                let picture = picture.as_ref().ok_or_else(|| Error::Input("no picture is loaded".to_owned()))?;
                executor.run(schedule, feeds, picture)?;
                executor.times_ms()
            }
        }
    }

    pub fn read(&self, schedule: &Schedule, values: &[Value]) -> Result<Vec<Vec<f32>>, Error> {
        match self {
            #[cfg(feature = "cpu")]
            Self::Cpu(executor) => Ok(values.iter().map(|&value| executor.floats(schedule, value).to_vec()).collect()),
            Self::Gpu { executor, .. } => executor.read(schedule, values),
        }
    }

    pub fn held_in(&self, slot: usize) -> Option<u64> {
        match self {
            #[cfg(feature = "cpu")]
            Self::Cpu(executor) => executor.held_in(slot),
            Self::Gpu { executor, .. } => executor.held_in(slot),
        }
    }

    pub fn time_passes(&mut self) {
        match self {
            #[cfg(feature = "cpu")]
            Self::Cpu(_) => {}
            Self::Gpu { executor, .. } => executor.time_passes(),
        }
    }

    pub fn shaders_compiled(&self) -> usize {
        match self {
            #[cfg(feature = "cpu")]
            Self::Cpu(_) => 0,
            Self::Gpu { executor, .. } => executor.shaders_compiled(),
        }
    }
}
