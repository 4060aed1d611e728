//! A picture that a graph refers to, and its form inside an exported file.

use base64::Engine as _;
use base64::engine::general_purpose::STANDARD as BASE64;
use glam::{UVec2, uvec2};

/// The pixels of a node's picture file.
#[derive(Clone, Debug)]
pub struct EmbeddedPicture {
    pub(crate) size: UVec2,
    pub(crate) rgb: std::sync::Arc<[f32]>,
    /// Whether the pixels are written into the graph's file, as they are once it is exported.
    pub travels: bool,
}

impl PartialEq for EmbeddedPicture {
    fn eq(&self, other: &Self) -> bool {
        self.travels == other.travels && self.has_pixels_of(other)
    }
}

impl EmbeddedPicture {
    /// The longest side in pixels.
    pub const MAX_SIDE: u32 = 1024;

    fn check_size([width, height]: [u32; 2]) -> Result<usize, String> {
        if width.min(height) == 0 || width.max(height) > Self::MAX_SIDE {
            let side = Self::MAX_SIDE;
            return Err(format!("it is {width}×{height}, but a node's picture may be 1×1 to {side}×{side}"));
        }
        Ok(width as usize * height as usize * 3)
    }

    pub fn new(size: [u32; 2], rgb: &[f32]) -> Result<Self, String> {
        if rgb.len() != Self::check_size(size)? {
            return Err(format!("its data does not hold {}×{} pixels", size[0], size[1]));
        }
        if !rgb.iter().all(|value| value.is_finite() && *value >= 0.0) {
            return Err("it has a negative or non-finite pixel".to_owned());
        }
        Ok(Self { size: uvec2(size[0], size[1]), rgb: rgb.into(), travels: false })
    }

    /// Graphs are compared in every frame, so shared pixels are not read.
    pub(super) fn has_pixels_of(&self, other: &Self) -> bool {
        self.size == other.size && (std::sync::Arc::ptr_eq(&self.rgb, &other.rgb) || self.rgb == other.rgb)
    }

    /// Each row as Base64 of little-endian floats.
    pub(super) fn encoded_rows(&self) -> impl Iterator<Item = String> {
        let rows = self.rgb.chunks(self.size.x as usize * 3);
        rows.map(|row| BASE64.encode(row.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>()))
    }

    pub(super) fn decode(size: [u32; 2], rows: &[String]) -> Result<Self, String> {
        let mut rgb = Vec::with_capacity(Self::check_size(size)?);
        for (number, row) in rows.iter().enumerate() {
            let bytes = BASE64.decode(row).ok().filter(|bytes| bytes.len() == size[0] as usize * 12);
            let bytes = bytes.ok_or_else(|| format!("row {} is damaged", number + 1))?;
            rgb.extend(bytes.as_chunks().0.iter().map(|&float| f32::from_le_bytes(float)));
        }
        Ok(Self { travels: true, ..Self::new(size, &rgb)? })
    }
}
