//! TIFF and BigTIFF. Floats are linear; whole numbers go the way of a PNG.

mod tags;

use image::metadata::Orientation;
use image::{DynamicImage, ImageFormat, Rgb32FImage};
use tags::Tags;
use tiff::decoder::{Decoder, DecodingResult, Limits};

use super::{Decoded, TRUNCATED, checked_pixels, common, foreign, zeroed};
use crate::flaws::Depth;
use crate::primaries::Primaries;

const FLOAT_SAMPLES: u64 = 3;
const SEPARATE_PLANES: u64 = 2;
const BLACK_IS_ZERO: u64 = 1;
const RGB: u64 = 2;
/// Colour and alpha, with room for a few passes.
const MAX_SAMPLES: u64 = 16;

pub fn decode(bytes: &[u8]) -> Result<Decoded, String> {
    let tags = Tags::new(bytes).ok_or(TRUNCATED)?;
    check_kind(&tags)?;
    let pixels = checked_pixels(tags.code(tags::WIDTH).unwrap_or(0), tags.code(tags::HEIGHT).unwrap_or(0))?;
    if let Some((width, height)) = tags.code(tags::TILE_WIDTH).zip(tags.code(tags::TILE_HEIGHT)) {
        checked_pixels(width, height).map_err(|_| "its tiles are damaged")?;
    }
    // The crate asserts on some damaged files.
    let decode = || match tags.code(tags::SAMPLE_FORMAT) {
        Some(FLOAT_SAMPLES) => floats(bytes, &tags, pixels),
        _ => common::decode(bytes, ImageFormat::Tiff),
    };
    std::panic::catch_unwind(decode).unwrap_or_else(|_| Err("it is damaged".to_owned()))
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
        (Some(32844 | 32845), _) | (_, Some(34676 | 34677)) => {
            foreign::worded("a LogLuv TIFF", "convert it with `ra_tiff -r`")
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
            (_, Some(bits @ 17..)) => {
                foreign::worded(&format!("a TIFF of {bits}-bit whole numbers"), "save it with floats")
            }
            _ => return Ok(()),
        },
    })
}

fn floats(bytes: &[u8], tags: &Tags<'_>, pixels: usize) -> Result<Decoded, String> {
    let samples = tags.code(tags::SAMPLES_PER_PIXEL).unwrap_or(1);
    let channels = match (tags.code(tags::PHOTOMETRIC), samples) {
        (Some(RGB), 3..=MAX_SAMPLES) | (Some(BLACK_IS_ZERO), 3) => [0, 1, 2],
        (Some(BLACK_IS_ZERO), 1 | 2) => [0; 3],
        _ => return Err(foreign::worded("a TIFF whose floats are neither grey nor RGB", "save it as RGB")),
    };
    // The decoder would abort where memory is short, so it is asked for here first.
    drop(zeroed::<f64>(pixels * (samples as usize + 3))?);
    let ([width, height], stored) = read_samples(bytes).map_err(|error| format!("it cannot be read: {error}"))?;

    // The crate leaves out samples that are neither colour nor alpha.
    let is_planar = tags.code(tags::PLANAR_CONFIGURATION) == Some(SEPARATE_PLANES);
    let [pixel_stride, channel_stride] = if is_planar { [1, pixels] } else { [stored.len() / pixels, 1] };
    if width as usize * height as usize != pixels || stored.len() < pixels * (channels[2] + 1) {
        return Err(TRUNCATED.to_owned());
    }
    let colour_at = |x: u32, y: u32| {
        let first = (y as usize * width as usize + x as usize) * pixel_stride;
        channels.map(|channel| stored[first + channel * channel_stride]).into()
    };
    let mut image = DynamicImage::from(Rgb32FImage::from_fn(width, height, colour_at));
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
