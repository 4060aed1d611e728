//! Sums the surround into cells, each of which then counts as one point of light.

use glam::Quat;

use crate::catalogue::glare::chart::Chart;
use crate::catalogue::prelude::*;

/// A cell is a row of three elements. The first is the direction of its light's centroid.
pub const DIRECTION: u32 = 0;
/// Its light times solid angle, and its solid angle.
pub const ENERGY: u32 = 1;
/// Where the centroid lies on the view's chart.
pub(super) const PLACE: u32 = 2;
pub(super) const CELL_ELEMENTS: usize = 3;

/// About the angle at which the veil starts, so that what a cell veils lies outside it.
const CELL_DEG: f32 = 2.5;
/// Keeps a narrow view from shrinking to a few cells.
const FEWEST_CELLS: u32 = 16;
/// The place of a cell outside the view: too far off for any near share.
const OUTSIDE: f32 = 1e3;
/// Added to luminance and solid angle, so that a black or empty cell has a centroid too.
const LEAST_WEIGHT: f32 = 1e-12;
/// Each takes one cell.
const THREADS: u32 = 64;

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
    let count = cells.element_product();

    let orientation = if is_view { plan.list(&[Quat::IDENTITY.into()]) } else { plan.feed(Feed::Orientation) };
    let edges = plan.edges(around);
    let view_edges = plan.edges(view);
    plan.per_pixel(shaders::VEIL_SURVEY, uvec2(CELL_ELEMENTS as u32, count), 4)
        .reads(reads![light: Anywhere, edges: Here, view_edges: Here, orientation: Here])
        .constants(constants![DIRECTION, ENERGY, PLACE, OUTSIDE, LEAST_WEIGHT])
        .workgroups(uvec2(count.div_ceil(THREADS), 1), THREADS)
        .params(Params { cells, around, view, is_view, chart: Chart::of(view) })
        .twin(veil_survey)
}

params! {
    struct Params {
        cells: UVec2,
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
    output.rows(|index, row| {
        let cell = uvec2(index % params.cells.x, index / params.cells.x);
        let first = cell * light.size / params.cells;
        let end = (cell + 1) * light.size / params.cells;
        let mut energy = Vec4::ZERO;
        let mut moment = Vec3::ZERO;
        for y in first.y..end.y {
            for x in first.x..end.x {
                let point = point_of(uvec2(x, y), light.size);
                let rgb = light.rgb(uvec2(x, y)).max(Vec3::ZERO);
                let solid_angle = around.solid_angle_sr(point, light.size);
                let weight = (luminance_of(rgb) + LEAST_WEIGHT) * (solid_angle + LEAST_WEIGHT);
                energy += rgb.extend(1.0) * solid_angle;
                moment += point.extend(1.0) * weight;
            }
        }

        let centroid = moment.xy() / moment.z;
        let direction = turn_back * around.direction(centroid);
        let in_view = if params.is_view { centroid } else { view.locate(direction) };
        let place = if is_in_picture(in_view) { params.chart.place(view.plane(in_view)) } else { Vec2::splat(OUTSIDE) };
        let elements = row.as_chunks_mut::<4>().0;
        elements[DIRECTION as usize] = direction.extend(0.0).into();
        elements[ENERGY as usize] = energy.into();
        elements[PLACE as usize] = [place.x, place.y, 0.0, 0.0];
    });
}
