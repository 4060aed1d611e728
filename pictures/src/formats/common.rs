//! PNG, JPEG and TIFFs of whole numbers, which are taken as sRGB.

use entoptic_science::colour::srgb_decoded;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder as _, ImageFormat, ImageReader};

use super::{Decoded, checked_pixels, zeroed};
use crate::Diagnostic;

pub fn decode(bytes: &[u8], format: ImageFormat) -> Result<Decoded, String> {
    if format == ImageFormat::Png && is_for_hdr_display(bytes) {
        return Err(super::foreign::worded(
            "a PNG for an HDR display",
            "use the EXR or Radiance picture that it was made from",
        ));
    }
    let Stored { mut image, orientation, .. } = as_stored(bytes, format)?;
    image.apply_orientation(orientation);
    let size = [image.width(), image.height()];
    let mut rgb = image.into_rgb32f().into_raw();
    rgb.iter_mut().for_each(|value| *value = srgb_decoded(*value));
    Ok(Decoded { size, rgb, pixel_aspect: 1.0, diagnostics: vec![Diagnostic::NotHdr], ..Decoded::default() })
}

/// Read as sRGB, its luminances would be far off.
fn is_for_hdr_display(png: &[u8]) -> bool {
    /// ITU-T H.273's numbers for PQ and HLG.
    const TRANSFERS: [u8; 2] = [16, 18];
    let reader = png::Decoder::new(std::io::Cursor::new(png)).read_info();
    let coding = reader.ok().and_then(|reader| reader.info().coding_independent_code_points);
    coding.is_some_and(|coding| TRANSFERS.contains(&coding.transfer_function))
}

pub struct Stored {
    pub image: DynamicImage,
    pub orientation: Orientation,
    pub icc_profile: Option<Vec<u8>>,
}

pub fn as_stored(bytes: &[u8], format: ImageFormat) -> Result<Stored, String> {
    let damaged = |error: image::ImageError| format!("it cannot be read: {error}");
    let mut reader = ImageReader::with_format(std::io::Cursor::new(bytes), format);
    // Our own limits apply instead.
    reader.no_limits();
    let mut decoder = reader.into_decoder().map_err(damaged)?;
    let (width, height) = decoder.dimensions();
    // The decoder would abort where memory is short, so it is asked for here first.
    drop(zeroed::<u8>(checked_pixels(width.into(), height.into())? * 12 + decoder.total_bytes() as usize)?);
    let orientation = decoder.orientation();
    let icc_profile = decoder.icc_profile();
    Ok(Stored {
        image: DynamicImage::from_decoder(decoder).map_err(damaged)?,
        orientation: orientation.map_err(damaged)?,
        icc_profile: icc_profile.map_err(damaged)?,
    })
}
