//! Which picture is looked at, and what the user knows better than its file.

use std::path::{Path, PathBuf};

use entoptic_pictures::{
    Diagnostic, FileError, Picture, Projection, ProjectionKind, ReadOptions, StereoLayout, StoredPicture, depth,
};
use entoptic_science::text;

use super::{Basis, Calibration, Dimmers, Eyes, LightGroup, LoadedPicture, OpenVideo, PictureData};
use crate::paths;

#[derive(Clone, Debug, PartialEq)]
pub struct PictureSource {
    pub path: PathBuf,
    /// The right eye's picture, if it has a file of its own.
    pub right: Option<PathBuf>,
    pub layer: Option<String>,
    pub lens: Lens,
    pub calibration: Option<Calibration>,
    /// Whether that calibration is one that a job shares. It is then not meant for a file with another kind of unit.
    pub shares_calibration: bool,
    pub depth: depth::Options,
    /// Whether the study's view looks into it, as it always does into a panorama.
    pub is_looked_into: bool,
    /// The rate of numbered frames, or of a camera. A video states its own.
    pub frames_per_s: Option<f32>,
    pub groups: Vec<LightGroup>,
    pub dimmers: Dimmers,
}

/// How a picture's pixels map to directions, where the user says so. What is `None` is left to the file.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Lens {
    pub projection: Option<ProjectionKind>,
    /// The horizontal field of view.
    pub width_deg: Option<f32>,
    /// Without it, only a square panorama is taken to hold two eyes.
    pub stereo: Option<StereoLayout>,
}

/// What the user knows better than the files, for any picture. What is `None` stays as it is.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Corrections {
    pub scale_cd_m2: Option<f32>,
    pub lens: Lens,
    pub layer: Option<String>,
    pub depth: depth::Options,
    pub frames_per_s: Option<f32>,
}

impl Lens {
    /// Whether a picture through it is a whole panorama, given what its file states.
    pub(super) fn is_panorama(&self, stated: Option<Projection>) -> bool {
        let is_whole = self.width_deg.is_none_or(|width_deg| width_deg == PictureSource::WIDTH_RANGE_DEG[1]);
        match self.projection.filter(|&kind| Some(kind) != stated.map(|stated| stated.kind())) {
            Some(kind) => kind == ProjectionKind::Equirectangular && is_whole,
            None => stated.is_some_and(|stated| stated.is_panorama()) && is_whole,
        }
    }
}

pub fn projection_kind(name: &str) -> Result<ProjectionKind, String> {
    let kinds = || ProjectionKind::ALL.iter().copied();
    kinds().find(|kind| kind.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
        format!("there is no projection `{name}`; {}", text::suggest(name, kinds().map(ProjectionKind::name)))
    })
}

impl PictureSource {
    pub const WIDTH_RANGE_DEG: [f32; 2] = [0.01, 360.0];
    pub const RATE_RANGE_PER_S: [f32; 2] = [0.001, 10_000.0];
    pub const USUAL_FRAMES_PER_S: f32 = 30.0;

    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self {
            path: path.into(),
            right: None,
            layer: None,
            lens: Lens::default(),
            calibration: None,
            shares_calibration: false,
            depth: Default::default(),
            is_looked_into: false,
            frames_per_s: None,
            groups: Vec::new(),
            dimmers: Dimmers::default(),
        }
    }

    pub fn name(&self) -> String {
        paths::file_name(&self.path)
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        let added = self.groups.iter().filter_map(LightGroup::file);
        [self.path.as_path()].into_iter().chain(self.right.as_deref()).chain(self.depth_file()).chain(added)
    }

    pub(super) fn depth_file(&self) -> Option<&Path> {
        if let Some(depth::Location::File(path)) = &self.depth.origin { Some(path) } else { None }
    }

    /// Whether both have the same pixels, however they are corrected.
    pub fn has_data_of(&self, other: &Self) -> bool {
        self.path == other.path
            && self.right == other.right
            && self.layer == other.layer
            && self.lens.stereo == other.lens.stereo
            // Without a layout, it depends on the projection whether a square picture is split.
            && [None, Some(Projection::PANORAMA)].iter().all(|&stated| self.lens.is_panorama(stated) == other.lens.is_panorama(stated))
            && self.depth.origin == other.depth.origin
            && self.groups == other.groups
    }

    /// Whether both show the same directions from the same camera, however bright they are.
    pub fn has_directions_of(&self, other: &Self) -> bool {
        self.path == other.path && self.lens == other.lens && self.is_looked_into == other.is_looked_into
    }

    /// The same without all that has no bearing on its directions, so that it is quick to read.
    pub fn directions_only(&self) -> Self {
        let mut plain = Self { lens: self.lens, is_looked_into: self.is_looked_into, ..Self::new(&self.path) };
        plain.layer.clone_from(&self.layer);
        plain.right.clone_from(&self.right);
        plain.seek_no_depth();
        plain
    }

    /// Takes over each correction that is given.
    pub fn correct(&mut self, corrections: &Corrections) {
        let Corrections { scale_cd_m2, lens, layer, depth, frames_per_s } = corrections.clone();
        self.calibration = scale_cd_m2.map(Calibration::of_scale).or(self.calibration.take());
        if lens.projection.is_some_and(|kind| Some(kind) != self.lens.projection) {
            self.lens.projection = lens.projection;
            self.lens.width_deg = None;
        }
        self.lens.width_deg = lens.width_deg.or(self.lens.width_deg);
        self.lens.stereo = lens.stereo.or(self.lens.stereo);
        self.layer = layer.or(self.layer.take());
        self.depth.origin = depth.origin.or(self.depth.origin.take());
        self.depth.unit_m = depth.unit_m.or(self.depth.unit_m);
        self.depth.kind = depth.kind.or(self.depth.kind);
        self.frames_per_s = frames_per_s.or(self.frames_per_s);
    }

    /// Saves reading a depth that nobody has asked for.
    pub fn seek_no_depth(&mut self) {
        self.depth.origin.get_or_insert(depth::Location::Nowhere);
    }

    /// Ties a plain scale to the file as it is now, so that it follows a later change of exposure.
    pub fn pin_calibration(&mut self, data: &PictureData) {
        if let Some(calibration) = self.calibration.as_mut().filter(|calibration| calibration.basis == Basis::AnyFile) {
            calibration.basis = Basis::of(data.stored());
        }
    }

    /// Takes over the corrections of another picture of the same job, except where this one's file states what the
    /// other's left open. A picture of another shape is not of the same view.
    pub fn inherit(&mut self, own: &PictureData, model: &Self, models: &PictureData) {
        let carried = |calibration: Calibration| calibration.carried_to(Basis::of(own.stored()));
        self.calibration = model.calibration.clone().and_then(carried);
        self.is_looked_into = model.is_looked_into;
        self.depth.unit_m = model.depth.unit_m;
        self.frames_per_s = model.frames_per_s;
        let knows_better = own.stored().states_projection() && !models.stored().states_projection();
        if own.has_shape_of(models) && !knows_better {
            self.lens = model.lens;
        }
        if model.layer.as_ref().is_some_and(|layer| own.stored().unsettled().layers.contains(layer)) {
            self.layer.clone_from(&model.layer);
        }
    }

    pub fn load(&self, eyes: Eyes, open_video: OpenVideo) -> Result<LoadedPicture, FileError> {
        self.settle(&PictureData::read(self, eyes, open_video)?)
    }

    /// One of its files, with the corrections.
    pub(super) fn corrected(&self, path: &Path, stored: &StoredPicture) -> Result<Picture, FileError> {
        let mut options = ReadOptions::default();
        options.projection = self.lens.projection;
        options.field_of_view_deg = self.lens.width_deg;
        let calibration = self.calibration.as_ref();
        options.scale_cd_m2 = calibration.and_then(|calibration| calibration.scale_cd_m2_of(Basis::of(stored)));
        let mut picture = stored.settled(&options).map_err(|cause| FileError::new(path, cause))?;
        if calibration.is_some_and(|calibration| calibration.basis != Basis::AnyFile) {
            // Such a calibration corrects the exposure, and does not override it.
            picture.drop_diagnostics(|diagnostic| {
                matches!(diagnostic, Diagnostic::ScaleOverridesExposure { is_radiances: false, .. })
            });
        }
        match calibration {
            Some(_) if options.scale_cd_m2.is_none() && self.shares_calibration => {}
            Some(_) if options.scale_cd_m2.is_none() => picture.add_diagnostic(Diagnostic::LapsedCalibration),
            Some(calibration) if calibration.is_guess => picture.mark_scale_as_guess(),
            Some(Calibration { meter: Some(meter), .. }) if meter.saw_more => {
                picture.add_diagnostic(Diagnostic::MeterSawMore);
            }
            _ => {}
        }
        picture.scale_cd_m2 *= self.dimmers.all;
        if let Some(levels) = self.dimmers_in_words() {
            picture.add_diagnostic(Diagnostic::Dimmed(levels));
        }
        Ok(picture)
    }
}
