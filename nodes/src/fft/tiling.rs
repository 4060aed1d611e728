//! Cuts a convolution into transforms of the lengths on offer, and sizes its buffers.

use glam::{BVec2, UVec2, uvec2};

use super::{COMPLEX_BYTES, LENGTHS, Line};

/// The smallest storage binding that a device may offer.
const MAX_BUFFER_BYTES: u64 = 128 << 20;
/// Along one axis. It bounds the search; the buffers are full long before.
const MAX_TILES: u32 = 16;
/// The twins work on this many rows at a time, so a tile's height is a multiple of it.
pub(super) const BAND_ROWS: u32 = 16;
/// Unused elements at the end of each stored line. The next pass reads across the lines, and at a
/// pitch that is a power of two all its reads would compete for the same few cache sets.
const PITCH_PADDING: u32 = 8;

/// The tiles of a convolution, across and down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tiling {
    /// The size of each transform.
    pub length: UVec2,
    pub tiles: UVec2,
    /// The pixels that each tile gives.
    pub stride: UVec2,
    /// The pixels that it reads on each side of those.
    pub margin: UVec2,
    /// 3 for colour. A fourth is convolved with the kernel's luminance.
    pub channels: u32,
    /// How many of them lie side by side in one plane, because a workgroup transforms them together.
    pub(super) interleaved: u32,
}

/// A [`Tiling`] along one axis.
#[derive(Clone, Copy)]
struct Cut {
    length: u32,
    tiles: u32,
    stride: u32,
    margin: u32,
}

impl Cut {
    /// Into one tile, two, and so on, wherever a transform is long enough.
    fn all(region: u32, radius: u32, has_neighbours: bool) -> Vec<Self> {
        (1..=MAX_TILES).filter_map(|tiles| Self::new(region, radius, has_neighbours, tiles)).collect()
    }

    fn new(region: u32, radius: u32, has_neighbours: bool, tiles: u32) -> Option<Self> {
        let stride = if tiles == 1 { region } else { region.div_ceil(tiles).next_multiple_of(BAND_ROWS) };
        let margin = if tiles > 1 || has_neighbours { radius } else { 0 };
        // Without margins, what spills off both ends can share one stretch of padding.
        let padded = stride + margin + radius;
        let kernel = 2 * radius + 1;
        let length = LENGTHS.iter().copied().find(|&length| length >= padded.max(kernel))?;
        Some(Self { length, tiles, stride, margin })
    }
}

impl Tiling {
    /// One tile of colour that is read without margins.
    pub fn whole(size: UVec2, length: UVec2) -> Self {
        Self { length, tiles: UVec2::ONE, stride: size, margin: UVec2::ZERO, channels: 3, interleaved: 1 }
            .with_channels(3)
    }

    /// The cheapest way to convolve `region` with a kernel of `radius`, so that nothing
    /// wraps. `has_neighbours` says on which axes there is light beyond the region's ends.
    /// `None` if the spectra would be too large.
    pub fn new(region: UVec2, radius: UVec2, has_neighbours: BVec2, channels: u32) -> Option<Self> {
        let cuts_across = Cut::all(region.x, radius.x, has_neighbours.x);
        let cuts_down = Cut::all(region.y, radius.y, has_neighbours.y);
        let mut tilings = Vec::new();
        for across in &cuts_across {
            for down in &cuts_down {
                tilings.push(Self {
                    length: uvec2(across.length, down.length),
                    tiles: uvec2(across.tiles, down.tiles),
                    stride: uvec2(across.stride, down.stride),
                    margin: uvec2(across.margin, down.margin),
                    channels,
                    interleaved: 1,
                });
            }
        }
        tilings.into_iter().filter(Self::fits).min_by_key(Self::cost).map(|best| best.with_channels(channels))
    }

    pub(super) fn with_channels(self, channels: u32) -> Self {
        let [across, down] = self.length.to_array().map(|length| Line::new(length, channels).together);
        Self { channels, interleaved: across.min(down), ..self }
    }

    pub(super) fn planes_per_tile(&self) -> u32 {
        self.channels / self.interleaved
    }

    pub(super) fn planes(&self) -> u32 {
        self.planes_per_tile() * self.tiles.element_product()
    }

    /// The picture's channel that is the `place`th of a plane's.
    pub(super) fn channel_of(&self, plane: u32, place: u32) -> u32 {
        plane % self.planes_per_tile() * self.interleaved + place
    }

    /// The pixels that a tile reads.
    pub(super) fn span(&self) -> UVec2 {
        self.stride + 2 * self.margin
    }

    /// The pairs of rows that a tile reads.
    pub(super) fn row_pairs(&self) -> u32 {
        self.span().y.div_ceil(2)
    }

    /// The horizontal frequencies that a real picture needs.
    pub(super) fn columns(&self) -> u32 {
        self.length.x / 2 + 1
    }

    /// The buffer `rows`: a row for each pair of rows of each plane.
    pub(super) fn rows_size(&self) -> UVec2 {
        uvec2((self.length.x + PITCH_PADDING) * self.interleaved, self.row_pairs() * self.planes())
    }

    /// The buffer `columns`: a row for each column of each plane.
    pub(super) fn columns_size(&self) -> UVec2 {
        uvec2((self.stride.y.next_multiple_of(2) + PITCH_PADDING) * self.interleaved, self.columns() * self.planes())
    }

    /// The buffer `spectrum`: a row for each column of each of one tile's planes.
    pub(super) fn spectrum_size(&self) -> UVec2 {
        uvec2(self.length.y * self.interleaved, self.columns() * self.planes_per_tile())
    }

    fn fits(&self) -> bool {
        let bytes = |size: UVec2| size.as_u64vec2().element_product() * u64::from(COMPLEX_BYTES);
        let sizes = [self.rows_size(), self.columns_size(), self.spectrum_size()];
        sizes.into_iter().all(|size| bytes(size) <= MAX_BUFFER_BYTES)
    }

    /// Samples transformed in each channel, the kernel's included.
    fn cost(&self) -> u64 {
        let column_pass = u64::from(self.columns() * self.length.y);
        let row_passes = u64::from(self.length.x * (self.row_pairs() + self.stride.y / 2));
        column_pass + u64::from(self.tiles.element_product()) * (row_passes + 2 * column_pass)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_4k_frame_fits_the_smallest_binding() {
        let tiling = Tiling::new(uvec2(3840, 2160), UVec2::splat(302), BVec2::FALSE, 3).unwrap();
        assert!((tiling.tiles * tiling.stride).cmpge(uvec2(3840, 2160)).all());
        assert!(tiling.length.cmpge(tiling.stride + tiling.margin + 302).all());
    }
}
