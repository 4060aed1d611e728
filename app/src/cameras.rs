//! Cameras that are saved under a name: what a merge needs to know of one, whatever the scene.

use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, anyhow, ensure};
use entoptic_pictures::atomic;
use entoptic_pictures::merge::{Calibration, Circle, Lens, Merged, Options, Origin, Response, SavedCamera};
use entoptic_science::text;
use entoptic_study::paths;
use entoptic_study::pictures::{PictureSource, projection_kind};
use entoptic_study::ranges::checked;
use serde::{Deserialize, Serialize};

const VERSION: u32 = 1;
const ENDING: &str = "camera";
const MAX_FILE_BYTES: u64 = 1 << 20;
pub const VIGNETTING_RANGE: [f32; 2] = [0.01, 100.0];
pub const FACTOR_RANGE: [f32; 2] = [1e-12, 1e12];
pub const ILLUMINANCE_RANGE_LX: [f32; 2] = [1e-9, 1e9];

/// A folder with a file for each camera.
#[derive(Clone)]
pub struct Cameras {
    folder: PathBuf,
}

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct CameraFile {
    version: u32,
    /// These three are as its frames stated them.
    model: Option<String>,
    has_aperture: bool,
    has_iso: bool,
    projection: Option<String>,
    width_deg: Option<f32>,
    /// Its middle and its diameter, if the user gave them.
    circle: Option<[f32; 3]>,
    vignetting: Vec<f32>,
    factor: Option<f32>,
    /// The linear values at even steps from black to white.
    curve: Vec<[f32; 3]>,
}

impl Cameras {
    pub fn in_state_folder(state_folder: &Path) -> Self {
        Self { folder: state_folder.join("cameras") }
    }

    pub fn names(&self) -> Vec<String> {
        let mut names: Vec<String> = paths::files_in(&self.folder, ENDING).into_iter().map(|(name, _)| name).collect();
        names.sort();
        names
    }

    pub fn path_of(&self, name: &str) -> Result<PathBuf> {
        paths::named_file(&self.folder, "camera", name, ENDING)
    }

    pub fn read(&self, name: &str) -> Result<Options> {
        let path = self.path_of(name)?;
        if !path.exists() {
            let names = self.names();
            let others = if names.is_empty() { "none is saved yet".to_owned() } else { names.join(", ") };
            anyhow::bail!("there is no saved camera `{name}` in {} ({others})", self.folder.display());
        }
        CameraFile::read(&path).and_then(|file| file.options(name.trim())).with_context(|| path.display().to_string())
    }

    /// Keeps the curve, the lens and the factor that a merge has used, and gives the file's path.
    pub fn save(&self, name: &str, Options { lens, .. }: &Options, merged: &Merged) -> Result<PathBuf> {
        let path = self.path_of(name)?;
        if let Some(cause) = merged.diagnostics.iter().find_map(|found| found.invalid_because()) {
            anyhow::bail!("the camera `{name}` is not saved, because {cause}");
        }
        let file = CameraFile {
            version: VERSION,
            model: merged.origin.model.clone(),
            has_aperture: merged.origin.has_aperture,
            has_iso: merged.origin.has_iso,
            projection: lens.projection.map(|kind| kind.name().to_owned()),
            width_deg: lens.width_deg,
            circle: lens.circle.map(|circle| [circle.centre.x, circle.centre.y, circle.diameter]),
            vignetting: lens.vignetting.clone(),
            factor: merged.factor,
            curve: merged.response.samples(),
        };
        std::fs::create_dir_all(&self.folder).with_context(|| self.folder.display().to_string())?;
        atomic::write(&path, ron::ser::to_string_pretty(&file, Default::default())?.as_bytes())?;
        Ok(path)
    }
}

impl CameraFile {
    fn read(path: &Path) -> Result<Self> {
        ensure!(std::fs::metadata(path)?.len() <= MAX_FILE_BYTES, "a camera's file has at most 1 MiB");
        let text = text::decode(&std::fs::read(path)?).map_err(|cause| anyhow!(cause))?;
        let Versioned { version } = ron::from_str(&text)?;
        ensure!(version == VERSION, "it has version {version}, which needs a newer Entoptic");
        Ok(ron::from_str(&text)?)
    }

    fn options(self, name: &str) -> Result<Options> {
        let within =
            |field: &str, number: f32, range| checked(number, range).map_err(|cause| anyhow!("`{field}`: {cause}"));
        ensure!(self.vignetting.len() != 1, "`vignetting` needs at least two numbers: the middle's and the rim's");
        let vignetting = self.vignetting.into_iter().map(|share| within("vignetting", share, VIGNETTING_RANGE));
        let width_deg = self.width_deg.map(|width_deg| within("width_deg", width_deg, PictureSource::WIDTH_RANGE_DEG));
        let factor = self.factor.map(|factor| within("factor", factor, FACTOR_RANGE));
        Ok(Options {
            times_s: None,
            response: Some(Response::from_samples(&self.curve).map_err(|cause| anyhow!(cause))?),
            lens: Lens {
                circle: self.circle.map(|[x, y, diameter]| Circle { centre: glam::vec2(x, y), diameter }),
                projection: self
                    .projection
                    .as_deref()
                    .map(projection_kind)
                    .transpose()
                    .map_err(|cause| anyhow!(cause))?,
                width_deg: width_deg.transpose()?,
                vignetting: vignetting.collect::<Result<_>>()?,
            },
            calibration: factor.transpose()?.map(Calibration::Factor),
            saved_camera: Some(SavedCamera {
                name: name.to_owned(),
                origin: Origin { model: self.model, has_aperture: self.has_aperture, has_iso: self.has_iso },
            }),
        })
    }
}
