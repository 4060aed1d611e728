//! Sums the steep level of the veil at each place of a fine grid, from the cells around it, and adds the broad level.

use entoptic_science::cie::{NEAR_FADE_START, Spread};
use entoptic_science::fast::{any_lane, at_least, at_most, lanes};

use super::lattice::{self, Sums, interpolated};
use super::spread::{broad_spread_per_sr, far_spread_per_sr, squared_angle};
use super::survey::{self, BLOCK_CELLS, CONE, DIRECTION, ENERGY, PLACE};
use crate::catalogue::glare::chart::Chart;
use crate::catalogue::prelude::*;
use crate::helpers::directions::Directions;
use crate::tuning::Tuning;

/// Finer than the fade in which the veil starts, which is its sharpest feature.
pub(super) const STEP_DEG: f32 = 1.7;
/// The width after which a view that does not wrap comes round: never.
const ENDLESS_RAD: f32 = 1e9;

/// A thread takes a square of four places, so that it fetches each cell once for all of them. A workgroup's squares lie
/// close together, so that threads that run in lockstep need much the same cells.
const SQUARES: UVec2 = uvec2(4, 8);
/// The shader tests so many blocks at a time, with a bit for each.
const RUN_BLOCKS: u32 = u32::BITS;

/// Or else a team takes a square, with a thread for each cell of a block.
mod teams {
    use super::{BLOCK_CELLS, UVec2};

    pub const SQUARES: UVec2 = UVec2::splat(2);
    pub const RUN_BLOCKS: u32 = u32::BITS * BLOCK_CELLS;
}

pub(super) fn grid(
    plan: &mut Plan,
    cells: Value,
    observer: Value,
    view: [Projection; 2],
    broad: Value,
    near_deg: f32,
) -> Value {
    let size = lattice::size(view[0], STEP_DEG);
    let turn_rad = if view[0].wraps() { view[0].extent().x } else { ENDLESS_RAD };
    let edges = plan.edges(view);
    let (shader, shape, squares, threads_per_square) = if Tuning::get().steep_veil_teams {
        (shaders::VEIL_STEEP_TEAMS, constants![teams::SQUARES, teams::RUN_BLOCKS], teams::SQUARES, BLOCK_CELLS)
    } else {
        (shaders::VEIL_STEEP, constants![SQUARES, RUN_BLOCKS], SQUARES, 1)
    };
    plan.per_pixel(shader, size, 4)
        .reads(reads![cells: Anywhere, broad: Anywhere, observer: Here, edges: Here])
        .constants(constants![BLOCK_CELLS, DIRECTION, ENERGY, PLACE, CONE])
        .constants(shape)
        .workgroups((size + 2 * squares - 1) / (2 * squares), squares.element_product() * threads_per_square)
        .in_texture()
        .params(Params { turn_rad, near_rad: near_deg.to_radians(), view, chart: Chart::of(view) })
        .twin(veil_steep)
}

params! {
    struct Params {
        /// The width on the image plane after which the view comes round.
        turn_rad: f32,
        /// Where the convolution's part ends.
        near_rad: f32,
        view: [Projection; 2],
        chart: Chart,
    }
}

fn veil_steep(params: Params, [cells, broad, observer, _edges]: [Grid<'_>; 4], output: &mut Canvas<'_>) {
    let view = params.view[output.eye];
    let terms = Spread::from(observer.only::<Vec4>()).far_terms();
    lattice::fill_by_squares(
        output,
        #[inline(always)]
        |points| {
            let directions = Directions::new(view, points);
            let on_chart = points.map(|point| params.chart.place(view.plane(point)));
            let across = on_chart.map(|place| place.x);
            let down = on_chart.map(|place| place.y);
            let mut sums = Sums::starting_at(points.map(|point| interpolated(broad, point)));
            for block in survey::blocks(cells) {
                let cone = block.cone();
                let cosines = directions.cosines_to(cone);
                if !any_lane(|lane| cosines[lane] > cone[3]) {
                    continue;
                }
                for cell in block.cells() {
                    let cosines = directions.cosines_to(cell.direction);
                    let [x, y, ..] = cell.place;
                    let shares =
                        lanes(|lane| far_share(across[lane] - x, down[lane] - y, params.turn_rad, params.near_rad));
                    sums.add(
                        cell.energy,
                        lanes(
                            #[inline(always)]
                            |lane| steep_spread_per_sr(cosines[lane], shares[lane], terms),
                        ),
                    );
                }
            }
            sums
        },
    );
}

/// What the broad level lacks of the veil's `share` of k.
#[inline(always)]
fn steep_spread_per_sr(cosine: f32, share: f32, terms: [f32; 5]) -> f32 {
    let degrees2 = squared_angle(cosine);
    let lacking = far_spread_per_sr(degrees2, terms) * share - broad_spread_per_sr(degrees2, terms);
    lacking * at_least(cosine, 0.0)
}

/// What the convolution leaves to the veil, at an offset on the chart.
#[inline(always)]
fn far_share(across: f32, down: f32, turn_rad: f32, near_rad: f32) -> f32 {
    let shortest = at_most(across.abs(), (turn_rad - across.abs()).abs());
    let apart = (shortest * shortest + down * down).sqrt();
    smoothstep(NEAR_FADE_START * near_rad, near_rad, apart)
}
