//! Reads any picture by its content, and settles what the file leaves open.

use std::borrow::Cow;
use std::io::Read as _;
use std::path::Path;

use crate::formats::{Decoded, Format};
use crate::{FileError, Picture, Projection, ProjectionKind};

/// The names of the built-in samples, which are read like paths.
pub const SAMPLES: &[&str] = &["sample:street", "sample:office"];
const SAMPLE_FILES: [&[u8]; 2] = [include_bytes!("../samples/street.exr"), include_bytes!("../samples/office.exr")];

/// What 1 stands for in a picture that does not say.
const DEFAULT_SCALE_CD_M2: f32 = 100.0;

/// What the user knows better than the file.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The luminance of the value 1.
    pub scale_cd_m2: Option<f32>,
    /// The kind of projection.
    pub projection: Option<ProjectionKind>,
    /// The horizontal field of view.
    pub field_of_view_deg: Option<f32>,
    /// The layer of an EXR file.
    pub layer: Option<String>,
}

impl Picture {
    /// Reads OpenEXR, Radiance, PFM, TIFF, PNG or JPEG, or one of the [`SAMPLES`].
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, FileError> {
        let path = path.as_ref();
        let sample = SAMPLES.iter().position(|name| path == Path::new(name));
        let bytes = sample.map_or_else(|| contents(path).map(Cow::Owned), |sample| Ok(SAMPLE_FILES[sample].into()));
        let mut picture =
            bytes.and_then(|bytes| Self::decode(&bytes, options)).map_err(|cause| FileError::new(path, cause))?;
        // A few of the samples' pixels are negative from their lossy compression, which no user can mend.
        picture.notices.retain(|notice| sample.is_none() || !notice.contains("negative"));
        Ok(picture)
    }

    /// [`Picture::read`] for a file's contents.
    #[doc(hidden)]
    pub fn decode(bytes: &[u8], options: &ReadOptions) -> Result<Self, String> {
        let mut decoded = Format::of(bytes)?.decode(bytes, options.layer.as_deref())?;
        let has_assumed_projection = decoded.projection.is_none() && options.projection.is_none();
        let projection = projection(&mut decoded, options)?;
        let Decoded { size, rgb, scale_cd_m2, is_calibrated, layers, layer, stereo_layers, mut notices, .. } = decoded;
        let picture = Self::new(size, projection, rgb).ok_or("it has no pixels")?;
        let scale = options.scale_cd_m2.or(scale_cd_m2).unwrap_or(DEFAULT_SCALE_CD_M2);
        if !(scale.is_finite() && scale > 0.0) {
            return Err(format!("its scale of {scale} cd/m² is not a positive luminance"));
        }
        let is_calibrated = is_calibrated || options.scale_cd_m2.is_some();
        if !is_calibrated {
            notices.push(format!("it is not calibrated, so 1.0 is taken as {scale} cd/m²; correct that with --scale"));
        }
        if picture.nonfinite_pixels > 0 {
            notices.push(format!("{} pixels are NaN or infinite, and count as black", picture.nonfinite_pixels));
        }
        if picture.negative_pixels > 0 {
            notices.push(format!(
                "{} pixels are negative or outside Rec. 709, and were brought inside",
                picture.negative_pixels
            ));
        }
        let has_default_scale = options.scale_cd_m2.or(scale_cd_m2).is_none();
        Ok(Self {
            scale_cd_m2: scale,
            is_calibrated,
            has_default_scale,
            has_assumed_projection,
            layers,
            layer,
            stereo_layers,
            notices,
            ..picture
        })
    }
}

/// Looks at the start first, so that a huge file of something else is refused unread.
fn contents(path: &Path) -> Result<Vec<u8>, String> {
    let mut file = std::fs::File::open(path).map_err(|error| match path.to_string_lossy().starts_with("sample:") {
        true => format!("there is no such sample; the samples are {}", SAMPLES.join(" and ")),
        false => error.to_string(),
    })?;
    let mut bytes = Vec::new();
    file.by_ref().take(4096).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    Format::of(&bytes)?;
    file.read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    Ok(bytes)
}

fn projection(decoded: &mut Decoded, options: &ReadOptions) -> Result<Projection, String> {
    use ProjectionKind::{Cylindrical, Equirectangular, Perspective};
    let aspect = decoded.size[0] as f32 * decoded.pixel_aspect / decoded.size[1] as f32;
    let stated = decoded.projection.filter(|stated| options.projection.is_none_or(|kind| kind == stated.kind()));
    if let (Some(stated), None) = (stated, options.field_of_view_deg) {
        return Ok(stated);
    }
    let guess = if (aspect - 2.0).abs() < 0.005 && options.field_of_view_deg.is_none_or(|deg| deg >= 180.0) {
        Equirectangular
    } else {
        Perspective
    };
    let kind = options.projection.or(stated.map(|stated| stated.kind())).unwrap_or(guess);
    let width_deg = options.field_of_view_deg.unwrap_or(match kind {
        Perspective => 60.0,
        Equirectangular | Cylindrical => 360.0,
        _ => 180.0,
    });
    if options.field_of_view_deg.is_none() && options.projection != Some(Equirectangular)
        || options.projection.is_none() && stated.is_none()
    {
        let assumed = if kind == Equirectangular { "panorama" } else { kind.name() };
        decoded
            .notices
            .push(format!("it is taken as a {width_deg}° {assumed} picture; correct that with --projection and --fov"));
    }
    Projection::with_aspect(kind, width_deg, aspect)
        .ok_or_else(|| format!("a {} picture cannot be {width_deg}° wide", kind.name()))
}
