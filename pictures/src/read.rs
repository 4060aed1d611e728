//! Reads any picture by its content.

use std::io::Read as _;
use std::path::Path;

use crate::cube::{self, Unfolding};
use crate::formats::Format;
use crate::{DecodeError, FileError, Picture, ProjectionKind, StoredPicture};

/// The names of the built-in samples, which are read like paths.
pub const SAMPLES: &[&str] = &["sample:street", "sample:office"];
const SAMPLE_FILES: [&[u8]; 2] = [include_bytes!("../samples/street.exr"), include_bytes!("../samples/office.exr")];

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

impl ReadOptions {
    fn unfolding(&self) -> Unfolding {
        Unfolding::for_lens(self.projection, self.field_of_view_deg)
    }
}

impl Picture {
    /// Reads OpenEXR, Radiance, PFM, TIFF, PNG, JPEG or TechnoTeam's `.pf`, or one of the [`SAMPLES`].
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, FileError> {
        let path = path.as_ref();
        StoredPicture::read(path, options.layer.as_deref(), options.unfolding())?
            .settled(options)
            .map_err(|cause| FileError::new(path, cause))
    }

    /// Reads a picture from the bytes of its file, in any format that [`Picture::read`] takes.
    pub fn decode(bytes: &[u8], options: &ReadOptions) -> Result<Self, DecodeError> {
        let stored = StoredPicture::decode(bytes, options.layer.as_deref(), options.unfolding());
        stored.and_then(|stored| stored.settled(options)).map_err(|cause| DecodeError { cause })
    }
}

#[doc(hidden)]
impl StoredPicture {
    pub fn read(path: &Path, layer: Option<&str>, unfolding: Unfolding) -> Result<Self, FileError> {
        let failed = |cause| FileError::new(path, cause);
        let Some(sample) = SAMPLES.iter().position(|name| path == Path::new(name)) else {
            return Self::decode(&contents(path).map_err(failed)?, layer, unfolding).map_err(failed);
        };
        let mut stored = Self::decode(SAMPLE_FILES[sample], layer, unfolding).map_err(failed)?;
        // A few of the samples' pixels are negative from their lossy compression, which no user can mend.
        stored.forget_negative_pixels();
        stored.depth_layers = vec!["Z".to_owned()];
        Ok(stored)
    }

    fn decode(bytes: &[u8], layer: Option<&str>, unfolding: Unfolding) -> Result<Self, String> {
        cube::unfold(Format::of(bytes)?.decode(bytes, layer)?, unfolding).map(Self::new)
    }
}

/// Looks at the start first, so that a huge file of something else is refused unread.
pub(crate) fn contents(path: &Path) -> Result<Vec<u8>, String> {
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
