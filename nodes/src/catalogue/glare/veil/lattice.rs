//! The grids on which the veil is summed, and Catmull and Rom's cubic through them. `lattice.wgsl` is the twin.
//!
//! Each element is the light that its place gains, and the share of its own that it loses. The places lie evenly on the
//! view's image plane, and the outermost lie one step beyond it.

use entoptic_science::fast::{LANES, Lanes};

use crate::catalogue::prelude::*;

/// A grid has this many more places than steps: one to end the last step, and one beyond the view on each side.
pub const EXTRA_PLACES: u32 = 3;
const FEWEST_STEPS: UVec2 = UVec2::splat(8);
/// Bounds the work in a wide perspective, whose image plane grows without limit.
const MOST_STEPS: UVec2 = uvec2(256, 160);
/// The twins take a square of places at a time, which the compiler turns into vector instructions.
const SQUARE_SIDE: u32 = LANES.isqrt() as u32;

/// The size of a grid whose places are at most `step_deg` apart on the image plane.
pub(super) fn size(view: Projection, step_deg: f32) -> UVec2 {
    let wanted = (view.extent() / step_deg.to_radians()).ceil().as_uvec2();
    wanted.clamp(FEWEST_STEPS, MOST_STEPS) + EXTRA_PLACES
}

/// Whether a step on the image plane is a far greater angle at the view's rim than on its axis.
pub(super) fn squeezes(view: Projection) -> bool {
    matches!(view.kind(), ProjectionKind::Hemispherical | ProjectionKind::Equisolid)
}

/// Where a place lies in the view.
#[inline]
fn point_of_place(p: UVec2, size: UVec2) -> Vec2 {
    (p.as_vec2() - 1.0) / (size - EXTRA_PLACES).as_vec2()
}

/// The value at a point. The first and the last step's cubics go on to the places beyond the view.
#[inline]
pub(super) fn interpolated(grid: Grid<'_>, point: Vec2) -> Vec4 {
    let steps = grid.size - EXTRA_PLACES;
    let position = point * steps.as_vec2();
    let first = position.as_uvec2().min(steps - 1);
    let across = weights(position.x - first.x as f32);
    let down = weights(position.y - first.y as f32);
    let mut sum = Vec4::ZERO;
    for y in 0..4 {
        for x in 0..4 {
            sum += grid.at::<Vec4>(first + uvec2(x, y)) * (across[x as usize] * down[y as usize]);
        }
    }
    sum
}

/// Of four places in a row, at the share `t` of the way from the second to the third.
#[inline]
fn weights(t: f32) -> Vec4 {
    let before = t * (-1.0 + t * (2.0 - t));
    let start = 2.0 + t * t * (3.0 * t - 5.0);
    let end = t * (1.0 + t * (4.0 - 3.0 * t));
    let after = t * t * (t - 1.0);
    vec4(before, start, end, after) / 2.0
}

/// Fills a grid square by square, from the points of each square's places.
pub(super) fn fill_by_squares(output: &mut Canvas<'_>, sums_at: impl Fn([Vec2; LANES]) -> Sums + Send + Sync) {
    let size = output.size;
    let offsets: [UVec2; LANES] =
        std::array::from_fn(|lane| uvec2(lane as u32 % SQUARE_SIDE, lane as u32 / SQUARE_SIDE));
    output.bands(
        SQUARE_SIDE,
        || (),
        #[inline(always)]
        |(), top, band| {
            let band = band.as_chunks_mut::<4>().0;
            for first in (0..size.x).step_by(SQUARE_SIDE as usize).map(|left| uvec2(left, top)) {
                let sums = sums_at(offsets.map(|offset| point_of_place(first + offset, size)));
                for (lane, p) in offsets.map(|offset| first + offset).into_iter().enumerate() {
                    if p.cmplt(size).all() {
                        band[((p.y - top) * size.x + p.x) as usize] = sums.0.map(|channel| channel[lane]);
                    }
                }
            }
        },
    );
}

/// What some places have gathered, with an array for each channel.
#[derive(Default)]
pub(super) struct Sums([Lanes; 4]);

impl Sums {
    #[inline(always)]
    pub fn add(&mut self, energy: [f32; 4], weights: Lanes) {
        for (sums, channel) in self.0.iter_mut().zip(energy) {
            for lane in 0..LANES {
                sums[lane] += weights[lane] * channel;
            }
        }
    }

    pub fn starting_at(values: [Vec4; LANES]) -> Self {
        Self([0, 1, 2, 3].map(|channel| values.map(|value| value[channel])))
    }
}
