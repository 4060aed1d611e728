//! Which picture is looked at, and what the user knows better than its file.

use std::path::{Path, PathBuf};

use entoptic_pictures::{Diagnostic, FileError, Picture, ProjectionKind, ReadOptions, StoredPicture, depth};
use entoptic_science::text;

use super::{Basis, Calibration, Dimmers, Eyes, LightGroup, LoadedPicture, OpenVideo, PictureData};
use crate::paths;

#[derive(Clone, Debug, PartialEq)]
pub struct PictureSource {
    pub path: PathBuf,
    /// The right eye's picture, if it has a file of its own.
    pub right: Option<PathBuf>,
    pub layer: Option<String>,
    pub projection: Option<ProjectionKind>,
    /// The horizontal field of view.
    pub width_deg: Option<f32>,
    pub calibration: Option<Calibration>,
    pub depth: depth::Options,
    /// Whether the study's view looks into it, as it always does into a panorama.
    pub is_looked_into: bool,
    /// Whether a video has the left eye's picture beside the right eye's.
    pub is_side_by_side: bool,
    /// The rate of numbered frames, or of a camera. A video states its own.
    pub frames_per_s: Option<f32>,
    pub groups: Vec<LightGroup>,
    pub dimmers: Dimmers,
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
            projection: None,
            width_deg: None,
            calibration: None,
            depth: Default::default(),
            is_looked_into: false,
            is_side_by_side: false,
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
            && self.is_side_by_side == other.is_side_by_side
            && self.depth.origin == other.depth.origin
            && self.groups == other.groups
    }

    /// Takes over each option that is given.
    pub fn correct(&mut self, options: &ReadOptions) {
        if let Some(scale_cd_m2) = options.scale_cd_m2 {
            self.calibration = Some(Calibration { scale_cd_m2, basis: Basis::AnyFile, is_guess: false });
        }
        if options.projection.is_some_and(|kind| Some(kind) != self.projection) {
            self.projection = options.projection;
            self.width_deg = None;
        }
        self.width_deg = options.field_of_view_deg.or(self.width_deg);
        self.layer = options.layer.clone().or(self.layer.take());
        self.depth.origin = options.depth.origin.clone().or(self.depth.origin.take());
        self.depth.unit_m = options.depth.unit_m.or(self.depth.unit_m);
        self.depth.kind = options.depth.kind.or(self.depth.kind);
        self.is_side_by_side |= options.is_side_by_side;
        self.frames_per_s = options.frames_per_s.or(self.frames_per_s);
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
    pub fn inherit(&mut self, own: &PictureData, other: &Self, others: &PictureData) {
        self.calibration = other.calibration.and_then(|calibration| calibration.carried_to(Basis::of(own.stored())));
        self.is_looked_into = other.is_looked_into;
        self.depth.unit_m = other.depth.unit_m;
        self.frames_per_s = other.frames_per_s;
        let knows_better = own.stored().states_projection() && !others.stored().states_projection();
        if own.stored().has_shape_of(others.stored()) && !knows_better {
            self.projection = other.projection;
            self.width_deg = other.width_deg;
        }
    }

    /// Reads it, and logs what was assumed of it.
    pub fn load(&self, eyes: Eyes, open_video: OpenVideo) -> Result<LoadedPicture, FileError> {
        let loaded = self.settle(&PictureData::read(self, eyes, open_video)?)?;
        let right = self.right.as_ref().zip(loaded.right_eye());
        for (path, picture) in [(&self.path, loaded.picture())].into_iter().chain(right) {
            picture.notices.iter().for_each(|diagnostic| log::warn!("{}: {diagnostic}", path.display()));
        }
        Ok(loaded)
    }

    /// One of its files, with the corrections.
    pub(super) fn corrected(&self, path: &Path, stored: &StoredPicture) -> Result<Picture, FileError> {
        let mut options = ReadOptions::default();
        options.projection = self.projection;
        options.field_of_view_deg = self.width_deg;
        options.scale_cd_m2 = self.calibration.and_then(|calibration| calibration.scale_cd_m2_of(Basis::of(stored)));
        let mut picture = stored.settled(&options).map_err(|cause| FileError::new(path, cause))?;
        if self.calibration.is_some_and(|calibration| calibration.basis != Basis::AnyFile) {
            // Such a calibration corrects the exposure, and does not override it.
            picture.drop_diagnostics(|diagnostic| {
                matches!(diagnostic, Diagnostic::ScaleOverridesExposure { is_radiances: false, .. })
            });
        }
        match self.calibration {
            Some(_) if options.scale_cd_m2.is_none() => picture.add_diagnostic(Diagnostic::LapsedCalibration),
            Some(calibration) if calibration.is_guess => picture.mark_scale_as_guess(),
            _ => {}
        }
        picture.scale_cd_m2 *= self.dimmers.all;
        self.dimmers_in_words().into_iter().for_each(|levels| picture.add_diagnostic(Diagnostic::Dimmed(levels)));
        Ok(picture)
    }
}
