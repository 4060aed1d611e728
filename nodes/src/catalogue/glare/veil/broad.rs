//! Sums the broad level of every cell's veil, at each place of a coarse grid.

use entoptic_science::cie::Spread;
use entoptic_science::fast::{any_lane, at_least, lanes};

use super::lattice::{self, Sums};
use super::spread::{broad_spread_per_sr, squared_angle};
use super::steep;
use super::survey::{self, BLOCK_CELLS, DIRECTION, ENERGY};
use crate::catalogue::prelude::*;
use crate::helpers::directions::Directions;
use crate::tuning::Tuning;

const STEP_DEG: f32 = 3.0 * steep::STEP_DEG;

pub(super) fn grid(plan: &mut Plan, cells: Value, observer: Value, view: [Projection; 2]) -> Value {
    let size = lattice::size(view[0], if lattice::squeezes(view[0]) { steep::STEP_DEG } else { STEP_DEG });
    let edges = plan.edges(view);
    plan.per_pixel(shaders::VEIL_BROAD, size, 4)
        .reads(reads![cells: Anywhere, observer: Here, edges: Here])
        .constants(constants![BLOCK_CELLS, DIRECTION, ENERGY])
        // There are too few places to keep a GPU busy, so a workgroup takes a square of four and its threads share the cells.
        .workgroups((size + 1) / 2, Tuning::get().broad_veil_threads)
        .in_texture()
        .params(Params { view })
        .twin(veil_broad)
}

params! {
    struct Params {
        view: [Projection; 2],
    }
}

fn veil_broad(Params { view }: Params, [cells, observer, _edges]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    let view = view[output.eye];
    let terms = Spread::from(observer.only::<Vec4>()).far_terms();
    lattice::fill_by_squares(
        output,
        #[inline(always)]
        |points| {
            let directions = Directions::new(view, points);
            let mut sums = Sums::default();
            for block in survey::blocks(cells) {
                for cell in block.cells() {
                    let cosines = directions.cosines_to(cell.direction);
                    if any_lane(|lane| cosines[lane] > 0.0) {
                        let weight =
                            |cosine: f32| broad_spread_per_sr(squared_angle(cosine), terms) * at_least(cosine, 0.0);
                        sums.add(cell.energy, lanes(|lane| weight(cosines[lane])));
                    }
                }
            }
            sums
        },
    );
}
