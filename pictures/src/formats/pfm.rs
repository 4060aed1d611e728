//! Portable float maps: four words, then rows of floats from the bottom up.

use super::{Decoded, TRUNCATED, checked_pixels};
use crate::bad_pixels::Depth;

pub fn decode(mut bytes: &[u8]) -> Result<Decoded, String> {
    let mut word = || {
        bytes = bytes.trim_ascii_start();
        let word;
        (word, bytes) = bytes.split_at(bytes.iter().position(u8::is_ascii_whitespace)?);
        str::from_utf8(word).ok()
    };
    let mut header =
        || Some((word()?, word()?.parse::<u64>().ok()?, word()?.parse::<u64>().ok()?, word()?.parse::<f32>().ok()?));
    let header = header().filter(|(.., order)| order.is_normal());
    let (kind, width, height, order) = header.ok_or("its PFM header is not a width, a height and a byte order")?;
    let channels = if kind == "PF" { 3 } else { 1 };
    let length = 4 * channels * checked_pixels(width, height)?;
    let gap = if bytes.starts_with(b"\r\n") && bytes.len() > length + 1 { 2 } else { 1 };
    let floats = bytes.get(gap..gap + length).ok_or(TRUNCATED)?.as_chunks::<4>().0;

    let mut decoded = Decoded::black(width, height)?;
    let float = if order < 0.0 { f32::from_le_bytes } else { f32::from_be_bytes };
    for (row, stored) in decoded.rgb.chunks_mut(3 * width as usize).zip(floats.rchunks(channels * width as usize)) {
        row.iter_mut().enumerate().for_each(|(index, value)| *value = float(stored[index * channels / 3]));
    }
    Ok(Decoded { depth: Depth::Floats, ..decoded })
}
