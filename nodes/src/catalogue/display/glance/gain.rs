//! What one octave of the drawn picture is multiplied by.

use entoptic_science::fast::{LANES, at_least, at_most, lanes};

use super::thresholds::{self, Thresholds};
use crate::catalogue::prelude::*;
use crate::catalogue::retina::octaves::table;

/// An octave answers most to a square that is so many of its level's pixels wide.
pub const SIZE_PIXELS: f32 = 2.5;
/// Octaves for larger squares are shading. They fade out from half of this size.
pub const LARGEST_ARCMIN: f32 = 400.0;
/// The gain fades along a bell of this width in the contrast above the threshold, so that lamps get no rings.
const STRONG_CONTRAST: f32 = 0.106;
/// With more than 3.2, a contrast could come out weaker as it grows towards a strong one.
const MOST_GAIN: f32 = 3.0;
/// Keeps an even field from dividing by zero.
const LEAST_ENERGY: f32 = 1e-10;
/// Stands for a pixel that shows nothing, as outside a hemisphere's disc.
const LEAST_SOLID_ANGLE_SR: f32 = 1e-12;

pub(super) struct Octave {
    pub energy: Value,
    /// The levels without this octave.
    pub coarse: Value,
    /// Of the picture, in the pixels of the level that has it. The last row and column may reach beyond that.
    pub picture_pixels: Vec2,
}

impl Octave {
    /// Gives what [`change`] needs: the drawn level without this octave, the octave's gain less 1, and the change that
    /// the coarser octaves make. `coarser` is the same of the next octave.
    pub fn gains(self, plan: &mut Plan, coarser: Value, thresholds: Thresholds, view: [Projection; 2]) -> Value {
        let Self { energy, coarse, picture_pixels } = self;
        let Thresholds { observer, viewer } = thresholds;
        let edges = plan.edges(view);
        plan.per_pixel(shaders::GLANCE_GAIN, coarse.size, 4)
            .reads(reads![
                energy: Anywhere, coarse: Here, coarser: Anywhere, observer: Anywhere, viewer: Anywhere, edges: Here
            ])
            .constants(constants![SIZE_PIXELS, LARGEST_ARCMIN, STRONG_CONTRAST, MOST_GAIN])
            .constants(constants![LEAST_ENERGY, LEAST_SOLID_ANGLE_SR, table::DARKEST_CD_M2, table::ROWS_PER_DECADE])
            .constants(constants![thresholds::SMALLEST_ARCMIN, thresholds::COLUMNS_PER_DECADE])
            .constants(constants![thresholds::DISPLAY_CD_M2])
            .params(Params { picture_pixels, view })
            .twin(glance_gain)
    }
}

/// What an octave and all coarser ones add to the drawn level of a pixel.
#[inline(always)]
pub(super) fn change(gains: Vec4, drawn_level: f32) -> f32 {
    gains.z + gains.y * (drawn_level - gains.x)
}

params! {
    struct Params {
        picture_pixels: Vec2,
        view: [Projection; 2],
    }
}

fn glance_gain(
    params: Params,
    [energy, coarse, coarser, observer, viewer, _edges]: [Grid<'_>; 6],
    output: &mut Canvas<'_>,
) {
    let view = params.view[output.eye];
    let pixel_area = (view.extent() / params.picture_pixels).element_product();
    let last_x = output.size.x - 1;
    output.rows_with_expanded(
        coarser,
        Vec2::splat(0.5),
        #[inline(always)]
        |y, coarser: &[Vec4], row| {
            for (first_x, elements) in (0..).step_by(LANES).zip(row.chunks_mut(4 * LANES)) {
                let place = |lane: usize| uvec2(last_x.min(first_x + lane as u32), y);
                let levels: [Vec2; LANES] = std::array::from_fn(|lane| coarse.at(place(lane)));
                let energies: [Vec2; LANES] = std::array::from_fn(|lane| pooled(energy, place(lane)));
                let density =
                    lanes(|lane| view.solid_angle_density((2.0 * place(lane).as_vec2() + 1.0) / params.picture_pixels));
                let pixel_sr = lanes(|lane| at_least(density[lane] * pixel_area, LEAST_SOLID_ANGLE_SR));
                let arcmin = lanes(|lane| SIZE_PIXELS * 60.0 * pixel_sr[lane].sqrt().to_degrees());

                let column = lanes(|lane| thresholds::column_of(arcmin[lane]));
                let of_observer =
                    observer.smooth_scalar_lanes(column, lanes(|lane| thresholds::row_of(levels[lane].x)));
                let on_display = lanes(|lane| thresholds::row_of(levels[lane].y + thresholds::DISPLAY_CD_M2.ln()));
                let of_viewer = viewer.smooth_scalar_lanes(column, on_display);
                let added = lanes(|lane| added_gain(energies[lane], of_observer[lane], of_viewer[lane], arcmin[lane]));
                for (lane, element) in elements.chunks_exact_mut(4).enumerate() {
                    let drawn_level = levels[lane].y;
                    let so_far = change(coarser[first_x as usize + lane], drawn_level);
                    vec4(drawn_level, added[lane], so_far, 0.0).write_to_slice(element);
                }
            }
        },
    );
}

/// A binomial over three by three elements, which is about a period.
#[inline(always)]
fn pooled(energy: Grid<'_>, p: UVec2) -> Vec2 {
    let before = p.saturating_sub(UVec2::ONE);
    let after = (p + 1).min(energy.size - 1);
    let row = |y: u32| {
        let [left, own, right] = [before.x, p.x, after.x].map(|x| energy.at::<Vec2>(uvec2(x, y)));
        left + 2.0 * own + right
    };
    (row(before.y) + 2.0 * row(p.y) + row(after.y)) / 16.0
}

#[inline(always)]
fn added_gain(energies: Vec2, of_observer: f32, of_viewer: f32, arcmin: f32) -> f32 {
    let seen = at_least(energies.x, LEAST_ENERGY).sqrt();
    let drawn = at_least(energies.y, LEAST_ENERGY).sqrt();
    let excess = at_least(seen - of_observer, 0.0);
    let wanted = excess + of_viewer * at_most(seen / of_observer, 1.0);
    let faintness = bell(excess / STRONG_CONTRAST);
    let detail = 1.0 - smoothstep(LARGEST_ARCMIN / 2.0, LARGEST_ARCMIN, arcmin);
    faintness * detail * (at_most(wanted / drawn, MOST_GAIN) - 1.0)
}
