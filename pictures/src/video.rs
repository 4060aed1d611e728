//! A frame as a video's decoder gives it, which is taken as sRGB.

use std::sync::LazyLock;

use entoptic_science::colour::srgb_decoded;

use crate::formats::{Decoded, checked_pixels, zeroed};
use crate::{Diagnostic, StoredPicture};

/// A byte's code is this many of the 16-bit steps.
const STEPS_PER_BYTE_CODE: usize = 257;

#[derive(Debug)]
pub struct Codes {
    size: [u32; 2],
    is_16_bit: bool,
    /// RGB in rows from the top, with the high byte first.
    pub bytes: Vec<u8>,
}

impl Codes {
    pub fn black(size: [u32; 2], is_16_bit: bool) -> Result<Self, String> {
        let pixels = checked_pixels(size[0].into(), size[1].into())?;
        Ok(Self { size, is_16_bit, bytes: zeroed(pixels * if is_16_bit { 6 } else { 3 })? })
    }

    pub fn stored(&self) -> StoredPicture {
        static LINEAR: LazyLock<Vec<f32>> =
            LazyLock::new(|| (0..=u16::MAX).map(|code| srgb_decoded(f32::from(code) / f32::from(u16::MAX))).collect());
        let linear = &LINEAR[..];
        let rgb = if self.is_16_bit {
            self.bytes.as_chunks().0.iter().map(|&code| linear[usize::from(u16::from_be_bytes(code))]).collect()
        } else {
            self.bytes.iter().map(|&code| linear[usize::from(code) * STEPS_PER_BYTE_CODE]).collect()
        };
        let diagnostics = vec![Diagnostic::Video];
        StoredPicture::new(Decoded { size: self.size, rgb, pixel_aspect: 1.0, diagnostics, ..Decoded::default() })
    }
}
