//! A frame as a video's decoder gives it, which is taken as sRGB.

use std::ops::Range;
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

    pub fn whole(&self) -> StoredPicture {
        self.columns(0..self.size[0])
    }

    /// The left and the right half.
    pub fn halves(&self) -> Result<[StoredPicture; 2], String> {
        let width = self.size[0];
        if !width.is_multiple_of(2) {
            return Err(format!("it is {width} pixels wide, which is not two pictures side by side"));
        }
        Ok([0..width / 2, width / 2..width].map(|columns| self.columns(columns)))
    }

    fn columns(&self, columns: Range<u32>) -> StoredPicture {
        static LINEAR: LazyLock<Vec<f32>> =
            LazyLock::new(|| (0..=u16::MAX).map(|code| srgb_decoded(f32::from(code) / f32::from(u16::MAX))).collect());
        let linear = &LINEAR[..];
        let [width, height] = self.size;
        let row_bytes = self.bytes.len() / height as usize;
        let pixel_bytes = row_bytes / width as usize;
        let mut rgb = Vec::with_capacity(3 * columns.len() * height as usize);
        for row in self.bytes.chunks_exact(row_bytes) {
            let part = &row[columns.start as usize * pixel_bytes..columns.end as usize * pixel_bytes];
            if self.is_16_bit {
                rgb.extend(part.as_chunks().0.iter().map(|&code| linear[usize::from(u16::from_be_bytes(code))]));
            } else {
                rgb.extend(part.iter().map(|&code| linear[usize::from(code) * STEPS_PER_BYTE_CODE]));
            }
        }
        let size = [columns.len() as u32, height];
        StoredPicture::new(Decoded {
            size,
            rgb,
            pixel_aspect: 1.0,
            diagnostics: vec![Diagnostic::Video],
            ..Decoded::default()
        })
    }
}
