//! Sums the surround into cells, each of which then counts as one point of light.
//!
//! Each row of the result is a block of 4×4 cells, which a place can pass over with one test. It has a run of elements for
//! each thing that is known of its cells, and then its cone.

use entoptic_science::degrees_between;
use glam::Quat;

use super::lattice;
use super::spread::STEEP_REACH_DEG;
use crate::catalogue::glare::chart::Chart;
use crate::catalogue::prelude::*;

const BLOCK_SIDE: u32 = 4;
pub const BLOCK_CELLS: u32 = BLOCK_SIDE * BLOCK_SIDE;
/// Where each run starts. The first has the direction of the centroid of each cell's light.
pub const DIRECTION: u32 = 0;
/// Its light times solid angle, and its solid angle.
pub const ENERGY: u32 = BLOCK_CELLS;
/// Where the centroid lies on the view's chart.
pub(super) const PLACE: u32 = 2 * BLOCK_CELLS;
/// The directions that the block's steep veil reaches: an axis, and the least cosine to it.
pub(super) const CONE: u32 = 3 * BLOCK_CELLS;

/// About the angle at which the veil starts, so that what a cell veils lies outside it.
const CELL_DEG: f32 = 2.5;
/// Keeps a narrow view from shrinking to a few cells.
const FEWEST_CELLS: u32 = 16;
/// The place of a cell outside the view: too far off for any near share.
const OUTSIDE: f32 = 1e3;
/// Added to luminance and solid angle, so that a black or empty cell has a centroid too.
const LEAST_WEIGHT: f32 = 1e-12;
/// Each takes one cell.
const THREADS: u32 = 4 * BLOCK_CELLS;

/// A row of the survey, as the twins read it.
#[derive(Clone, Copy)]
pub(super) struct Block<'a>(&'a [[f32; 4]; CONE as usize + 1]);

pub(super) struct Cell {
    pub direction: [f32; 4],
    pub energy: [f32; 4],
    pub place: [f32; 4],
}

impl Block<'_> {
    #[inline(always)]
    pub fn cone(self) -> [f32; 4] {
        self.0[CONE as usize]
    }

    #[inline(always)]
    pub fn cells(self) -> impl Iterator<Item = Cell> {
        (0..BLOCK_CELLS).map(move |cell| {
            let [direction, energy, place] = [DIRECTION, ENERGY, PLACE].map(|run| self.0[(run + cell) as usize]);
            Cell { direction, energy, place }
        })
    }
}

#[inline(always)]
pub(super) fn blocks(cells: Grid<'_>) -> impl Iterator<Item = Block<'_>> {
    cells.floats.as_chunks().0.as_chunks().0.iter().map(Block)
}

/// The cells of `surround`, whose projections are `around`.
pub(super) fn cells(
    plan: &mut Plan,
    surround: Value,
    around: [Projection; 2],
    view: [Projection; 2],
    is_view: bool,
) -> Value {
    let light = plan.reduced(surround, Plan::coarse_size(surround.size, around[0]));
    let wanted = (Vec2::from(around[0].field_of_view_deg()) / CELL_DEG).ceil().as_uvec2();
    let cells = wanted.max(UVec2::splat(FEWEST_CELLS)).min(light.size);
    let blocks = (cells + BLOCK_SIDE - 1) / BLOCK_SIDE;
    let count = blocks.element_product();
    // Where the chart is squeezed, the convolution's share reaches further than the peak does.
    let reach_deg = if lattice::squeezes(view[0]) { 90.0 } else { STEEP_REACH_DEG };

    let orientation = if is_view { plan.list(&[Quat::IDENTITY.into()]) } else { plan.feed(Feed::Orientation) };
    let edges = plan.edges(around);
    let view_edges = plan.edges(view);
    plan.per_pixel(shaders::VEIL_SURVEY, uvec2(CONE + 1, count), 4)
        .reads(reads![light: Anywhere, edges: Here, view_edges: Here, orientation: Here])
        .constants(constants![BLOCK_SIDE, BLOCK_CELLS, DIRECTION, ENERGY, PLACE, CONE])
        .constants(constants![OUTSIDE, LEAST_WEIGHT])
        .workgroups(uvec2((count * BLOCK_CELLS).div_ceil(THREADS), 1), THREADS)
        .in_texture()
        .params(Params { cells, blocks_across: blocks.x, reach_deg, around, view, is_view, chart: Chart::of(view) })
        .twin(veil_survey)
}

params! {
    struct Params {
        cells: UVec2,
        blocks_across: u32,
        /// How far from a cell its steep veil ends.
        reach_deg: f32,
        around: [Projection; 2],
        view: [Projection; 2],
        /// Whether the surround is the view itself.
        is_view: bool,
        chart: Chart,
    }
}

fn veil_survey(params: Params, [light, _edges, _view_edges, orientation]: [Grid<'_>; 4], output: &mut Canvas<'_>) {
    let around = params.around[output.eye];
    let view = params.view[output.eye];
    let turn_back = Quat::from_vec4(orientation.only()).conjugate();
    output.rows(|block, row| {
        let elements = row.as_chunks_mut::<4>().0;
        let first = uvec2(block % params.blocks_across, block / params.blocks_across) * BLOCK_SIDE;
        let mut directions = [Vec3::ZERO; BLOCK_CELLS as usize];
        for (index, cell) in places(first, first + BLOCK_SIDE).enumerate() {
            // A block that reaches past the last cell repeats it, without its light.
            let own = cell.min(params.cells - 1);
            let (energy, centroid) = light_in(own, params.cells, light, around);
            let direction = turn_back * around.direction(centroid);
            let in_view = if params.is_view { centroid } else { view.locate(direction) };
            let place =
                if is_in_picture(in_view) { params.chart.place(view.plane(in_view)) } else { Vec2::splat(OUTSIDE) };
            directions[index] = direction;
            elements[DIRECTION as usize + index] = direction.extend(0.0).into();
            elements[ENERGY as usize + index] = if own == cell { energy.into() } else { [0.0; 4] };
            elements[PLACE as usize + index] = [place.x, place.y, 0.0, 0.0];
        }
        elements[CONE as usize] = cone_around(directions, params.reach_deg).into();
    });
}

/// A cell's energy, and the point where its centroid lies.
fn light_in(cell: UVec2, cells: UVec2, light: Grid<'_>, around: Projection) -> (Vec4, Vec2) {
    let mut energy = Vec4::ZERO;
    let mut moment = Vec3::ZERO;
    for p in places(cell * light.size / cells, (cell + 1) * light.size / cells) {
        let point = point_of(p, light.size);
        let rgb = light.rgb(p).max(Vec3::ZERO);
        let solid_angle = around.solid_angle_sr(point, light.size);
        let weight = (luminance_of(rgb) + LEAST_WEIGHT) * (solid_angle + LEAST_WEIGHT);
        energy += rgb.extend(1.0) * solid_angle;
        moment += point.extend(1.0) * weight;
    }
    (energy, moment.xy() / moment.z)
}

/// Any axis would be right, and one near the middle keeps the cone narrow. The weight on the first direction keeps
/// opposite ones from cancelling.
fn cone_around(directions: [Vec3; BLOCK_CELLS as usize], reach_deg: f32) -> Vec4 {
    let axis = (directions.iter().sum::<Vec3>() + directions[0] / 2.0).normalize();
    let widest_deg = directions.into_iter().map(|direction| degrees_between(axis, direction)).fold(0.0, f32::max);
    axis.extend((widest_deg + reach_deg).min(180.0).to_radians().cos())
}
