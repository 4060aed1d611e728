//! A picture as its file has it, and how what the file leaves open is settled.

use glam::vec2;

use crate::bad_pixels::BadPixels;
use crate::cube::{Layout, Unfolding};
use crate::disc::{self, Disc};
use crate::formats::Decoded;
use crate::formats::exr::layers::{is_before_denoising, is_finished, is_light_group, rendered_layer};
use crate::formats::radiance::LUMENS_PER_WATT;
use crate::{CameraPose, Diagnostic, Picture, Projection, ProjectionKind, ReadOptions, StereoLayout, primaries};

/// What 1 stands for in a picture that does not say.
const DEFAULT_SCALE_CD_M2: f32 = 100.0;
/// How near to 2:1 a picture has to be to pass for a panorama.
const PANORAMA_ASPECT_TOLERANCE: f32 = 0.005;
/// How far a stated view's shape may be from the picture's: this share, and what rounding to whole pixels makes.
const SHAPE_TOLERANCE: f32 = 0.01;
const SHAPE_TOLERANCE_PIXELS: f32 = 1.5;
/// A fisheye's lit disc may end this near to the side, where the light hardly counts.
const NARROWEST_DISC_DEG: f32 = 168.0;
/// A disc of this radius, in halves of the shorter side, fills its frame.
const FULL_RADIUS: f32 = 0.95;
/// Scales that differ by less than this share are the same, typed with fewer digits.
const SCALE_TOLERANCE: f32 = 0.01;

/// A file's pixels and what it states of them. Settling it copies no pixels, so a correction needs no second reading.
#[doc(hidden)]
#[derive(Debug)]
pub struct StoredPicture {
    /// With the file's scale or else the default, and no projection yet.
    picture: Picture,
    projection: Option<Projection>,
    /// Whether that projection was only a guess when the file was written.
    has_guessed_angles: bool,
    /// Width over height, as it is shown.
    aspect: f32,
    has_exposure: bool,
    disc: Option<Disc>,
    has_halves_with_discs: bool,
    cube_layout: Option<Layout>,
    stated_noisy_layer: Option<String>,
    pub pose: Option<CameraPose>,
    /// The channels of its file that are named as depth.
    pub depth_layers: Vec<String>,
}

#[doc(hidden)]
impl StoredPicture {
    pub(crate) fn new(decoded: Decoded) -> Self {
        let Decoded { size, mut rgb, scale_cd_m2, layers, layer, stereo_layers, mut diagnostics, .. } = decoded;
        let bad_pixels = BadPixels::mend(&mut rgb, decoded.depth);
        if let Some(matrix) = decoded.to_rec_709 {
            primaries::convert(&mut rgb, matrix);
        }
        let mended = Picture::with_bad_pixels(size, Projection::PANORAMA, rgb, bad_pixels);
        let disc = disc::find(&mended);
        let has_halves_with_discs = decoded.projection.is_none() && disc::has_halves_with_discs(&mended);
        diagnostics.extend(mended.diagnostics.iter().cloned());
        let picture = Picture {
            scale_cd_m2: scale_cd_m2.unwrap_or(DEFAULT_SCALE_CD_M2),
            has_default_scale: scale_cd_m2.is_none(),
            is_calibrated: decoded.is_calibrated,
            layers,
            layer,
            stereo_layers,
            diagnostics,
            evidence: decoded.evidence,
            is_box_filtered: decoded.is_box_filtered,
            ..mended
        };
        let aspect = size[0] as f32 * decoded.pixel_aspect / size[1] as f32;
        Self {
            picture,
            projection: decoded.projection,
            has_guessed_angles: decoded.has_guessed_angles,
            aspect,
            has_exposure: decoded.has_exposure,
            disc,
            has_halves_with_discs,
            cube_layout: decoded.cube_layout,
            stated_noisy_layer: decoded.noisy_layer,
            pose: decoded.pose,
            depth_layers: decoded.depth_layers,
        }
    }

    /// The left and the right eye's picture, if the file holds both in that layout.
    pub fn eyes(&self, layout: StereoLayout) -> Result<Option<[Self; 2]>, String> {
        let whole = self.size();
        let Some(size) = layout.eye_size(whole)? else { return Ok(None) };
        let eye = |eye: usize| {
            let picture = Picture {
                size,
                rgb: layout.eye_of(&self.picture.rgb, whole, eye).into(),
                bad_pixels: self.picture.bad_pixels.of_eye(layout, whole, eye),
                ..self.picture.clone()
            };
            Self {
                aspect: self.aspect * (size[0] as f32 / whole[0] as f32) * (whole[1] as f32 / size[1] as f32),
                disc: disc::find(&picture),
                has_halves_with_discs: false,
                stated_noisy_layer: self.stated_noisy_layer.clone(),
                depth_layers: self.depth_layers.clone(),
                picture,
                ..*self
            }
        };
        Ok(Some([0, 1].map(eye)))
    }

    pub(crate) fn forget_negative_pixels(&mut self) {
        self.picture.diagnostics.retain(|diagnostic| !matches!(diagnostic, Diagnostic::NegativePixels(_)));
    }

    /// The luminance of the value 1, if the file gives it.
    pub fn stated_scale_cd_m2(&self) -> Option<f32> {
        (!self.picture.has_default_scale).then_some(self.picture.scale_cd_m2)
    }

    pub fn size(&self) -> [u32; 2] {
        self.picture.size
    }

    /// How another picture of the same view has to be read.
    pub fn unfolding(&self) -> Unfolding {
        self.cube_layout.map_or(Unfolding::Never, Unfolding::As)
    }

    /// The layer beside which its depth and its light groups lie.
    fn rendered_layer(&self) -> Option<&str> {
        self.layer().map(|read| rendered_layer(read, &self.picture.layers))
    }

    /// The layer that holds the picture as it was before it was denoised.
    pub fn noisy_layer(&self) -> Option<&str> {
        let denoised = self.rendered_layer().filter(|layer| is_finished(layer, None))?;
        let named_so =
            || self.picture.layers.iter().map(String::as_str).find(|name| is_before_denoising(name, denoised));
        self.stated_noisy_layer.as_deref().or_else(named_so)
    }

    /// The depth that belongs to the layer that was read, such as that of the same view layer in Blender.
    pub fn own_depth_layer(&self) -> Option<&String> {
        let group = |name: &str| name.split_once('.').map(|(group, _)| group.to_owned());
        let in_same_group =
            self.depth_layers.iter().find(|depth| group(depth) == self.rendered_layer().and_then(group));
        // A name such as `ViewLayer.Depth.Z` belongs to its own view layer alone.
        let is_in_view_layer = self.rendered_layer().and_then(group).is_some();
        let is_shared = |depth: &&String| !is_in_view_layer || depth.matches('.').count() < 2;
        in_same_group.or(self.depth_layers.iter().find(is_shared))
    }

    /// The layers of its file that are named like light groups. The one that was read may be among them.
    pub fn light_group_layers(&self) -> Vec<&str> {
        let layers = self.picture.layers.iter().map(String::as_str);
        layers.filter(|name| self.rendered_layer().is_some_and(|read| is_light_group(name, read))).collect()
    }

    /// Whether it is named as a finished picture, and that layer of its file as one of the light groups in it.
    pub fn holds_light_of(&self, layer: &str) -> bool {
        self.rendered_layer().is_some_and(|read| is_finished(read, None) && is_light_group(layer, read))
    }

    /// As in the file, with what is doubted whatever its scale and its projection.
    pub fn unsettled(&self) -> &Picture {
        &self.picture
    }

    /// A guess that the file has kept does not count.
    pub fn stated_projection(&self) -> Option<Projection> {
        self.projection.filter(|_| !self.has_guessed_angles)
    }

    pub fn states_projection(&self) -> bool {
        self.stated_projection().is_some()
    }

    /// Its width over its height, as it is shown.
    pub fn aspect(&self) -> f32 {
        self.aspect
    }

    pub fn layer(&self) -> Option<&str> {
        self.picture.layer.as_deref()
    }

    pub fn stereo_layers(&self) -> Option<&[String; 2]> {
        self.picture.stereo_layers.as_ref()
    }

    /// The picture with the user's scale and projection. The layer was chosen when it was read.
    pub fn settled(&self, options: &ReadOptions) -> Result<Picture, String> {
        let mut picture = self.picture.clone();
        let (projection, assumption) = self.projection(options)?;
        picture.projection = projection;
        picture.has_assumed_projection = self.projection.is_none() && options.projection.is_none();
        let is_view_given = options.projection.is_some() || options.field_of_view_deg.is_some();
        picture.diagnostics.retain(|diagnostic| !(is_view_given && diagnostic.is_of_view()));
        picture.diagnostics.extend(assumption);
        picture.diagnostics.extend(self.frame_diagnostic(projection, options));
        if let Some(scale_cd_m2) = options.scale_cd_m2 {
            picture.diagnostics.retain(|diagnostic| !diagnostic.is_of_scale());
            picture.diagnostics.extend(self.overridden_exposure(scale_cd_m2));
            picture.scale_cd_m2 = scale_cd_m2;
            picture.is_calibrated = true;
            picture.has_default_scale = false;
        }
        let scale_cd_m2 = picture.scale_cd_m2;
        if !(scale_cd_m2.is_finite() && scale_cd_m2 > 0.0) {
            return Err(format!("its scale of {scale_cd_m2} cd/m² is not a positive luminance"));
        }
        if !picture.is_calibrated {
            picture.diagnostics.push(Diagnostic::NotCalibrated { scale_cd_m2 });
        }
        picture.update_notices();
        Ok(picture)
    }

    fn overridden_exposure(&self, given_cd_m2: f32) -> Option<Diagnostic> {
        let is_given = |scale_cd_m2: f32| (given_cd_m2 / scale_cd_m2 - 1.0).abs() < SCALE_TOLERANCE;
        let stated_cd_m2 = self.stated_scale_cd_m2().filter(|&stated| self.has_exposure && !is_given(stated))?;
        Some(Diagnostic::ScaleOverridesExposure { stated_cd_m2, is_radiances: is_given(LUMENS_PER_WATT) })
    }

    /// Holds the projection against the picture's shape, and against where it is black.
    fn frame_diagnostic(&self, projection: Projection, options: &ReadOptions) -> Option<Diagnostic> {
        let [width, height] = self.picture.size.map(|side| side as f32);
        let view_aspect = projection.extent().x / projection.extent().y;
        let tolerance = SHAPE_TOLERANCE + SHAPE_TOLERANCE_PIXELS / width.min(height);
        // A panorama's pixels may have any shape.
        let is_flat = projection.kind() != ProjectionKind::Equirectangular;
        if is_flat && (view_aspect / self.aspect).ln().abs() > tolerance {
            return Some(Diagnostic::ViewOfAnotherShape);
        }
        if self.has_halves_with_discs && options.projection != Some(ProjectionKind::Perspective) {
            return Some(Diagnostic::TwoFisheyes);
        }
        let Disc { radius, is_centred } = self.disc?;
        if !projection.kind().is_round() {
            // A perspective may look through a round window, and only the user can know.
            let is_settled = options.projection == Some(ProjectionKind::Perspective);
            return (is_centred && !is_settled).then_some(Diagnostic::LooksLikeFisheye);
        }
        if !is_centred {
            return Some(Diagnostic::OffCentre);
        }
        let rim = projection.direction(vec2(0.5 + radius * width.min(height) / width / 2.0, 0.5));
        let width_deg = 2.0 * entoptic_science::degrees_between(rim, projection.direction(vec2(0.5, 0.5)));
        // The rim of a disc that fills its frame is where the view says, however narrow that is.
        let fills_frame = radius > FULL_RADIUS;
        (width_deg < NARROWEST_DISC_DEG && !fills_frame).then_some(Diagnostic::SmallDisc { width_deg })
    }

    /// It comes with a diagnostic if any of it is assumed.
    fn projection(&self, options: &ReadOptions) -> Result<(Projection, Option<Diagnostic>), String> {
        use ProjectionKind::{Cylindrical, Equirectangular, Perspective};
        let stated = self.projection.filter(|stated| options.projection.is_none_or(|kind| kind == stated.kind()));
        if let Some(stated) = stated.filter(|_| options.field_of_view_deg.is_none()) {
            let width_deg = stated.field_of_view_deg()[0].round();
            let guess = Diagnostic::AssumedProjection {
                kind: stated.kind(),
                width_deg,
                knows_kind: options.projection.is_some(),
                knows_width: false,
            };
            return Ok((stated, self.has_guessed_angles.then_some(guess)));
        }
        let may_be_panorama = (self.aspect - 2.0).abs() < PANORAMA_ASPECT_TOLERANCE
            && options.field_of_view_deg.is_none_or(|width_deg| width_deg >= 180.0);
        let known_kind = options.projection.or(stated.map(|stated| stated.kind()));
        let kind = known_kind.unwrap_or(if may_be_panorama { Equirectangular } else { Perspective });
        let width_deg = options.field_of_view_deg.unwrap_or(match kind {
            Perspective => 60.0,
            Equirectangular | Cylindrical => 360.0,
            _ => 180.0,
        });
        let knows_width = options.field_of_view_deg.is_some() || options.projection == Some(Equirectangular);
        let assumption = (known_kind.is_none() || !knows_width).then_some(Diagnostic::AssumedProjection {
            kind,
            width_deg,
            knows_kind: known_kind.is_some(),
            knows_width,
        });
        let projection = Projection::with_aspect(kind, width_deg, self.aspect)
            .ok_or_else(|| format!("a {} picture cannot be {width_deg}° wide", kind.name()))?;
        Ok((projection, assumption))
    }
}
