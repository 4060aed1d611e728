//! A picture as its file has it, and how what the file leaves open is settled.

use crate::formats::Decoded;
use crate::{Notice, Picture, Projection, ProjectionKind, ReadOptions};

/// What 1 stands for in a picture that does not say.
const DEFAULT_SCALE_CD_M2: f32 = 100.0;
/// How near to 2:1 a picture has to be to pass for a panorama.
const PANORAMA_ASPECT_TOLERANCE: f32 = 0.005;

/// A file's pixels and what it states of them. Settling it copies no pixels, so a correction needs no second reading.
#[doc(hidden)]
#[derive(Debug)]
pub struct Stored {
    /// With the file's scale or else the default, and no projection yet.
    picture: Picture,
    projection: Option<Projection>,
    /// Width over height, as it is shown.
    aspect: f32,
}

#[doc(hidden)]
impl Stored {
    pub(crate) fn new(decoded: Decoded) -> Result<Self, String> {
        let Decoded { size, rgb, scale_cd_m2, is_calibrated, layers, layer, stereo_layers, mut notices, .. } = decoded;
        let mended = Picture::new(size, Projection::PANORAMA, rgb).ok_or("it has no pixels")?;
        if mended.nonfinite_pixels > 0 {
            notices.push(Notice::NonfinitePixels(mended.nonfinite_pixels));
        }
        if mended.negative_pixels > 0 {
            notices.push(Notice::NegativePixels(mended.negative_pixels));
        }
        let picture = Picture {
            scale_cd_m2: scale_cd_m2.unwrap_or(DEFAULT_SCALE_CD_M2),
            has_default_scale: scale_cd_m2.is_none(),
            is_calibrated,
            layers,
            layer,
            stereo_layers,
            findings: notices,
            ..mended
        };
        let aspect = size[0] as f32 * decoded.pixel_aspect / size[1] as f32;
        Ok(Self { picture, projection: decoded.projection, aspect })
    }

    pub(crate) fn forget_negative_pixels(&mut self) {
        self.picture.findings.retain(|notice| !matches!(notice, Notice::NegativePixels(_)));
    }

    /// The luminance of the value 1, if the file gives it.
    pub fn stated_scale_cd_m2(&self) -> Option<f32> {
        (!self.picture.has_default_scale).then_some(self.picture.scale_cd_m2)
    }

    pub fn states_projection(&self) -> bool {
        self.projection.is_some()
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
        picture.findings.extend(assumption);
        if let Some(scale_cd_m2) = options.scale_cd_m2 {
            picture.scale_cd_m2 = scale_cd_m2;
            picture.is_calibrated = true;
            picture.has_default_scale = false;
        }
        let scale_cd_m2 = picture.scale_cd_m2;
        if !(scale_cd_m2.is_finite() && scale_cd_m2 > 0.0) {
            return Err(format!("its scale of {scale_cd_m2} cd/m² is not a positive luminance"));
        }
        if !picture.is_calibrated {
            picture.findings.push(Notice::NotCalibrated { scale_cd_m2 });
        }
        picture.word_findings();
        Ok(picture)
    }

    /// With a notice if any of it is assumed.
    fn projection(&self, options: &ReadOptions) -> Result<(Projection, Option<Notice>), String> {
        use ProjectionKind::{Cylindrical, Equirectangular, Perspective};
        let stated = self.projection.filter(|stated| options.projection.is_none_or(|kind| kind == stated.kind()));
        if let Some(stated) = stated.filter(|_| options.field_of_view_deg.is_none()) {
            return Ok((stated, None));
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
        let assumption =
            (known_kind.is_none() || !knows_width).then_some(Notice::AssumedProjection { kind, width_deg });
        let projection = Projection::with_aspect(kind, width_deg, self.aspect)
            .ok_or_else(|| format!("a {} picture cannot be {width_deg}° wide", kind.name()))?;
        Ok((projection, assumption))
    }
}
