//! PNG, JPEG and TIFF. Floats are linear; whole numbers are taken as sRGB.

use entoptic_science::colour::srgb_decoded;
use image::{ColorType, DynamicImage, ImageDecoder as _, ImageFormat, ImageReader};

use super::{Decoded, checked_pixels, zeroed};
use crate::Notice;

/// A luminance map from a meter, say, which the `image` crate does not read. `None` for any other TIFF.
fn grey_float_tiff(bytes: &[u8]) -> Option<Result<Decoded, String>> {
    use tiff::decoder::{Decoder, DecodingResult, Limits};
    let mut decoder = Decoder::new(std::io::Cursor::new(bytes)).ok()?;
    let (tiff::ColorType::Gray(32), (width, height)) = (decoder.colortype().ok()?, decoder.dimensions().ok()?) else {
        return None;
    };
    Some(Decoded::black(width.into(), height.into()).and_then(|mut decoded| {
        match decoder.with_limits(Limits::unlimited()).read_image() {
            Ok(DecodingResult::F32(greys)) => {
                decoded.rgb.chunks_mut(3).zip(greys).for_each(|(pixel, grey)| pixel.fill(grey));
                Ok(decoded)
            }
            Ok(_) => Err("it holds 32-bit whole numbers; save it with floats".to_owned()),
            Err(error) => Err(format!("it cannot be read: {error}")),
        }
    }))
}

pub fn decode(bytes: &[u8], format: ImageFormat) -> Result<Decoded, String> {
    if let Some(grey) = grey_float_tiff(bytes) {
        return grey;
    }
    let damaged = |error: image::ImageError| format!("it cannot be read: {error}");
    let mut reader = ImageReader::with_format(std::io::Cursor::new(bytes), format);
    // Our own limits apply instead.
    reader.no_limits();
    let mut decoder = reader.into_decoder().map_err(damaged)?;
    let (width, height) = decoder.dimensions();
    // The decoder would abort where memory is short, so it is asked for here first.
    drop(zeroed::<u8>(checked_pixels(width.into(), height.into())? * 12 + decoder.total_bytes() as usize)?);
    let is_float = matches!(decoder.color_type(), ColorType::Rgb32F | ColorType::Rgba32F);
    let orientation = decoder.orientation();
    let mut image = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    image.apply_orientation(orientation.map_err(damaged)?);
    let size = [image.width(), image.height()];
    let mut rgb = image.into_rgb32f().into_raw();
    let mut notices = Vec::new();
    if !is_float {
        rgb.iter_mut().for_each(|value| *value = srgb_decoded(*value));
        notices.push(Notice::NotHdr);
    }
    Ok(Decoded { size, rgb, pixel_aspect: 1.0, notices, ..Decoded::default() })
}
