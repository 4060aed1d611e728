//! One octave's squared visibility, for each square of two by two pixels of its level.

use entoptic_science::fast::{LANES, Lanes, at_least, lanes};
use glam::Vec2Swizzles as _;

use super::{PERIOD_PIXELS, halved, table};
use crate::catalogue::prelude::*;
use crate::helpers::directions::Directions;

/// The share of a grating's contrast that lies between two levels, at the octave's own period. It is set so that their sum
/// over the octaves is that of differences of Gaussians, for which the sensitivity's gain was fitted.
const PASSED_SHARE: f32 = 0.67;
/// Keeps its square finite, whatever is wired in as the retina.
const MOST_CONTRAST: f32 = 1e4;
/// Where a pattern has no slope, this much of its energy is taken to run in every direction.
const EVEN_SHARE: f32 = 0.01;
/// Keeps an even field from dividing by zero.
const LEAST_ENERGY: f32 = 1e-12;
/// The step on the image plane over which the projection's stretch is measured.
const STEP_RAD: f32 = 0.002;
/// Bounds that stretch where a picture shows nothing, as outside a hemisphere's disc.
const LEAST_AREA2: f32 = 1e-6;

#[derive(Clone, Copy)]
pub(super) struct Level {
    /// The scene's and the retina's.
    pub luminances: Value,
    /// Of the picture, in this level's pixels. The last row and column may reach beyond it.
    pub size: Vec2,
}

pub(super) fn energy(plan: &mut Plan, level: Level, sensitivity: Value, view: [Projection; 2]) -> Value {
    let fine = level.luminances;
    let coarse = halved(plan, fine);
    let edges = plan.edges(view);
    plan.per_pixel(shaders::OCTAVE_CONTRAST, coarse.size, 1)
        .reads(reads![fine: Anywhere, coarse: Anywhere, sensitivity: Anywhere, edges: Here])
        .constants(constants![
            PERIOD_PIXELS,
            PASSED_SHARE,
            MOST_CONTRAST,
            EVEN_SHARE,
            LEAST_ENERGY,
            STEP_RAD,
            LEAST_AREA2
        ])
        .constants(constants![table::DARKEST_CD_M2, table::ROWS_PER_DECADE])
        .constants(constants![table::COARSEST_CYCLES_PER_DEG, table::COLUMNS_PER_DECADE])
        .params(Params { picture_pixels: level.size, view })
        .twin(octave_contrast)
}

params! {
    struct Params {
        picture_pixels: Vec2,
        view: [Projection; 2],
    }
}

fn octave_contrast(params: Params, [fine, coarse, sensitivity, _edges]: [Grid<'_>; 4], output: &mut Canvas<'_>) {
    let view = params.view[output.eye];
    let last_x = output.size.x - 1;
    output.rows(
        #[inline(always)]
        |y, row| {
            for (first_x, elements) in (0..).step_by(LANES).zip(row.chunks_mut(LANES)) {
                let place = |lane: usize| uvec2(last_x.min(first_x + lane as u32), y);
                let mut patterns = Patterns::default();
                for lane in 0..LANES {
                    patterns.set(lane, contrasts(fine, coarse, place(lane)));
                }
                let points = std::array::from_fn(|lane| (2.0 * place(lane).as_vec2() + 1.0) / params.picture_pixels);
                let frequencies = patterns.cycles_per_deg(view, params.picture_pixels, points);
                let backgrounds_cd_m2 = lanes(|lane| coarse.at::<Vec2>(place(lane)).max_element());
                let gains = sensitivity.smooth_scalar_lanes(
                    lanes(|lane| table::column_of(frequencies[lane])),
                    lanes(|lane| table::row_of(at_least(backgrounds_cd_m2[lane], table::DARKEST_CD_M2))),
                );
                let squared = lanes(|lane| patterns.energy[lane] * gains[lane] * gains[lane]);
                elements.copy_from_slice(&squared[..elements.len()]);
            }
        },
    );
}

/// Of the four pixels under `p`, in reading order.
#[inline(always)]
fn contrasts(fine: Grid<'_>, coarse: Grid<'_>, p: UVec2) -> Vec4 {
    let before = p.saturating_sub(UVec2::ONE);
    let after = (p + 1).min(coarse.size - 1);
    // The coarse level under the left and the right pixel.
    let row = |y: u32| {
        let [left, own, right] = [before.x, p.x, after.x].map(|x| coarse.at::<Vec2>(uvec2(x, y)));
        own.xyxy().lerp(Vec4::from((left, right)), 0.25)
    };
    let middle = row(p.y);
    let upper = middle.lerp(row(before.y), 0.25);
    let lower = middle.lerp(row(after.y), 0.25);

    let first = 2 * p;
    let last = (first + 1).min(fine.size - 1);
    let scene = Vec4::from([first, uvec2(last.x, first.y), uvec2(first.x, last.y), last].map(|at| fine.scalar(at)));
    let coarse_scene = Vec4::from((upper.xz(), lower.xz()));
    let background = Vec4::from((upper.yw(), lower.yw())).max(coarse_scene).max(Vec4::splat(table::DARKEST_CD_M2));
    let band = scene - coarse_scene;
    (band / (PASSED_SHARE * background)).clamp(Vec4::splat(-MOST_CONTRAST), Vec4::splat(MOST_CONTRAST))
}

/// What some squares of four pixels show.
#[derive(Default)]
struct Patterns {
    /// Twice the mean square, which for a grating is its contrast squared.
    energy: Lanes,
    slope_across: Lanes,
    slope_down: Lanes,
}

impl Patterns {
    #[inline(always)]
    fn set(&mut self, lane: usize, contrasts: Vec4) {
        self.energy[lane] = contrasts.length_squared() / 2.0;
        self.slope_across[lane] = contrasts.dot(vec4(-0.5, 0.5, -0.5, 0.5));
        self.slope_down[lane] = contrasts.dot(vec4(-0.5, -0.5, 0.5, 0.5));
    }

    /// Of patterns with the octave's period in pixels, which run along their slopes and a little in every direction.
    #[inline(always)]
    fn cycles_per_deg(&self, view: Projection, picture_pixels: Vec2, points: [Vec2; LANES]) -> Lanes {
        let step = STEP_RAD / view.extent();
        let here = Directions::new(view, points);
        let right = Directions::new(view, points.map(|point| point + step * Vec2::X));
        let below = Directions::new(view, points.map(|point| point + step * Vec2::Y));
        let pixels_per_rad = picture_pixels / view.extent();
        lanes(
            #[inline(always)]
            |lane| {
                let across = (right.at(lane) - here.at(lane)) / STEP_RAD;
                let down = (below.at(lane) - here.at(lane)) / STEP_RAD;
                let area2 = at_least(across.cross(down).length_squared(), LEAST_AREA2);

                // What a slope of 1 along each axis of the pixels comes to on the sphere, turned by a right angle, times the area.
                let of_x = down * pixels_per_rad.x;
                let of_y = -across * pixels_per_rad.y;
                let slope = vec2(self.slope_across[lane], self.slope_down[lane]);
                let even = EVEN_SHARE * self.energy[lane] + LEAST_ENERGY;
                let turned = (slope.x * of_x + slope.y * of_y).length_squared()
                    + even * (of_x.length_squared() + of_y.length_squared());
                let pixels_per_rad2 = turned / (slope.length_squared() + 2.0 * even) / area2;
                at_least(pixels_per_rad2.sqrt().to_radians() / PERIOD_PIXELS, table::COARSEST_CYCLES_PER_DEG)
            },
        )
    }
}
