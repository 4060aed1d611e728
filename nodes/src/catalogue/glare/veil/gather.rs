//! Sums the veil of every cell at each place of a coarse grid over the view.
//!
//! Each element is the light that its place gains, and the share of its own that it loses. This is
//! every place against every cell, so the inner loop calls no trigonometry.

use entoptic_science::cie::{NEAR_DEG, NEAR_FADE_DEG, Spread};

use super::survey::{CELL_ELEMENTS, DIRECTION, ENERGY, PLACE};
use crate::catalogue::glare::chart::Chart;
use crate::catalogue::prelude::*;

/// The grid has this many more places than steps: one to end the last step, and one beyond the view
/// on each side, which the cubic enlargement needs.
pub(super) const EXTRA_PLACES: u32 = 3;
/// Finer than the fade in which the veil starts, which is its sharpest feature.
const STEP_DEG: f32 = 1.7;
const FEWEST_STEPS: UVec2 = UVec2::splat(8);
/// Bounds the work in a wide perspective, whose image plane grows without limit.
const MOST_STEPS: UVec2 = uvec2(256, 160);
/// The width after which a view that does not wrap comes round: never.
const ENDLESS_RAD: f32 = 1e9;
/// Closer than this, a cell is too coarse to count as a point.
const CLOSEST_DEG: f32 = 1.5;

const DEGREES_PER_RADIAN: f32 = 1f32.to_degrees();
/// The squared angle from the squared chord c is `c·(1 + c/12 + c²/90 + c³/560 + ...)`. A larger last
/// factor makes up for the terms that are left out, so that it holds to 90°.
const ARC_SERIES: Vec3 = vec3(1.0 / 12.0, 1.0 / 90.0, 1.0 / 355.0);

/// A thread takes a `vec4f` of places in a row, so that it fetches each cell once for all of them.
const PLACES_PER_THREAD: u32 = 4;
const THREADS: u32 = 32;
/// The twin takes this many, which the compiler turns into vector instructions.
const LANES: usize = 8;
type Lanes = [f32; LANES];

pub(super) fn grid(plan: &mut Plan, cells: Value, observer: Value, view: [Projection; 2]) -> Value {
    let wanted = (view[0].extent() / STEP_DEG.to_radians()).ceil().as_uvec2();
    let size = wanted.clamp(FEWEST_STEPS, MOST_STEPS) + EXTRA_PLACES;
    let threads = size.x.div_ceil(PLACES_PER_THREAD) * size.y;
    let turn_rad = if view[0].wraps() { view[0].extent().x } else { ENDLESS_RAD };
    let edges = plan.edges(view);
    plan.per_pixel(shaders::VEIL_GATHER, size, 4)
        .reads(reads![cells: Anywhere, observer: Here, edges: Here])
        .constants(constants![DIRECTION, ENERGY, PLACE, EXTRA_PLACES, PLACES_PER_THREAD])
        .constants(constants![CLOSEST_DEG, DEGREES_PER_RADIAN, ARC_SERIES])
        .workgroups(uvec2(threads.div_ceil(THREADS), 1), THREADS)
        .params(Params { turn_rad, view, chart: Chart::of(view) })
        .twin(veil_gather)
}

params! {
    struct Params {
        /// The width on the image plane after which the view comes round.
        turn_rad: f32,
        view: [Projection; 2],
        chart: Chart,
    }
}

/// Places in a row of the grid, with an array for each coordinate.
#[derive(Default)]
struct Places {
    direction: [Lanes; 3],
    across: Lanes,
    down: Lanes,
}

impl Places {
    fn new(first: UVec2, steps: UVec2, view: Projection, chart: Chart) -> Self {
        let mut places = Self::default();
        for lane in 0..LANES {
            let point = (uvec2(first.x + lane as u32, first.y).as_vec2() - 1.0) / steps.as_vec2();
            let direction = view.direction(point);
            for axis in 0..3 {
                places.direction[axis][lane] = direction[axis];
            }
            let place = chart.place(view.plane(point));
            places.across[lane] = place.x;
            places.down[lane] = place.y;
        }
        places
    }
}

fn veil_gather(params: Params, [cells, observer, _edges]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    let view = params.view[output.eye];
    let steps = output.size - EXTRA_PLACES;
    let terms = Spread::from(observer.only::<Vec4>()).far_terms();
    output.rows(|y, row| {
        for (x, elements) in (0..).step_by(LANES).zip(row.chunks_mut(4 * LANES)) {
            let sums = sums_at(&Places::new(uvec2(x, y), steps, view, params.chart), cells, terms, params.turn_rad);
            for (lane, element) in elements.chunks_exact_mut(4).enumerate() {
                element.copy_from_slice(&sums.map(|channel| channel[lane]));
            }
        }
    });
}

/// Each channel's sum over the cells.
fn sums_at(places: &Places, cells: Grid<'_>, terms: [f32; 5], turn_rad: f32) -> [Lanes; 4] {
    let [x, y, z] = places.direction;
    let elements = cells.floats.as_chunks::<4>().0;
    let mut sums = [[0.0; LANES]; 4];
    for cell in elements.as_chunks::<CELL_ELEMENTS>().0 {
        let direction = cell[DIRECTION as usize];
        let place = cell[PLACE as usize];
        let mut weights = [0.0; LANES];
        for lane in 0..LANES {
            let cosine = x[lane] * direction[0] + y[lane] * direction[1] + z[lane] * direction[2];
            let across = places.across[lane] - place[0];
            let down = places.down[lane] - place[1];
            weights[lane] = far_spread_per_sr(cosine, terms) * far_share(across, down, turn_rad);
        }
        for (sum, energy) in sums.iter_mut().zip(cell[ENERGY as usize]) {
            for lane in 0..LANES {
                sum[lane] += weights[lane] * energy;
            }
        }
    }
    sums
}

/// k(θ), from cos θ and [`Spread::far_terms`].
#[inline(always)]
fn far_spread_per_sr(cosine: f32, terms: [f32; 5]) -> f32 {
    let chord2 = 2.0 - 2.0 * cosine;
    let radians2 = chord2 * (1.0 + chord2 * (ARC_SERIES.x + chord2 * (ARC_SERIES.y + chord2 * ARC_SERIES.z)));
    let degrees2 = (radians2 * (DEGREES_PER_RADIAN * DEGREES_PER_RADIAN)).max(CLOSEST_DEG * CLOSEST_DEG);
    let inverse = degrees2.sqrt().recip();
    let falling = ((terms[0] * inverse + terms[1]) * inverse + terms[2]) * inverse;
    (falling + terms[3] + terms[4] * degrees2) * cosine.max(0.0)
}

/// What the convolution leaves to the veil, at an offset on the chart.
#[inline(always)]
fn far_share(across: f32, down: f32, turn_rad: f32) -> f32 {
    let shortest = across.abs().min((turn_rad - across.abs()).abs());
    let apart = (shortest * shortest + down * down).sqrt();
    smoothstep(NEAR_FADE_DEG.to_radians(), NEAR_DEG.to_radians(), apart)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_follow_the_spread_function_out_to_the_side() {
        let spread = Spread::new(70.0, 0.5);
        for angle_deg in [3.0, 10.0, 30.0, 60.0, 89.0f32] {
            let found = far_spread_per_sr(angle_deg.to_radians().cos(), spread.far_terms());
            assert!((found / spread.per_sr(angle_deg) - 1.0).abs() < 5e-3, "{angle_deg}°");
        }
    }
}
