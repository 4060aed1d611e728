//! `entoptic merge`.

use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, ensure};
use entoptic_frontend::flags::{self, fraction_within, within};
use entoptic_frontend::wildcards;
use entoptic_pictures::merge::{Calibration, Circle, Lens, Options, Response};
use entoptic_pictures::{FileError, Interface, ProjectionKind};
use entoptic_study::paths;
use entoptic_study::pictures::PictureSource;

use super::interrupt;
use crate::cameras::{Cameras, FACTOR_RANGE, ILLUMINANCE_RANGE_LX, VIGNETTING_RANGE};
use crate::merging::MergeRequest;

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
    #[arg(long, value_name = "S,S,...", value_delimiter = ',', value_parser = fraction_within(TIME_RANGE_S))]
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
    #[arg(long, value_name = "SHARE,SHARE,...", value_delimiter = ',', value_parser = within(VIGNETTING_RANGE))]
    vignetting: Vec<f32>,
    /// Calibrates it: a meter's luminance over that of the uncalibrated picture
    #[arg(long, value_parser = within(FACTOR_RANGE))]
    factor: Option<f32>,
    /// Calibrates a fisheye by a meter's reading at the lens
    #[arg(long, value_name = "LX", conflicts_with = "factor", value_parser = within(ILLUMINANCE_RANGE_LX))]
    illuminance: Option<f32>,
    /// Takes the curve, the lens, the vignetting and the factor of a saved camera, unless other flags give them
    #[arg(long, value_name = "NAME")]
    camera: Option<String>,
    /// Saves this merge's curve, lens, vignetting and factor under a name
    #[arg(long, value_name = "NAME")]
    save_camera: Option<String>,
    /// Writes a fisheye as evalglare takes it: angular, 180° wide, and at most 1200 pixels a side
    #[arg(long)]
    for_evalglare: bool,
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

fn cameras() -> Result<Cameras> {
    let state_folder = super::state_folder().context("there is no home folder to keep cameras in")?;
    Ok(Cameras::in_state_folder(&state_folder))
}

impl Merge {
    pub fn run(&self) -> Result<()> {
        interrupt::clean_up_when_interrupted();
        let output = &self.output;
        let is_read = self.response.as_ref().is_some_and(|curve| paths::is_same_file(curve, output));
        ensure!(!is_read, "{}: this command reads that file; write to another", output.display());
        let request = MergeRequest {
            frames: self.frames.iter().map(|pattern| wildcards::all(pattern)).collect::<Result<Vec<_>, _>>()?.concat(),
            options: self.options()?,
            is_for_evalglare: self.for_evalglare,
            saves_camera: self.save_camera.clone().map(|name| cameras().map(|cameras| (cameras, name))).transpose()?,
        };

        let progress = super::progress_bar(request.frames.len(), "frame")?;
        let outcome = request.run(output, |done| progress.set_position(done as u64));
        progress.finish_and_clear();
        let outcome = outcome?;
        for diagnostic in &outcome.diagnostics {
            log::warn!("{}: {}", output.display(), diagnostic.advice(Interface::CommandLine));
        }
        if let Some(path) = outcome.camera.transpose()? {
            log::warn!("the camera is saved as {}", path.display());
        }
        Ok(())
    }

    fn options(&self) -> Result<Options> {
        ensure!(self.vignetting.len() != 1, "--vignetting needs at least two numbers: the middle's and the rim's");
        let saved = self.camera.as_ref().map(|name| cameras()?.read(name)).transpose()?.unwrap_or_default();
        let calibration = self.factor.map(Calibration::Factor).or(self.illuminance.map(Calibration::IlluminanceLx));
        ensure!(
            self.response.is_none() || saved.calibration.is_none() || calibration.is_some(),
            "the saved camera's factor holds only with its own curve; leave out --response, or calibrate it again"
        );
        Ok(Options {
            times_s: self.times.clone(),
            response: self.response.as_deref().map(response).transpose()?.or(saved.response),
            lens: Lens {
                circle: self.circle.or(saved.lens.circle),
                projection: self.projection.or(saved.lens.projection),
                width_deg: self.fov.or(saved.lens.width_deg),
                vignetting: if self.vignetting.is_empty() { saved.lens.vignetting } else { self.vignetting.clone() },
            },
            calibration: calibration.or(saved.calibration),
            saved_camera: saved.saved_camera,
        })
    }
}
