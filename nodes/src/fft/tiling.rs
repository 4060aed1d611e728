//! Cuts a convolution into transforms of the lengths on offer.

use glam::{BVec2, UVec2, uvec2};

use super::LENGTHS;
use super::convolve::PITCH_PADDING;

/// The smallest storage binding that a device may offer.
const MAX_BUFFER_BYTES: u64 = 128 << 20;
const MAX_TILES: u32 = 16;
/// The twins work on this many rows at a time, so a tile's height is a multiple of it.
pub(super) const BAND_ROWS: u32 = 16;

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
}

impl Tiling {
    /// One tile that is read without margins.
    pub fn whole(size: UVec2, length: UVec2) -> Self {
        Self { length, tiles: UVec2::ONE, stride: size, margin: UVec2::ZERO }
    }

    /// The cheapest way to convolve `region` with a kernel of radius `reach`, so that nothing
    /// wraps. `has_neighbours` says on which axes there is light beyond the region's ends.
    /// `None` if the spectra would be too large.
    pub fn new(region: UVec2, reach: UVec2, has_neighbours: BVec2) -> Option<Self> {
        let cuts = |axis: usize| {
            (1..=MAX_TILES).filter_map(move |tiles| {
                let stride =
                    if tiles == 1 { region[axis] } else { region[axis].div_ceil(tiles).next_multiple_of(BAND_ROWS) };
                let margin = if tiles > 1 || has_neighbours.test(axis) { reach[axis] } else { 0 };
                // Without margins, what spills off both ends can share one stretch of padding.
                let needed = (stride + margin + reach[axis]).max(2 * reach[axis] + 1);
                Some([*LENGTHS.iter().find(|&&length| length >= needed)?, tiles, stride, margin])
            })
        };
        let tilings = cuts(0).flat_map(|x| {
            cuts(1).map(move |y| {
                let [length, tiles, stride, margin] = [0, 1, 2, 3].map(|field| uvec2(x[field], y[field]));
                Self { length, tiles, stride, margin }
            })
        });
        tilings.filter(Self::fits).min_by_key(Self::cost)
    }

    /// One for each channel of each tile.
    pub(super) fn planes(&self) -> u32 {
        3 * self.tiles.element_product()
    }

    /// The pairs of rows that a tile reads.
    pub(super) fn row_pairs(&self) -> u32 {
        (self.stride.y + 2 * self.margin.y).div_ceil(2)
    }

    /// The horizontal frequencies that a real picture needs.
    pub(super) fn columns(&self) -> u32 {
        self.length.x / 2 + 1
    }

    fn fits(&self) -> bool {
        let lines = u64::from(self.planes()) * u64::from(self.columns());
        let by_rows = u64::from(self.planes() * self.row_pairs()) * u64::from(self.length.x + PITCH_PADDING);
        (lines * u64::from(self.stride.y + 1 + PITCH_PADDING)).max(by_rows) * 8 <= MAX_BUFFER_BYTES
            && 3 * u64::from(self.columns() * self.length.y) * 8 <= MAX_BUFFER_BYTES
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
        let tiling = Tiling::new(uvec2(3840, 2160), UVec2::splat(302), BVec2::FALSE).unwrap();
        assert!((tiling.tiles * tiling.stride).cmpge(uvec2(3840, 2160)).all());
        assert!(tiling.length.cmpge(tiling.stride + tiling.margin + 302).all());
    }
}
