//! `entoptic merge`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use entoptic_frontend::flags::{self, within};
use entoptic_frontend::wildcards;
use entoptic_pictures::merge::{self, Calibration, Circle, Lens, Options, Response};
use entoptic_pictures::write::Format;
use entoptic_pictures::{FileError, Interface, ProjectionKind, atomic};
use entoptic_science::text;
use entoptic_study::paths;
use entoptic_study::pictures::PictureSource;

use super::interrupt;

const TIME_RANGE_S: [f32; 2] = [1e-9, 1e9];

#[derive(clap::Args)]
pub struct Merge {
    /// The JPEG, PNG or TIFF frames of one bracket, in any order. * and ? are wildcards
    #[arg(required = true, value_name = "FRAME")]
    frames: Vec<PathBuf>,
    /// The .hdr or .exr to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Each frame's exposure in seconds, such as 1/250,1/60,0.5 [default: from EXIF]
    #[arg(long, value_name = "S,S,...", value_delimiter = ',', value_parser = time_s)]
    times: Option<Vec<f32>>,
    /// The camera's curve, or hdrgen's .rsp file of it [default: recovered from the frames]
    #[arg(long, value_name = "FILE|srgb|linear")]
    response: Option<PathBuf>,
    /// A fisheye's circle, in pixels from the top left [default: found]
    #[arg(long, value_name = "X,Y,DIAMETER", value_parser = circle)]
    circle: Option<Circle>,
    /// The lens's projection [default: fisheye, if there is a circle]
    #[arg(long, value_parser = flags::projection(), ignore_case = true)]
    projection: Option<ProjectionKind>,
    /// The field of view across the circle, or else across the frame [default: 180 for a fisheye]
    #[arg(long, value_name = "DEG", value_parser = within(PictureSource::WIDTH_RANGE_DEG))]
    fov: Option<f32>,
    /// The light that the lens passes at even steps from its middle to its rim, such as 1,0.95,0.8,0.5
    #[arg(long, value_name = "SHARE,SHARE,...", value_delimiter = ',', value_parser = within([0.01, 100.0]))]
    vignetting: Vec<f32>,
    /// Calibrates it: a meter's luminance over that of the uncalibrated picture
    #[arg(long, value_parser = within([1e-12, 1e12]))]
    factor: Option<f32>,
    /// Calibrates a fisheye by a meter's reading at the lens
    #[arg(long, value_name = "LX", conflicts_with = "factor", value_parser = within([1e-9, 1e9]))]
    illuminance: Option<f32>,
}

fn time_s(typed: &str) -> Result<f32, String> {
    let time_s = match typed.split_once('/') {
        Some((above, below)) => text::number(above)? / text::number(below)?,
        None => text::number(typed)?,
    };
    entoptic_study::ranges::checked(time_s, TIME_RANGE_S)
}

fn circle(typed: &str) -> Result<Circle, String> {
    let [x, y, diameter] = flags::list(typed, [[0.0, 1e5]; 3])?;
    Ok(Circle { centre: glam::vec2(x, y), diameter })
}

fn response(name: &Path) -> Result<Response, FileError> {
    match name.to_string_lossy().to_lowercase().as_str() {
        "srgb" => Ok(Response::srgb()),
        "linear" => Ok(Response::linear()),
        _ => Response::read(name),
    }
}

impl Merge {
    pub fn run(&self) -> Result<()> {
        interrupt::clean_up_when_interrupted();
        let output = &self.output;
        let frames = self.frames.iter().map(|pattern| wildcards::all(pattern)).collect::<Result<Vec<_>, _>>()?.concat();
        let is_hdr = Format::of(output).is_ok_and(|format| format != Format::Png);
        ensure!(is_hdr, "{}: a merged picture is written as .hdr or .exr", output.display());
        let is_read = frames.iter().chain(&self.response).any(|input| paths::is_same_file(input, output));
        ensure!(!is_read, "{}: this command reads that file; write to another", output.display());

        let progress = super::progress_bar(frames.len(), "frame")?;
        let merged = merge::merge(&frames, &self.options()?, |done| progress.set_position(done as u64));
        progress.finish_and_clear();
        let merged = merged?;
        for diagnostic in &merged.diagnostics {
            log::warn!("{}: {}", output.display(), diagnostic.advice(Interface::CommandLine));
        }
        Ok(atomic::write(output, &merged.encode(output)?)?)
    }

    fn options(&self) -> Result<Options> {
        ensure!(self.vignetting.len() != 1, "--vignetting needs at least two numbers: the middle's and the rim's");
        Ok(Options {
            times_s: self.times.clone(),
            response: self.response.as_deref().map(response).transpose()?,
            lens: Lens {
                circle: self.circle,
                projection: self.projection,
                width_deg: self.fov,
                vignetting: self.vignetting.clone(),
            },
            calibration: self.factor.map(Calibration::Factor).or(self.illuminance.map(Calibration::IlluminanceLx)),
        })
    }
}
