//! Encodes a grid of floats as PNG, JPEG, EXR or a Radiance picture.

use std::path::Path;
use std::sync::LazyLock;

use entoptic_science::colour::srgb_encoded;
use entoptic_science::display::{Gamut, pq_encoded};
use entoptic_science::fast;
use glam::Vec3;
use image::ImageEncoder as _;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use rayon::prelude::*;

use crate::formats::{exr, radiance};
use crate::jpeg::{self, Field};
use crate::{Diagnostic, FileError, Invalidates, Picture, Projection, atomic};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Png,
    Jpeg,
    Exr,
    Radiance,
}

impl Format {
    pub fn of(path: &Path) -> Result<Self, FileError> {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "png" => Ok(Self::Png),
            "jpg" | "jpeg" => Ok(Self::Jpeg),
            "exr" => Ok(Self::Exr),
            "hdr" | "pic" | "unf" => Ok(Self::Radiance),
            _ => Err(FileError::new(path, "a picture is written as .png, .jpg, .exr or .hdr")),
        }
    }

    /// Whether it holds sRGB codes, and no light.
    pub fn is_for_display(self) -> bool {
        matches!(self, Self::Png | Self::Jpeg)
    }

    /// The file of a picture [for display](Self::is_for_display).
    pub fn encode_srgb(self, size: [u32; 2], srgb: &[u8], field: Field) -> Result<Vec<u8>, String> {
        if self == Self::Jpeg { jpeg::encode(size, srgb, jpeg::FINE_QUALITY, field) } else { png(size, srgb) }
    }
}

/// What floats stand for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// In cd/m².
    Light(Validity),
    DisplayColour,
    Other,
}

/// How far light can be trusted. A file keeps it, so that no doubt is lost in a copy.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Validity {
    pub is_calibrated: bool,
    /// Whether its projection rests on a width of view that nobody gave.
    pub has_guessed_angles: bool,
    /// Whether its pixels are interpolated from another picture's.
    pub is_resampled: bool,
    /// What is wrong with it that no scale mends, in one line.
    pub invalid_because: Option<String>,
    /// How it was made, in a line for each fact.
    pub evidence: Vec<String>,
}

/// A grid of floats with its meaning.
pub struct Raster<'a> {
    pub meaning: Meaning,
    pub size: [u32; 2],
    pub floats: &'a [f32],
    pub projection: Option<Projection>,
}

impl Raster<'_> {
    /// The contents of the file `path`, in the format that its ending names.
    pub fn encode(&self, path: &Path) -> Result<Vec<u8>, FileError> {
        let channels = self.floats.len() / (self.size[0] as usize * self.size[1] as usize);
        let validity = if let Meaning::Light(validity) = &self.meaning { Some(validity) } else { None };
        let encoded = match Format::of(path)? {
            format @ (Format::Png | Format::Jpeg) if self.meaning == Meaning::DisplayColour => {
                format.encode_srgb(self.size, &srgb_bytes(self.floats), Field::Flat)
            }
            Format::Png => Err("a PNG holds display colour alone; write .exr or .hdr".to_owned()),
            Format::Jpeg => Err("a JPEG holds display colour alone; write .exr or .hdr".to_owned()),
            Format::Exr => {
                let names = if channels == 1 { &["Y"] } else { &["R", "G", "B", "A"][..channels] };
                match channels {
                    2 => exr::encode(self.size, &self.as_rgb(2), &["R", "G", "B"], self.projection, None),
                    _ => exr::encode(self.size, self.floats, names, self.projection, validity),
                }
            }
            Format::Radiance => {
                // The format has no sign, so of a complex value only the magnitude can be kept.
                let magnitudes = || self.floats.chunks(2).flat_map(|z| [z[0].hypot(z[1]); 3]).collect();
                let rgb = if channels == 2 { magnitudes() } else { self.as_rgb(channels) };
                radiance::encode(self.size, &rgb, self.projection, &validity.cloned().unwrap_or_default())
            }
        };
        encoded.map_err(|cause| FileError::new(path, cause))
    }

    fn as_rgb(&self, channels: usize) -> Vec<f32> {
        let rgb = |element: &[f32]| match *element {
            [grey] => [grey; 3],
            [real, imaginary] => [real, imaginary, 0.0],
            _ => [element[0], element[1], element[2]],
        };
        self.floats.chunks(channels).flat_map(rgb).collect()
    }
}

/// Linear values as sRGB bytes.
pub fn srgb_bytes(linear: &[f32]) -> Vec<u8> {
    const STEPS: f32 = 65535.0;
    const RUN_VALUES: usize = 1 << 16;
    static TABLE: LazyLock<Vec<u8>> = LazyLock::new(|| {
        (0..=u16::MAX).map(|step| (255.0 * srgb_encoded(f32::from(step) / STEPS)).round() as u8).collect()
    });
    let table = &TABLE[..=usize::from(u16::MAX)];
    let mut bytes = vec![0; linear.len()];
    bytes.par_chunks_mut(RUN_VALUES).zip(linear.par_chunks(RUN_VALUES)).for_each(|(bytes, values)| {
        for (byte, &value) in bytes.iter_mut().zip(values) {
            *byte = table[usize::from(fast::whole_part(fast::clamp(value, 0.0, 1.0) * STEPS + 0.5) as u16)];
        }
    });
    bytes
}

pub fn png([width, height]: [u32; 2], srgb: &[u8]) -> Result<Vec<u8>, String> {
    let mut file = Vec::new();
    let encoder = PngEncoder::new_with_quality(&mut file, CompressionType::Fast, FilterType::Up);
    encoder.write_image(srgb, width, height, image::ExtendedColorType::Rgb8).map_err(|error| error.to_string())?;
    Ok(file)
}

/// 16 bits of PQ in Rec. 2020, from linear Rec. 709 whose 1 is `unit_cd_m2`.
pub fn pq_png([width, height]: [u32; 2], linear: &[f32], unit_cd_m2: f32) -> Result<Vec<u8>, String> {
    /// ITU-T H.273's numbers for Rec. 2020, PQ, RGB and the full range.
    const CODING: [u8; 4] = [9, 16, 0, 1];
    let matrix = Gamut::REC_2020.matrix_from_rec_709().ok_or("Rec. 2020 has no matrix")? * unit_cd_m2;
    let codes_of = |rgb: &[f32]| {
        let codes = pq_encoded(matrix * Vec3::from_slice(rgb)) * f32::from(u16::MAX);
        codes.round().to_array().map(|code| (code as u16).to_be_bytes())
    };
    let codes: Vec<[[u8; 2]; 3]> = linear.par_chunks_exact(3).map(codes_of).collect();

    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_depth(png::BitDepth::Sixteen);
    encoder.set_compression(png::Compression::Fast);
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_chunk(png::chunk::cICP, &CODING)?;
        writer.write_image_data(codes.as_flattened().as_flattened())?;
        writer.finish()
    });
    written.map(|()| file).map_err(|error| error.to_string())
}

impl Picture {
    #[doc(hidden)]
    pub fn validity(&self) -> Validity {
        let cause_of = |diagnostic: &Diagnostic| match diagnostic {
            Diagnostic::Inherited { cause } => Some(cause.clone()),
            Diagnostic::NotCalibrated { .. } | Diagnostic::GuessedScale { .. } => None,
            _ if diagnostic.is_of_scale() || diagnostic.invalidates() != Invalidates::Everything => None,
            _ => Some(diagnostic.to_string().replace(char::is_control, " ")),
        };
        let causes: Vec<String> = self.diagnostics.iter().filter_map(cause_of).collect();
        Validity {
            is_calibrated: self.is_calibrated,
            has_guessed_angles: self
                .diagnostics
                .iter()
                .any(|known| matches!(known, Diagnostic::AssumedProjection { knows_width: false, .. })),
            is_resampled: self.diagnostics.contains(&Diagnostic::Resampled),
            invalid_because: (!causes.is_empty()).then(|| causes.join("; ")),
            evidence: self.evidence.clone(),
        }
    }

    /// Writes it in cd/m² with its projection, as .exr or .hdr. An earlier file is replaced only by a whole one.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        let floats: Vec<f32> = self.rgb.iter().map(|value| (value * self.scale_cd_m2).min(f32::MAX)).collect();
        let meaning = Meaning::Light(self.validity());
        let raster = Raster { meaning, size: self.size, floats: &floats, projection: Some(self.projection) };
        atomic::write(path.as_ref(), &raster.encode(path.as_ref())?)
    }
}
