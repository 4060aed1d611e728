//! Merges a camera's bracket into one picture in cd/m².
//!
//! ```text
//!  EXIF ─▶ order ─▶ decode, one frame at a time ─┬─▶ Stack ──────────────┐
//!                                                └─▶ Sketch ─▶ Response ─┴─▶ luminance ─▶ lens ─▶ calibration
//!                                                        └────────┴─▶ do the frames agree, and do they fix the curve?
//! ```
//!
//! Decoding is most of the work, so each frame is decoded once. The camera's curve is not known until all have been seen,
//! so the [`Stack`] keeps each pixel's few best codes, and the curve is applied last.

mod agreement;
mod circle;
mod clipping;
mod diagnostic;
mod evalglare;
mod evidence;
mod exposure;
mod fit;
mod frame;
mod histogram;
mod lens;
mod metadata;
mod movement;
mod profile;
mod recovery;
mod response;
mod stack;
mod tally;

use std::path::{Path, PathBuf};

pub use circle::Circle;
use clipping::{CLIPPED, Clipping};
pub use diagnostic::MergeDiagnostic;
use exposure::Exposure;
use frame::{Frame, Sketch};
use image::metadata::Orientation;
use image::{DynamicImage, Rgb32FImage};
pub use lens::{Lens, USUAL_FISHEYE_DEG};
use rayon::prelude::*;
pub use response::Response;
use stack::Stack;

use crate::write::{Meaning, Raster, Validity};
use crate::{Diagnostic, FileError, Picture, Projection, bad_pixels, primaries};

/// Frames that are decoded side by side. Each takes its own memory.
const MOST_AT_ONCE: usize = 3;

#[derive(Clone, Default)]
pub struct Options {
    /// In the order of the paths. They override EXIF.
    pub times_s: Option<Vec<f32>>,
    pub response: Option<Response>,
    pub lens: Lens,
    pub calibration: Option<Calibration>,
    /// Where some of these settings come from.
    pub saved_camera: Option<SavedCamera>,
}

#[derive(Clone)]
pub struct SavedCamera {
    pub name: String,
    pub origin: Origin,
}

/// What frames state of where they come from.
#[derive(Clone, Debug, PartialEq)]
pub struct Origin {
    /// With its maker.
    pub model: Option<String>,
    /// A factor takes in whichever of these two is not stated.
    pub has_aperture: bool,
    pub has_iso: bool,
}

#[derive(Clone, Copy)]
pub enum Calibration {
    /// A meter's luminance over the one that the exposures alone give.
    Factor(f32),
    /// At the lens.
    IlluminanceLx(f32),
}

pub struct Merged {
    /// In cd/m².
    pub pixels: Rgb32FImage,
    pub projection: Option<Projection>,
    pub diagnostics: Vec<MergeDiagnostic>,
    /// The curve that was given or found.
    pub response: Response,
    /// What the exposures' luminance has been multiplied by, if it is calibrated.
    pub factor: Option<f32>,
    pub origin: Origin,
    evidence: Vec<String>,
}

/// Whether a file states how it was exposed.
pub fn has_exposure(path: &Path) -> bool {
    metadata::Stated::read(path).is_ok_and(|stated| stated.time_s.is_some())
}

/// `progress` hears how many frames have been read.
pub fn merge(paths: &[PathBuf], options: &Options, progress: impl Fn(usize)) -> Result<Merged, FileError> {
    let mut diagnostics = Vec::new();
    let exposures = exposure::longest_first(paths, options.times_s.as_deref(), &mut diagnostics)?;
    let of_bracket = |cause: String| FileError::new(&paths[0], cause);
    let (stack, sketches) = read(&exposures, progress)?;

    let tally = stack.tally(&exposures);
    let (response, of_curve) = match &options.response {
        Some(given) => (given.clone(), Vec::new()),
        None => recovery::recover(&exposures, &sketches, stack.clipping, &tally),
    };
    diagnostics.extend(of_curve);
    diagnostics.extend(agreement::check(&exposures, &sketches, &tally, &response));
    let clipped_pixels = stack.clipped_pixels();
    diagnostics.extend((clipped_pixels > 0).then_some(MergeDiagnostic::Clipped { pixels: clipped_pixels }));
    let stated = &exposures[0].stated;
    let origin =
        Origin { model: stated.camera.clone(), has_aperture: stated.f_number.is_some(), has_iso: stated.iso.is_some() };
    diagnostics.extend(options.misfit_of_saved_camera(&origin));
    diagnostics.extend(low_white(stack.clipping, &sketches));

    let mut pixels = stack.into_luminance(&exposures, &response);
    if let Some(matrix) = sketches[0].profile.to_rec_709 {
        primaries::convert(&mut pixels, matrix);
        bad_pixels::bring_into_gamut(&mut pixels);
        diagnostics.push(MergeDiagnostic::ColoursConverted);
    }
    let mut upright = DynamicImage::from(pixels);
    upright.apply_orientation(commonest_orientation(&sketches));
    let (pixels, projection) = options.lens.apply(upright.into_rgb32f(), &mut diagnostics).map_err(of_bracket)?;
    let mut merged = Merged { pixels, projection, diagnostics, response, factor: None, origin, evidence: Vec::new() };
    merged.calibrate(options.calibration).map_err(of_bracket)?;
    merged.evidence = evidence::of(&exposures, options, &merged.diagnostics);
    Ok(merged)
}

impl Options {
    fn misfit_of_saved_camera(&self, frames: &Origin) -> Option<MergeDiagnostic> {
        let saved = &self.saved_camera.as_ref()?.origin;
        let models = saved.model.clone().zip(frames.model.clone());
        if let Some((saved, stated)) = models.filter(|(saved, stated)| saved != stated) {
            return Some(MergeDiagnostic::OtherCamera { saved, stated });
        }
        let states_alike = saved.has_aperture == frames.has_aperture && saved.has_iso == frames.has_iso;
        let has_factor = matches!(self.calibration, Some(Calibration::Factor(_)));
        (has_factor && !states_alike).then_some(MergeDiagnostic::OtherMetadata)
    }
}

/// Where nothing clips, the longest frame's brightest code is no white. So it counts only if the next frame reaches it too.
fn low_white(clipping: Clipping, sketches: &[Sketch]) -> Option<MergeDiagnostic> {
    const LEAST_USUAL: f64 = 0.95;
    let share = clipping.code(1) / f64::from(CLIPPED);
    let is_reached = sketches[1].points.iter().any(|codes| codes.y == 1.0);
    (share < LEAST_USUAL && is_reached).then_some(MergeDiagnostic::LowWhite { percent: 100.0 * share })
}

/// A camera that points up or down may turn its frames this way and that.
fn commonest_orientation(sketches: &[Sketch]) -> Orientation {
    let orientations = || sketches.iter().map(|sketch| sketch.orientation);
    let votes = |own: &Orientation| orientations().filter(|other| other == own).count();
    orientations()
        .max_by_key(|own| (votes(own), *own == Orientation::NoTransforms))
        .unwrap_or(Orientation::NoTransforms)
}

fn read(exposures: &[Exposure], progress: impl Fn(usize)) -> Result<(Stack, Vec<Sketch>), FileError> {
    let mut stack: Option<Stack> = None;
    let mut sketches: Vec<Sketch> = Vec::new();
    for batch in exposures.chunks(rayon::current_num_threads().min(MOST_AT_ONCE)) {
        let frames = batch.par_iter().map(Frame::read).collect::<Result<Vec<_>, _>>()?;
        for (frame, exposure) in frames.into_iter().zip(batch) {
            let failed = |cause| FileError::new(&exposure.path, cause);
            let so_far = stack.take().map_or_else(|| Stack::new(&frame), Ok).map_err(failed)?;
            let is_shortest = sketches.len() + 1 == exposures.len();
            let sketch = frame.sketch(so_far.clipping);
            if sketches.first().is_some_and(|first| !first.profile.has_primaries_of(&sketch.profile)) {
                return Err(failed(format!("it has another colour space than {}", exposures[0].name())));
            }
            sketches.push(sketch);
            stack.insert(so_far).add(&frame, is_shortest).map_err(failed)?;
            progress(sketches.len());
        }
    }
    Ok((stack.ok_or_else(|| FileError::new("the bracket".as_ref(), "it has no frames"))?, sketches))
}

impl Merged {
    fn calibrate(&mut self, calibration: Option<Calibration>) -> Result<(), String> {
        let factor = match calibration {
            None => {
                self.diagnostics.push(MergeDiagnostic::NotCalibrated);
                return Ok(());
            }
            Some(Calibration::Factor(factor)) => factor,
            Some(Calibration::IlluminanceLx(metered_lx)) => {
                let factor = metered_lx / self.illuminance_lx()?;
                self.diagnostics.push(MergeDiagnostic::Calibrated { factor });
                factor
            }
        };
        self.pixels.par_iter_mut().for_each(|value| *value *= factor);
        self.factor = Some(factor);
        Ok(())
    }

    fn illuminance_lx(&self) -> Result<f32, String> {
        const NO_HEMISPHERE: &str =
            "an illuminance calibrates only a fisheye of 180° or more, which sees what the meter sees";
        let projection = self
            .projection
            .ok_or("an illuminance calibrates only a fisheye, and no circle was found; give it with --circle")?;
        let picture = Picture::new(self.pixels.dimensions().into(), projection, self.pixels.to_vec());
        let measures = picture.ok_or(NO_HEMISPHERE)?.measure(&Default::default());
        if measures.diagnostics.iter().any(|diagnostic| matches!(diagnostic, Diagnostic::PartOfHemisphere { .. })) {
            return Err(NO_HEMISPHERE.to_owned());
        }
        Some(measures.vertical_illuminance_lx as f32).filter(|lx| lx.is_normal()).ok_or("it is black".to_owned())
    }

    /// The contents of the file `path`, which keeps every doubt.
    pub fn encode(&self, path: &Path) -> Result<Vec<u8>, FileError> {
        let diagnostics: Vec<String> = self.diagnostics.iter().filter_map(MergeDiagnostic::invalid_because).collect();
        let validity = Validity {
            is_calibrated: self.factor.is_some(),
            has_guessed_angles: self
                .diagnostics
                .iter()
                .any(|found| matches!(found, MergeDiagnostic::AssumedLens { .. })),
            is_resampled: false,
            evidence: self.evidence.clone(),
            invalid_because: (!diagnostics.is_empty()).then(|| diagnostics.join("; ").replace(char::is_control, " ")),
        };
        let size = self.pixels.dimensions().into();
        Raster { meaning: Meaning::Light(validity), size, floats: &self.pixels, projection: self.projection }
            .encode(path)
    }
}
