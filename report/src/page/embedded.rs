//! The pictures inside the page, and how large each may be.
//!
//! Twelve cases have to fit in 25 MB, whatever their pictures hold. Base64 adds a third, and the logo and the text take up
//! to 1.5 MB, which leaves 1.4 MB for each case. Every picture has its share of that, and is coarsened until it fits.

use anyhow::{Result, anyhow};
use base64::prelude::{BASE64_STANDARD, Engine as _};
use entoptic_pictures::jpeg::{self, Field};
use image::RgbImage;
use image::imageops::{self, FilterType};
use serde::{Serialize, Serializer};

const CASES_THAT_FIT: usize = 12;
const QUALITIES: [u8; 4] = [jpeg::FINE_QUALITY, 80, 65, 50];
/// A picture that is too large at the lowest quality loses this share of each side.
const SHRINKING: f32 = 0.75;

/// A case has each at most once, except for its four figures.
#[derive(Clone, Copy)]
pub enum Use {
    Figure,
    /// One of so many.
    CloseUp(usize),
    Sphere,
    MarkedSphere,
    CameraSphere,
    LuminanceSphere,
    DepthSphere,
}

#[derive(Clone, Copy)]
pub struct Budget {
    pub cases: usize,
}

pub struct Jpeg {
    pub size: [u32; 2],
    bytes: Vec<u8>,
}

impl Use {
    fn kilobytes(self) -> usize {
        match self {
            Self::Figure => 70,
            Self::CloseUp(count) => 100 / count,
            Self::Sphere | Self::MarkedSphere => 310,
            Self::CameraSphere | Self::LuminanceSphere => 190,
            Self::DepthSphere => 30,
        }
    }
}

impl Budget {
    pub fn of_cases(cases: usize) -> Self {
        Self { cases }
    }

    /// A long report has small figures.
    pub fn is_long(self) -> bool {
        self.cases > CASES_THAT_FIT / 2
    }

    /// Fewer cases get more each, and more cases make a larger file.
    pub fn jpeg(self, pixels: &RgbImage, purpose: Use) -> Result<Jpeg> {
        let most_bytes = 1000 * purpose.kilobytes() * CASES_THAT_FIT / self.cases.min(CASES_THAT_FIT);
        let size = pixels.dimensions().into();
        for quality in QUALITIES {
            let bytes = jpeg::encode(size, pixels, quality, Field::Flat).map_err(|cause| anyhow!(cause))?;
            if bytes.len() <= most_bytes {
                return Ok(Jpeg { size, bytes });
            }
        }
        let [width, height] = size.map(|side| ((side as f32 * SHRINKING) as u32).max(1));
        self.jpeg(&imageops::resize(pixels, width, height, FilterType::Triangle), purpose)
    }
}

pub fn data_url(kind: &str, bytes: &[u8]) -> String {
    format!("data:{kind};base64,{}", BASE64_STANDARD.encode(bytes))
}

impl Jpeg {
    pub fn url(&self) -> String {
        data_url("image/jpeg", &self.bytes)
    }
}

impl Serialize for Jpeg {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&BASE64_STANDARD.encode(&self.bytes))
    }
}

#[cfg(test)]
mod tests {
    use std::hash::{BuildHasher as _, RandomState};

    use super::*;

    #[test]
    fn twelve_cases_of_pure_noise_would_fit() {
        let random = RandomState::new();
        let noise = RgbImage::from_fn(400, 300, |x, y| [random.hash_one([x, y]) as u8; 3].into());
        assert!(Budget::of_cases(12).jpeg(&noise, Use::DepthSphere).unwrap().bytes.len() <= 30_000);

        let once = [
            Use::CloseUp(1),
            Use::Sphere,
            Use::MarkedSphere,
            Use::CameraSphere,
            Use::LuminanceSphere,
            Use::DepthSphere,
        ];
        let case_kilobytes: usize = once.into_iter().chain([Use::Figure; 4]).map(Use::kilobytes).sum();
        assert!(12 * case_kilobytes * 4 / 3 + 1500 < 25_000);
    }
}
