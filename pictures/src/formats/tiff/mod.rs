//! TIFF and BigTIFF. Floats are linear; whole numbers go the way of a PNG.

mod tags;

use std::borrow::Cow;

use glam::{U64Vec2, UVec2};
use image::metadata::Orientation;
use image::{DynamicImage, ImageFormat, Rgb32FImage};
use tags::Tags;
use tiff::decoder::{Decoder, DecodingResult, Limits};

use super::{Decoded, TRUNCATED, checked_pixels, common, foreign, zeroed};
use crate::Diagnostic;
use crate::bad_pixels::Depth;
use crate::primaries::Primaries;

const SIGNED_SAMPLES: u64 = 2;
const FLOAT_SAMPLES: u64 = 3;
const SEPARATE_PLANES: u64 = 2;
const BLACK_IS_ZERO: u64 = 1;
const RGB: u64 = 2;
/// Colour and alpha, with room for a few passes.
const MAX_SAMPLES: u64 = 16;

pub fn decode(bytes: &[u8]) -> Result<Decoded, String> {
    let tags = Tags::new(bytes).ok_or(TRUNCATED)?;
    check_kind(&tags)?;
    let [width, height] = tags.size();
    checked_pixels(width, height)?;
    let tile = [tags::TILE_WIDTH, tags::TILE_HEIGHT].map(|tag| tags.code(tag).unwrap_or(1));
    checked_pixels(tile[0], tile[1]).map_err(|_| "its tiles are damaged")?;
    let decode = || match tags.code(tags::SAMPLE_FORMAT) {
        Some(FLOAT_SAMPLES) => floats(bytes, &tags, U64Vec2::from(tile).as_uvec2()),
        _ => common::decode(bytes, ImageFormat::Tiff),
    };
    let mut decoded = super::without_panic(decode)?;
    // A smaller page is a thumbnail, or a level of a pyramid.
    let has_other_page = tags.next_page().is_some_and(|next| next.size()[0] >= width);
    decoded.diagnostics.extend(has_other_page.then_some(Diagnostic::FirstOfPages));
    Ok(decoded)
}

/// Of a kind that is read.
pub fn has_floats(bytes: &[u8]) -> Result<bool, String> {
    let tags = Tags::new(bytes).ok_or(TRUNCATED)?;
    check_kind(&tags)?;
    Ok(tags.code(tags::SAMPLE_FORMAT) == Some(FLOAT_SAMPLES))
}

pub fn icc_profile(bytes: &[u8]) -> Result<Option<Vec<u8>>, String> {
    let mut decoder =
        Decoder::new(std::io::Cursor::new(bytes)).map_err(|error| format!("it cannot be read: {error}"))?;
    Ok(decoder.get_tag_u8_vec(tiff::tags::Tag::IccProfile).ok())
}

/// Refuses by name what is not read.
fn check_kind(tags: &Tags<'_>) -> Result<(), String> {
    let compressed_with =
        |name: &str| foreign::worded(&format!("a TIFF with {name} compression"), "save it with ZIP or LZW");
    let is_thumbnail = tags.code(tags::SUBFILE_TYPE).is_some_and(|flags| flags & 1 == 1);
    Err(match (tags.code(tags::PHOTOMETRIC), tags.code(tags::COMPRESSION)) {
        _ if tags.has(tags::DNG_VERSION) => foreign::raw_refusal("a DNG raw file"),
        (Some(32803 | 34892), _) => foreign::raw_refusal("a camera's raw file"),
        // A raw file starts with a small preview, which must not be taken for the picture.
        _ if is_thumbnail && tags.has(tags::SUB_DIRECTORIES) => foreign::raw_refusal("a camera's raw file"),
        _ if is_thumbnail && tags.next_page().is_some() => {
            foreign::worded("a TIFF that starts with a thumbnail", "save its full picture as a file of its own")
        }
        (Some(32844 | 32845), _) | (_, Some(34676 | 34677)) => {
            foreign::worded("a LogLuv TIFF", "convert it with `ra_tiff -r`, and then calibrate it")
        }
        (_, Some(50000)) => compressed_with("Zstandard"),
        (_, Some(34925)) => compressed_with("LZMA"),
        (_, Some(34887)) => compressed_with("LERC"),
        (_, Some(32909)) => compressed_with("PixarLog"),
        _ => match (tags.code(tags::SAMPLE_FORMAT), tags.code(tags::BITS_PER_SAMPLE)) {
            (Some(FLOAT_SAMPLES), Some(16 | 32 | 64)) => return Ok(()),
            (Some(FLOAT_SAMPLES), Some(bits)) => {
                foreign::worded(&format!("a TIFF of {bits}-bit floats"), "use 32 bits")
            }
            (Some(SIGNED_SAMPLES), _) => foreign::worded("a TIFF of signed whole numbers", "save it with floats"),
            (_, Some(bits @ 17..)) => {
                foreign::worded(&format!("a TIFF of {bits}-bit whole numbers"), "save it with floats")
            }
            _ => return Ok(()),
        },
    })
}

fn floats(bytes: &[u8], tags: &Tags<'_>, tile: UVec2) -> Result<Decoded, String> {
    let samples = tags.code(tags::SAMPLES_PER_PIXEL).unwrap_or(1);
    let channels = match (tags.code(tags::PHOTOMETRIC), samples) {
        (Some(RGB), 3..=MAX_SAMPLES) | (Some(BLACK_IS_ZERO), 3) => [0, 1, 2],
        (Some(BLACK_IS_ZERO), 1 | 2) => [0; 3],
        _ => return Err(foreign::worded("a TIFF whose floats are neither grey nor RGB", "save it as RGB")),
    };
    // The crate fails on a tile that reaches past the edge, in planes or under LZW. So it is given whole tiles.
    let size = U64Vec2::from(tags.size()).as_uvec2();
    let padded = (size + tile - 1) / tile * tile;
    let pixels = padded.as_usizevec2().element_product();
    let file = if padded == size { Cow::from(bytes) } else { tags.file_with_size(padded.into()).into() };
    // The decoder would abort where memory is short, so it is asked for here first.
    drop(zeroed::<f64>(pixels * (samples as usize + 3))?);
    let (read_size, stored) = read_samples(&file).map_err(|error| format!("it cannot be read: {error}"))?;

    // The crate leaves out samples that are neither colour nor alpha.
    let is_planar = tags.code(tags::PLANAR_CONFIGURATION) == Some(SEPARATE_PLANES);
    let [pixel_stride, channel_stride] = if is_planar { [1, pixels] } else { [stored.len() / pixels, 1] };
    if read_size != padded.to_array() || stored.len() < pixels * (channels[2] + 1) {
        return Err(TRUNCATED.to_owned());
    }
    let colour_at = |x: u32, y: u32| {
        let first = (y as usize * padded.x as usize + x as usize) * pixel_stride;
        channels.map(|channel| stored[first + channel * channel_stride]).into()
    };
    let mut image = DynamicImage::from(Rgb32FImage::from_fn(size.x, size.y, colour_at));
    let orientation = tags.code(tags::ORIENTATION).and_then(|code| Orientation::from_exif(code.try_into().ok()?));
    image.apply_orientation(orientation.unwrap_or(Orientation::NoTransforms));

    let scale_cd_m2 = tags.numbers(tags::SAMPLE_TO_NITS).map(|[nits]| nits as f32);
    let scale_cd_m2 = scale_cd_m2.filter(|scale| scale.is_normal() && *scale > 0.0);
    let primaries = primaries(tags).filter(|_| channels != [0; 3]);
    Ok(Decoded {
        size: [image.width(), image.height()],
        rgb: image.into_rgb32f().into_raw(),
        to_rec_709: primaries.map(|primaries| primaries.to_rec_709(true)).transpose()?,
        depth: Depth::Floats,
        scale_cd_m2,
        is_calibrated: scale_cd_m2.is_some(),
        pixel_aspect: 1.0,
        ..Decoded::default()
    })
}

/// The size, and every sample as it is stored.
fn read_samples(bytes: &[u8]) -> tiff::TiffResult<([u32; 2], Vec<f32>)> {
    let mut limits = Limits::default();
    limits.decoding_buffer_size = usize::MAX;
    limits.intermediate_buffer_size = usize::MAX;
    let mut decoder = Decoder::new(std::io::Cursor::new(bytes))?.with_limits(limits);
    let mut samples = DecodingResult::F32(Vec::new());
    decoder.read_image_to_buffer(&mut samples)?;
    let floats = match samples {
        DecodingResult::F16(halves) => halves.into_iter().map(f32::from).collect(),
        DecodingResult::F32(floats) => floats,
        DecodingResult::F64(doubles) => doubles.into_iter().map(|double| double as f32).collect(),
        _ => Vec::new(),
    };
    Ok((decoder.dimensions()?.into(), floats))
}

fn primaries(tags: &Tags<'_>) -> Option<Primaries> {
    let [red, green, blue] = bytemuck::cast::<[f64; 6], [[f64; 2]; 3]>(tags.numbers(tags::PRIMARIES)?);
    let white = tags.numbers(tags::WHITE_POINT).unwrap_or(Primaries::REC_709.0[3]);
    Primaries::stated([red, green, blue, white])
}
