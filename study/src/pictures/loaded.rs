//! A picture's pixels, after the user's corrections.

use std::sync::Arc;

use anyhow::Result;
use entoptic_pictures::{CameraPose, Diagnostic, FileError, Picture, Projection, StereoLayout, StoredPicture};
use entoptic_runtime::{DepthMap, Source};
use entoptic_science::road::Heading;
use glam::Vec3;

use super::groups::Mixer;
use super::{Basis, Calibration, Eyes, Geometry, PictureData, PictureSource, Reference, Sequence};
use crate::{View, paths};

/// How far the edges of two pictures' projections may differ, on the image plane.
const EDGE_TOLERANCE: f32 = 1e-3;

/// A picture that is ready to be looked at. It equals only its own clones.
#[derive(Clone, Debug)]
pub struct LoadedPicture {
    picture: Arc<Picture>,
    /// Both have the unit of `picture`.
    pair: Option<Arc<[Picture; 2]>>,
    depth: Option<DepthMap>,
    is_looked_into: bool,
    pose: Option<CameraPose>,
    /// Its calibration, with any meter's reading fitted.
    calibration: Option<Calibration>,
    /// What its file says of its own scale.
    basis: Basis,
    /// The first picture of its viewpoint, if that is another one.
    reference: Option<Reference>,
    /// If this is the first of several frames.
    sequence: Option<Arc<Sequence>>,
    /// If it has light groups.
    mixer: Option<Arc<Mixer>>,
}

impl PictureSource {
    /// Applies the corrections and the dimmers to the pixels that were read for it.
    pub fn settle(&self, data: &PictureData) -> Result<LoadedPicture, FileError> {
        Self { calibration: self.fitted_calibration(data)?, ..self.clone() }.settle_fitted(data)
    }

    /// The corrected picture with its light groups added up.
    pub(super) fn mixed(&self, data: &PictureData) -> Result<Picture, FileError> {
        let mut picture = self.corrected(&self.path, &data.stored)?;
        self.mix(&mut picture, &data.lights);
        Ok(picture)
    }

    fn settle_fitted(&self, data: &PictureData) -> Result<LoadedPicture, FileError> {
        let mut picture = self.mixed(data)?;
        if self.lens.stereo.is_none() && data.layout() != StereoLayout::Mono {
            picture.add_diagnostic(Diagnostic::AssumedStereo);
        }
        let depth = self.settled_depth(data, &mut picture).map_err(|cause| FileError::new(&self.path, cause))?;
        for frames_source in data.sources.iter().flat_map(|sources| sources.all()) {
            if let Some((frames, cause)) = frames_source.frames().zip(frames_source.damage()) {
                picture.add_diagnostic(Diagnostic::CutShort { frames, cause: cause.to_owned() });
            }
            if frames_source.video().is_some_and(|video| video.is_taken_as_rec_709()) {
                picture.add_diagnostic(Diagnostic::AssumedRec709);
            }
        }
        let is_looked_into = self.is_looked_into || picture.projection.is_panorama();
        if !is_looked_into && let Some(diagnostic) = picture.drawn_glare_diagnostic() {
            picture.add_diagnostic(diagnostic);
        }
        let pair = data.pair.as_ref().map(|[left, right]| self.settled_pair([left, right], picture.scale_cd_m2));
        let still = LoadedPicture {
            picture: picture.into(),
            pair: pair.transpose()?,
            depth,
            is_looked_into,
            pose: data.stored.pose,
            calibration: self.calibration.clone(),
            basis: Basis::of(&data.stored),
            reference: None,
            sequence: None,
            mixer: (!self.groups.is_empty()).then(|| {
                Mixer { source: self.clone(), stored: data.stored.clone(), lights: data.lights.clone() }.into()
            }),
        };
        let sequence =
            data.sources.clone().map(|sources| Sequence { source: self.clone(), sources, first: still.clone() }.into());
        Ok(LoadedPicture { sequence, ..still })
    }

    fn settled_pair(
        &self,
        [left, right]: [&StoredPicture; 2],
        scale_cd_m2: f32,
    ) -> Result<Arc<[Picture; 2]>, FileError> {
        let right_path = self.right.as_ref().unwrap_or(&self.path);
        let left = self.corrected(&self.path, left)?;
        let right = self.corrected(right_path, right)?;
        check_pair(&left, &right).map_err(|cause| FileError::new(right_path, cause))?;
        Ok([left, right].map(|eye| in_unit_of(eye, scale_cd_m2)).into())
    }

    fn settled_depth(&self, data: &PictureData, picture: &mut Picture) -> Result<Option<DepthMap>, String> {
        let Some(distances) = &data.depth else { return Ok(None) };
        let (dioptres, diagnostic) = distances.dioptres(&self.depth, picture.projection)?;
        let is_assumed = self.depth.origin.is_none() && !distances.is_stated && !paths::is_sample(&self.path);
        if let Some(layer) = data.stored.own_depth_layer().filter(|_| is_assumed).cloned() {
            picture.add_diagnostic(Diagnostic::AssumedDepth {
                layer,
                kind: distances.kind(&self.depth, picture.projection),
                unit_m: distances.unit_m(&self.depth),
            });
        }
        if let Some(diagnostic) = diagnostic {
            picture.add_diagnostic(diagnostic);
        }
        DepthMap::new(distances.size, dioptres).map(Some).map_err(|error| error.to_string())
    }
}

fn check_pair(left: &Picture, right: &Picture) -> Result<(), String> {
    if left.size != right.size {
        let [left, right] = [left.size, right.size].map(|[width, height]| format!("{width}×{height}"));
        return Err(format!("the right eye's picture is {right}, and the left eye's {left}"));
    }
    if !are_alike(left.projection, right.projection) {
        return Err("the right eye's picture has another projection than the left eye's".to_owned());
    }
    Ok(())
}

/// Whether two projections give the same directions, but for rounding.
pub fn are_alike(a: Projection, b: Projection) -> bool {
    a.kind() == b.kind() && a.edges().abs_diff_eq(b.edges(), EDGE_TOLERANCE)
}

fn in_unit_of(mut picture: Picture, scale_cd_m2: f32) -> Picture {
    let gain = picture.scale_cd_m2 / scale_cd_m2;
    if gain != 1.0 {
        picture.rgb = picture.rgb.iter().map(|value| value * gain).collect::<Vec<_>>().into();
        picture.scale_cd_m2 = scale_cd_m2;
    }
    picture
}

impl PartialEq for LoadedPicture {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.picture, &other.picture) && self.reference == other.reference
    }
}

impl LoadedPicture {
    /// This still, for measuring what reaches the eye through glass that passes so much of each colour.
    pub(crate) fn behind_glass(&self, transmission: Vec3) -> Self {
        let mut dimmed = self.clone();
        if transmission != Vec3::ONE {
            let picture = Arc::make_mut(&mut dimmed.picture);
            picture.scale_cd_m2 *= transmission.max_element();
            let tint = transmission / transmission.max_element();
            // Grey glass needs no copy of the pixels.
            if tint != Vec3::ONE {
                let tinted =
                    picture.rgb.iter().zip(tint.to_array().into_iter().cycle()).map(|(value, share)| value * share);
                picture.rgb = Arc::new(tinted.collect());
            }
        }
        dimmed
    }

    pub fn picture(&self) -> &Picture {
        &self.picture
    }

    /// Its light with a factor on each group, and with `own_factor` on the rest. `None` if it has no groups.
    pub(crate) fn weighted(
        &self,
        own_factor: f32,
        factor_of: impl Fn(&str) -> f32,
    ) -> Result<Option<Picture>, FileError> {
        self.mixer.as_ref().map(|mixer| mixer.weighted(own_factor, factor_of)).transpose()
    }

    /// Where a driver is going who has this view. A picture that does not state its camera is taken to be level.
    pub(crate) fn heading(&self, view: View) -> Heading {
        let level_view = View { pitch_deg: 0.0, ..view };
        let line_of_sight = if self.is_looked_into { level_view.turn() * Vec3::Z } else { Vec3::Z };
        Heading::new(line_of_sight, self.pose.map_or(Vec3::Y, |pose| pose.zenith()))
    }

    pub fn sequence(&self) -> Option<&Arc<Sequence>> {
        self.sequence.as_ref()
    }

    pub fn calibration(&self) -> Option<&Calibration> {
        self.calibration.as_ref()
    }

    /// Its calibration, unless that is for files with another kind of unit.
    pub fn applied_calibration(&self) -> Option<&Calibration> {
        self.calibration().filter(|calibration| calibration.scale_cd_m2_of(self.basis).is_some())
    }

    /// A calibration that gives the picture of `source` the scale that it has now.
    pub fn present_calibration(&self, source: &PictureSource) -> Calibration {
        self.applied_calibration().cloned().unwrap_or_else(|| Calibration {
            basis: self.basis,
            is_guess: !self.picture.is_calibrated,
            ..Calibration::of_scale(self.picture.scale_cd_m2 / source.dimmers.all)
        })
    }

    pub fn geometry(&self) -> Geometry {
        Geometry { projection: self.picture.projection, is_looked_into: self.is_looked_into, pose: self.pose }
    }

    pub fn reference(&self) -> Option<&Reference> {
        self.reference.as_ref()
    }

    pub fn with_reference(self, reference: Option<Reference>) -> Self {
        Self { reference, ..self }
    }

    /// The still that is looked at up to that time: the picture itself, unless it moves.
    pub fn frame_at(&self, time_s: f64) -> Result<Self, FileError> {
        let Some(sequence) = &self.sequence else { return Ok(self.clone()) };
        Ok(sequence.playhead().at(time_s)?.with_reference(self.reference.clone()))
    }

    /// As a later frame of the film that starts with `first`, and in its unit.
    pub(super) fn following(self, first: &Self) -> Result<Self, String> {
        let [own, wanted] = [&self, first].map(|frame| frame.picture.size).map(|[x, y]| format!("{x}×{y}"));
        if own != wanted {
            return Err(format!("is {own}, and the first one {wanted}"));
        }
        if !are_alike(self.picture.projection, first.picture.projection) {
            return Err("has another projection than the first one".to_owned());
        }
        if (self.depth.is_some(), self.pair.is_some()) != (first.depth.is_some(), first.pair.is_some()) {
            return Err("differs from the first one in having depth or two eyes".to_owned());
        }
        let scaled = |picture: Picture| in_unit_of(picture, first.picture.scale_cd_m2);
        let pair = self.pair.map(|pair| Arc::unwrap_or_clone(pair).map(scaled).into());
        Ok(Self { picture: scaled(Arc::unwrap_or_clone(self.picture)).into(), pair, ..self })
    }

    /// If not, it is its own view.
    pub fn is_looked_into(&self) -> bool {
        self.is_looked_into
    }

    pub fn depth(&self) -> Option<&DepthMap> {
        self.depth.as_ref()
    }

    /// The depth of a stereo pair fits only one of its pictures.
    pub fn lets_eyes_move(&self) -> bool {
        self.depth.is_some() && self.pair.is_none()
    }

    /// Whether two eyes would see different things in it.
    pub fn has_stereo(&self) -> bool {
        self.depth.is_some() || self.pair.is_some()
    }

    pub fn right_eye(&self) -> Option<&Picture> {
        self.pair.as_deref().map(|[_, right]| right)
    }

    /// The left and the right eye's, which may be the same.
    pub fn pair(&self) -> [&Picture; 2] {
        self.pair.as_deref().map_or([&self.picture; 2], <[Picture; 2]>::each_ref)
    }

    /// All of it at its own size, with the `pixels` that are given for each eye's picture.
    pub(crate) fn whole_source(&self, eyes: Eyes, pixels: fn(&Picture) -> Arc<Vec<f32>>) -> Result<Source> {
        let source_of = |picture: &Picture| Source::new(picture.size, picture.projection, pixels(picture));
        let source = match (eyes, self.pair()) {
            (Eyes::One, _) => source_of(&self.picture)?,
            (Eyes::Two, [left, right]) => source_of(left)?.with_right_eye(pixels(right))?,
        };
        Ok(self.depth.iter().cloned().fold(source, Source::with_depth))
    }

    /// What the eyes see of it at a size. `view` applies only if it is looked into.
    pub fn source(&self, eyes: Eyes, view: View, size: [u32; 2]) -> Result<Source> {
        let source = self.whole_source(eyes, |picture| picture.rgb.clone())?;
        Ok(if self.is_looked_into {
            source.with_view_into_any(size, [view.projection(View::aspect_of(size))?; 2])?
        } else {
            source.with_size(size)?
        })
    }
}
