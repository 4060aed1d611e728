//! PNG, JPEG and TIFFs of whole numbers, which are taken as sRGB.

use entoptic_science::colour::srgb_decoded;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder as _, ImageFormat, ImageReader};

use super::{Decoded, checked_pixels, zeroed};
use crate::Notice;

pub fn decode(bytes: &[u8], format: ImageFormat) -> Result<Decoded, String> {
    let (mut image, orientation) = as_stored(bytes, format)?;
    image.apply_orientation(orientation);
    let size = [image.width(), image.height()];
    let mut rgb = image.into_rgb32f().into_raw();
    rgb.iter_mut().for_each(|value| *value = srgb_decoded(*value));
    Ok(Decoded { size, rgb, pixel_aspect: 1.0, notices: vec![Notice::NotHdr], ..Decoded::default() })
}

pub fn as_stored(bytes: &[u8], format: ImageFormat) -> Result<(DynamicImage, Orientation), String> {
    let damaged = |error: image::ImageError| format!("it cannot be read: {error}");
    let mut reader = ImageReader::with_format(std::io::Cursor::new(bytes), format);
    // Our own limits apply instead.
    reader.no_limits();
    let mut decoder = reader.into_decoder().map_err(damaged)?;
    let (width, height) = decoder.dimensions();
    // The decoder would abort where memory is short, so it is asked for here first.
    drop(zeroed::<u8>(checked_pixels(width.into(), height.into())? * 12 + decoder.total_bytes() as usize)?);
    let orientation = decoder.orientation();
    Ok((DynamicImage::from_decoder(decoder).map_err(damaged)?, orientation.map_err(damaged)?))
}
