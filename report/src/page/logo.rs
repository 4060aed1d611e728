//! A firm's logo.

use std::io::Cursor;
use std::path::Path;

use entoptic_pictures::FileError;
use entoptic_study::paths;
use image::{DynamicImage, ImageDecoder as _, ImageFormat, ImageReader, ImageResult};

use super::embedded::data_url;

const MAX_BYTES: u64 = 20_000_000;
/// An SVG goes into the page as it is.
const MAX_SVG_BYTES: u64 = 500_000;
/// A larger picture is reduced to fit this, which is 300 pixels an inch in print.
const SIZE: [u32; 2] = [660, 220];

pub struct Logo {
    pub(super) url: String,
}

impl Logo {
    /// A browser runs no script of an SVG that is shown as a picture, and loads nothing for it.
    pub fn read(path: &Path) -> Result<Self, FileError> {
        let unread = |error: std::io::Error| FileError::new(path, format!("the logo cannot be read: {error}"));
        let is_svg = paths::has_ending(path, "svg");
        let most_bytes = if is_svg { MAX_SVG_BYTES } else { MAX_BYTES };
        if std::fs::metadata(path).map_err(unread)?.len() > most_bytes {
            return Err(FileError::new(path, format!("this logo may be at most {} MB", most_bytes as f32 / 1e6)));
        }
        let bytes = std::fs::read(path).map_err(unread)?;
        let url = if is_svg {
            let text = entoptic_science::text::decode(&bytes).map_err(|cause| FileError::new(path, cause))?;
            text.contains("<svg").then(|| data_url("image/svg+xml", &bytes)).ok_or("it has no drawing".to_owned())
        } else {
            as_small_png(&bytes).map(|png| data_url("image/png", &png)).map_err(|error| error.to_string())
        };
        let refused = |cause: String| FileError::new(path, format!("a logo is a PNG, a JPEG or an SVG ({cause})"));
        Ok(Self { url: url.map_err(refused)? })
    }
}

fn as_small_png(bytes: &[u8]) -> ImageResult<Vec<u8>> {
    let mut decoder = ImageReader::new(Cursor::new(bytes)).with_guessed_format()?.into_decoder()?;
    let orientation = decoder.orientation()?;
    let mut picture = DynamicImage::from_decoder(decoder)?;
    picture.apply_orientation(orientation);
    let [width, height] = SIZE;
    if picture.width() > width || picture.height() > height {
        picture = picture.thumbnail(width, height);
    }
    let mut png = Cursor::new(Vec::new());
    picture.into_rgba8().write_to(&mut png, ImageFormat::Png)?;
    Ok(png.into_inner())
}
