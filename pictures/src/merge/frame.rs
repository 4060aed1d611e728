//! One frame as the camera coded it, and a sketch of it that is small enough to keep.

use glam::{UVec2, Vec3, uvec2};
use image::ImageFormat;
use image::metadata::Orientation;
use rayon::prelude::*;

use super::clipping::Clipping;
use super::exposure::Exposure;
use super::histogram::Histogram;
use super::profile::Profile;
use crate::formats::common::{self, Stored};
use crate::formats::{Format, tiff, without_panic};
use crate::{FileError, read};

/// About this many points lie along a sketch's longer side.
const SKETCH_POINTS: u32 = 360;
/// Each is the mean of a square of so many pixels a side, against noise.
const PATCH_SIDE: u32 = 3;
/// About this many pixels of a large frame are enough for its histogram.
const COUNTED_PIXELS: usize = 1 << 22;

/// A channel's value, from black to 65,535.
pub type Code = u16;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    PngOrJpeg,
    /// A TIFF of whole numbers or a PNG of 16 bits, as a raw converter writes them.
    Developed,
    FloatTiff,
}

enum Samples {
    Bytes(Vec<u8>),
    Words(Vec<u16>),
}

pub struct Frame {
    /// As it is stored, before its orientation.
    pub size: UVec2,
    samples: Samples,
    orientation: Orientation,
    kind: Kind,
    profile: Profile,
}

/// The codes from 0 to 1 at the points of a grid. Those that clip are 1.
pub struct Sketch {
    pub size: UVec2,
    pub points: Vec<Vec3>,
    pub orientation: Orientation,
    pub kind: Kind,
    pub profile: Profile,
    /// Of single pixels, not of the points.
    pub histogram: Histogram,
}

impl Frame {
    pub fn read(Exposure { path, stated, .. }: &Exposure) -> Result<Self, FileError> {
        let frame = read::contents(path).and_then(|bytes| Self::decode(&bytes, stated.is_adobe_rgb));
        frame.map_err(|cause| FileError::new(path, cause))
    }

    fn decode(bytes: &[u8], is_adobe_rgb: bool) -> Result<Self, String> {
        let (Stored { image, orientation, icc_profile }, kind) = match Format::of(bytes)? {
            Format::Common(format) => (common::as_stored(bytes, format)?, Kind::PngOrJpeg),
            Format::Tiff if tiff::has_floats(bytes)? => (floats_of(bytes)?, Kind::FloatTiff),
            Format::Tiff => (without_panic(|| common::as_stored(bytes, ImageFormat::Tiff))?, Kind::Developed),
            _ => return Err("it is an HDR picture already; a bracket's frames are JPEG, PNG or TIFF".to_owned()),
        };
        let profile = match icc_profile {
            Some(icc_profile) => Profile::from_icc(&icc_profile)?,
            None if is_adobe_rgb => Profile::adobe_rgb()?,
            None => Profile::default(),
        };
        let size = uvec2(image.width(), image.height());
        let has_bytes = image.color().bytes_per_pixel() == image.color().channel_count();
        let kind = if kind == Kind::PngOrJpeg && !has_bytes { Kind::Developed } else { kind };
        let samples = if has_bytes {
            Samples::Bytes(image.into_rgb8().into_raw())
        } else {
            Samples::Words(image.into_rgb16().into_raw())
        };
        Ok(Self { size, samples, orientation, kind, profile })
    }

    pub fn has_bytes(&self) -> bool {
        matches!(self.samples, Samples::Bytes(_))
    }

    /// By its place in rows from the top.
    #[inline(always)]
    pub fn codes(&self, pixel: usize) -> [Code; 3] {
        const PER_BYTE: Code = Code::MAX / u8::MAX as Code;
        match &self.samples {
            Samples::Bytes(bytes) => bytes.as_chunks::<3>().0[pixel].map(|byte| Code::from(byte) * PER_BYTE),
            Samples::Words(words) => words.as_chunks().0[pixel],
        }
    }

    pub fn sketch(&self, clipping: Clipping) -> Sketch {
        let gap = self.size.max_element().div_ceil(SKETCH_POINTS);
        let side = PATCH_SIDE.min(gap).min(self.size.min_element());
        let size = (self.size - side) / gap + 1;
        let mean_at = |index: u32| {
            let corner = uvec2(index % size.x, index / size.x) * gap;
            let patch = (0..side * side).map(|place| corner + uvec2(place % side, place / side));
            let codes = patch
                .map(|p| Vec3::from(self.codes(p.y as usize * self.size.x as usize + p.x as usize).map(f32::from)));
            clipping.marked(codes.sum::<Vec3>() / ((side * side) as f32 * f32::from(Code::MAX)))
        };
        let points = (0..size.element_product()).into_par_iter().map(mean_at).collect();
        let histogram = Histogram::of(self, self.size.as_usizevec2().element_product().div_ceil(COUNTED_PIXELS));
        Sketch {
            size,
            points,
            orientation: self.orientation,
            kind: self.kind,
            profile: self.profile.clone(),
            histogram,
        }
    }
}

fn floats_of(bytes: &[u8]) -> Result<Stored, String> {
    /// A converter's white balance may leave a clipped channel a little past white.
    const MOST: f32 = 4.0;
    let decoded = tiff::decode(bytes)?;
    if decoded.rgb.iter().any(|&value| value > MOST) {
        return Err("its values reach far past 1, so it is an HDR picture already".to_owned());
    }
    let [width, height] = decoded.size;
    let image = image::Rgb32FImage::from_raw(width, height, decoded.rgb).ok_or("it is damaged")?.into();
    Ok(Stored { image, orientation: Orientation::NoTransforms, icc_profile: tiff::icc_profile(bytes)? })
}
