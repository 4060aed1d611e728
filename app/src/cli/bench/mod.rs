//! `entoptic bench`. Every timing waits for the device to finish.

mod convolution;
mod copy;
mod edit;
mod frame;
mod timing;

use anyhow::Result;
use entoptic_frontend::device::Backend;
use entoptic_nodes::tuning::Tuning;
use entoptic_pictures::SAMPLES;
use entoptic_runtime::{Frame, Graph, Renderer, Source};
use entoptic_study::View;
use entoptic_study::pictures::{Eyes, LoadedPicture, PictureSource};

#[derive(clap::Subcommand)]
pub enum Bench {
    /// Times an RGB picture's transform, multiplication and inverse transform, with the kernel's spectrum ready, and checks
    /// the result
    Convolution {
        #[command(flatten)]
        work: convolution::Work,
        #[command(flatten)]
        common: Common,
    },
    /// Times a whole frame of a 100° view, with a new picture, gaze and pupil each time
    Frame {
        #[command(flatten)]
        work: frame::Work,
        #[command(flatten)]
        common: Common,
    },
    /// Times a drag of Age on the editor's first screen, from the edit to the picture at its full size
    Edit {
        #[command(flatten)]
        work: edit::Work,
        #[command(flatten)]
        common: Common,
    },
    /// Times a plain copy on the GPU, which no pass can beat
    Copy {
        #[command(flatten)]
        common: Common,
    },
}

#[derive(clap::Args)]
pub struct Common {
    /// Where it runs
    #[arg(long, value_enum, default_value = "auto")]
    backend: Backend,
    #[command(flatten)]
    runs: timing::Runs,
    /// Variants of the shaders: `wide`, or a list such as `(fft_radix: 8, fft_gaps: true)`
    #[arg(long, value_name = "VARIANTS", default_value = "()", hide_default_value = true)]
    tuning: Tuning,
    /// Prints JSON
    #[arg(long)]
    json: bool,
}

impl Bench {
    pub fn run(&self) -> Result<String> {
        let (Self::Convolution { common, .. }
        | Self::Frame { common, .. }
        | Self::Edit { common, .. }
        | Self::Copy { common }) = self;
        common.tuning.choose();
        let gpu = common.backend.open()?;
        let mut report = match self {
            Self::Convolution { work, .. } => work.time(gpu.as_ref(), common.runs)?,
            Self::Frame { work, .. } => work.time(gpu.as_ref(), common.runs)?,
            Self::Edit { work, .. } => work.time(gpu.as_ref(), common.runs)?,
            Self::Copy { .. } => copy::time(gpu.as_ref(), common.runs)?,
        };
        report["device"] = gpu.map_or("the CPU backend".to_owned(), |gpu| gpu.name).into();
        Ok(if common.json { format!("{report:#}\n") } else { timing::words(&report) })
    }
}

fn street() -> Result<LoadedPicture> {
    Ok(PictureSource::new(SAMPLES[0]).load(Eyes::One, entoptic_frontend::video::open)?)
}

/// A headset's view of the street, in cd/m².
fn street_view(size: [u32; 2]) -> Result<Vec<f32>> {
    let street = street()?;
    let mut graph = Graph::default();
    let mut frame = Frame::default();
    graph.add_node("input", "input")?;
    frame.scale_cd_m2 = street.picture().scale_cd_m2;
    let source = street.source(Eyes::One, View::HEADSET, size)?;
    Ok(Renderer::on_cpu().render(&graph, &source, &frame, &["input"])?.remove(0).floats)
}

fn as_headset_view(size: [u32; 2], rgb: Vec<f32>) -> Result<Source> {
    Ok(Source::new(size, View::HEADSET.projection(View::aspect_of(size))?, rgb)?)
}
