//! The file formats.

pub mod common;
pub mod exr;
mod foreign;
mod pf;
mod pfm;
pub mod radiance;
pub mod tiff;

use std::panic::UnwindSafe;

use glam::Mat3;

use crate::bad_pixels::Depth;
use crate::{CameraPose, Diagnostic, Picture, Projection, ProjectionKind, cube};

/// What a file says, before the user's options and the defaults.
#[derive(Default)]
pub struct Decoded {
    pub size: [u32; 2],
    /// Linear, and in Rec. 709 unless `to_rec_709` has yet to take it there.
    pub rgb: Vec<f32>,
    pub to_rec_709: Option<Mat3>,
    pub depth: Depth,
    pub scale_cd_m2: Option<f32>,
    /// Whether the scale takes in an `EXPOSURE`.
    pub has_exposure: bool,
    pub is_calibrated: bool,
    pub projection: Option<Projection>,
    pub pose: Option<CameraPose>,
    /// Whether the file marks its projection as a guess.
    pub has_guessed_angles: bool,
    /// A pixel's width over its height.
    pub pixel_aspect: f32,
    pub layers: Vec<String>,
    pub layer: Option<String>,
    /// The layer that the file states to be its picture before denoising.
    pub noisy_layer: Option<String>,
    pub stereo_layers: Option<[String; 2]>,
    /// The channels that are named as depth.
    pub depth_layers: Vec<String>,
    pub depth_unit_m: Option<f32>,
    /// If it has been unfolded from a strip of a cube's faces.
    pub cube_layout: Option<cube::Layout>,
    pub is_box_filtered: bool,
    pub evidence: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Decoded {
    /// A black picture, if it is within the limits and there is memory for it.
    fn black(width: u64, height: u64) -> Result<Self, String> {
        let rgb = zeroed(3 * checked_pixels(width, height)?)?;
        Ok(Self { size: [width as u32, height as u32], rgb, pixel_aspect: 1.0, ..Self::default() })
    }
}

pub fn checked_pixels(width: u64, height: u64) -> Result<usize, String> {
    let side = Picture::MAX_SIDE;
    let pixels = Picture::MAX_PIXELS;
    if width.min(height) == 0 {
        Err(format!("it is {width}×{height}, so it has no pixels"))
    } else if width.max(height) > side.into() || width * height > pixels {
        Err(format!(
            "it is {width}×{height}, past the limit of {side} a side and {} million pixels",
            pixels / 1_000_000
        ))
    } else {
        Ok((width * height) as usize)
    }
}

pub fn zeroed<T: bytemuck::Zeroable>(count: usize) -> Result<Vec<T>, String> {
    bytemuck::try_zeroed_vec(count)
        .map_err(|()| format!("there is not enough memory for its {} MiB", (count * size_of::<T>()) >> 20))
}

/// Decoders' crates assert on some damaged files.
pub fn without_panic<T>(decode: impl FnOnce() -> Result<T, String> + UnwindSafe) -> Result<T, String> {
    std::panic::catch_unwind(decode).unwrap_or_else(|_| Err("it is damaged".to_owned()))
}

const TRUNCATED: &str = "it ends before its last pixel; it is damaged, or still being written";

#[derive(Clone, Copy)]
pub enum Format {
    Exr,
    Radiance,
    Pfm,
    Pf,
    Tiff,
    Common(image::ImageFormat),
}

impl Format {
    pub fn of(start: &[u8]) -> Result<Self, String> {
        use image::ImageFormat::{Jpeg, Png};
        const UNKNOWN: &str = "it is not an OpenEXR, Radiance, PFM, TIFF, PNG, JPEG or .pf picture";
        let holds = |text: &[u8]| start.windows(text.len()).take(4096).any(|window| window == text);
        if let Some(refusal) = foreign::refusal(start) {
            return Err(refusal);
        }
        match (start, image::guess_format(start)) {
            ([], _) => Err("the file is empty".to_owned()),
            ([0x76, 0x2f, 0x31, 0x01, ..], _) => Ok(Self::Exr),
            ([b'P', b'F' | b'f', space, ..], _) if space.is_ascii_whitespace() => Ok(Self::Pfm),
            ([b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..], _) => Ok(Self::Tiff),
            (_, Ok(format @ (Png | Jpeg))) => Ok(Self::Common(format)),
            // Old Radiance programs wrote no first line to know them by.
            _ if start.starts_with(b"#?") || holds(b"FORMAT=32-bit_r") => Ok(Self::Radiance),
            _ if holds(b"=Pic98::") => Ok(Self::Pf),
            _ if start.starts_with(b"float") && start.contains(&b'\t') => {
                Err(foreign::worded("a luminance camera's table in text", "save the picture as .pf"))
            }
            _ if start.iter().take(4096).all(|byte| !byte.is_ascii_control() || byte.is_ascii_whitespace()) => {
                Err(format!("{UNKNOWN}, but text"))
            }
            _ => Err(UNKNOWN.to_owned()),
        }
    }

    pub fn decode(self, bytes: &[u8], layer: Option<&str>) -> Result<Decoded, String> {
        match (self, layer) {
            (Self::Exr, _) => exr::decode(bytes, layer),
            (_, Some(layer)) => Err(format!("it has no layer `{layer}`; only EXR files have layers")),
            (Self::Radiance, None) => radiance::decode(bytes),
            (Self::Pfm, None) => pfm::decode(bytes),
            (Self::Pf, None) => pf::decode(bytes),
            (Self::Tiff, None) => tiff::decode(bytes),
            (Self::Common(format), None) => common::decode(bytes, format),
        }
    }
}

/// A projection as our own files state it: its kind, then its edges on the image plane.
pub fn projection_text(projection: Projection) -> String {
    let [left, top, right, bottom] = projection.edges().to_array();
    format!("{} {left} {top} {right} {bottom}", projection.kind().name())
}

fn parse_projection(text: &str) -> Result<Projection, String> {
    let parse = || {
        let mut words = text.split_whitespace();
        let name = words.next()?;
        let kind = ProjectionKind::ALL.iter().find(|kind| kind.name() == name)?;
        let edges: Vec<f32> = words.map(|word| word.parse().ok()).collect::<Option<_>>()?;
        Projection::from_edges(*kind, edges.try_into().ok()?)
    };
    parse().ok_or_else(|| format!("its projection `{}` cannot be read", text.trim().escape_debug()))
}
