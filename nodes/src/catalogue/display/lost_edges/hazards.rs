//! Draws a line on each edge of the geometry that has too little contrast to be made out.
//!
//! The luminance is read along a short profile across the edge, each point of which is a mean along it. The step is the
//! range of that profile, which a narrow nosing raises as much as two different floors do. Two things are taken out first,
//! since either would hide a hazard: the slope that goes on beyond both ends, which is shading, and the range that a
//! render's noise gives by itself.

use entoptic_science::fast::{LANES, lanes};
use entoptic_science::marks::{self, HARD_OVER_LOST};

use super::{LEVEL_FADE, past};
use crate::catalogue::prelude::*;
use crate::catalogue::retina::octaves::{halved, table};

/// The profile has so many points on each side of the edge, half an element of the depth apart.
const PROFILE_POINTS: i32 = 6;
/// Noise alone gives a profile a range of up to so many times its roughness.
const RANGE_OF_NOISE: f32 = 2.6;
/// It gives no more than this share of the darker side. What is rougher than that is detail.
const MOST_NOISE: f32 = 0.5;
/// The mark fades in between these values of the edges in depth.
const FAINTEST_EDGE: f32 = 0.2;
const FULL_EDGE: f32 = 0.5;
/// The direction of an edge is taken over so many elements on each side.
const RUN_ELEMENTS: f32 = 3.0;
/// The mark also fades in as that direction grows clear, so a speck of geometry gets none.
const LEAST_RUN: f32 = 0.08;
const FULL_RUN: f32 = 0.16;

pub(super) struct Hazards {
    pub geometry: Value,
    pub visibility: Value,
    pub field: Value,
    /// The scene's and the retina's, at the picture's size.
    pub luminances: Value,
    pub sensitivity: Value,
    pub level: Live,
    pub pixels_per_depth_element: f32,
}

impl Hazards {
    pub fn drawn_on(self, plan: &mut Plan, colour: Value) -> Value {
        let Self { geometry, visibility, field, luminances, sensitivity, level, pixels_per_depth_element } = self;
        // The coarsest level that still resolves the depth's elements has the least noise.
        let halvings = (pixels_per_depth_element as u32).ilog2();
        let luminances = (0..halvings).fold(luminances, |finer, _| halved(plan, finer));
        let lines = (0..=halvings).fold(geometry, |finer, _| halved(plan, finer));
        let steps = plan
            .per_pixel(shaders::HAZARD_STEPS, colour.size, 2)
            .reads(reads![geometry: Here, lines: Anywhere, luminances: Anywhere, sensitivity: Anywhere])
            .constants(constants![PROFILE_POINTS, RANGE_OF_NOISE, FAINTEST_EDGE, FULL_EDGE])
            .constants(constants![RUN_ELEMENTS, LEAST_RUN, FULL_RUN, MOST_NOISE])
            .constants(constants![table::DARKEST_CD_M2, table::ROWS_PER_DECADE])
            .params(Scales { pixels_per_element: (halvings as f32).exp2(), pixels_per_depth_element })
            .twin(hazard_steps);
        plan.per_pixel(shaders::HAZARDS, colour.size, 3)
            .reads(reads![colour: Here, steps: Here, visibility: Here, field: Here])
            .constants(constants![LEVEL_FADE, HARD_OVER_LOST, marks::HAZARD_COLOUR])
            .params(Params { level })
            .twin(hazards)
    }
}

params! {
    struct Params {
        level: Live,
    }
}

fn hazards(Params { level }: Params, [colour, steps, visibility, field]: [Grid<'_>; 4], output: &mut Canvas<'_>) {
    output.fill(|p| {
        let [presence, of_step] = steps.at::<Vec2>(p).to_array();
        let own = field.scalar(p) * visibility.scalar(p).min(of_step);
        let opacity = presence * (1.0 - past(HARD_OVER_LOST * level.get(), own));
        colour.rgb(p).lerp(marks::HAZARD_COLOUR, opacity * opacity)
    });
}

params! {
    struct Scales {
        pixels_per_element: f32,
        pixels_per_depth_element: f32,
    }
}

/// Gives how surely a pixel lies on an edge of the geometry, and the visibility of the step there.
fn hazard_steps(params: Scales, [geometry, lines, luminances, sensitivity]: [Grid<'_>; 4], output: &mut Canvas<'_>) {
    output.fill(
        #[inline(always)]
        |p| {
            let presence = smoothstep(FAINTEST_EDGE, FULL_EDGE, geometry.scalar(p));
            if presence == 0.0 {
                return Vec2::ZERO;
            }
            let position = (p.as_vec2() + 0.5) / params.pixels_per_element;
            let depth_element = params.pixels_per_depth_element / params.pixels_per_element;
            let doubled = doubled_run(lines, position / 2.0, RUN_ELEMENTS * depth_element / 2.0);
            let step_cd_m2 = step_cd_m2(luminances, position, at_half_the_angle(doubled) * depth_element);

            let retina_cd_m2 = luminances.smooth::<Vec2>(position).y.max(table::DARKEST_CD_M2);
            let gain: f32 = sensitivity.smooth(vec2(0.5, table::row_of(retina_cd_m2)));
            vec2(presence * smoothstep(LEAST_RUN, FULL_RUN, doubled.length()), gain * step_cd_m2 / retina_cd_m2)
        },
    );
}

/// How much more of an edge goes on to both sides in one direction than across it. An edge has no front and no back, so
/// this vector has twice its angle.
fn doubled_run(lines: Grid<'_>, position: Vec2, reach: f32) -> Vec2 {
    let towards = |direction: Vec2| {
        let offset = reach * direction.normalize();
        lines.smooth::<f32>(position + offset).min(lines.smooth(position - offset))
    };
    vec2(towards(Vec2::X) - towards(Vec2::Y), towards(vec2(1.0, 1.0)) - towards(vec2(1.0, -1.0)))
}

fn at_half_the_angle(doubled: Vec2) -> Vec2 {
    let size = doubled.length().max(LEAST_RUN);
    let half = if doubled.x >= 0.0 { vec2(size + doubled.x, doubled.y) } else { vec2(doubled.y, size - doubled.x) };
    half.normalize()
}

/// `along` is one element of the depth long.
#[inline(always)]
fn step_cd_m2(luminances: Grid<'_>, position: Vec2, along: Vec2) -> f32 {
    let before = along_edge(luminances, position, along, -2 * PROFILE_POINTS);
    let after = along_edge(luminances, position, along, 0);
    let at = |point: i32| if point < 0 { before[(point + 2 * PROFILE_POINTS) as usize] } else { after[point as usize] };
    let rise_before = at(-PROFILE_POINTS).x - at(-2 * PROFILE_POINTS).x;
    let rise_after = at(2 * PROFILE_POINTS).x - at(PROFILE_POINTS).x;
    // The lesser of the two, or none if they disagree, since another edge may lie on one side.
    let shading = rise_before.clamp(rise_after.min(0.0), rise_after.max(0.0)) / PROFILE_POINTS as f32;

    let mut least = f32::MAX;
    let mut most = f32::MIN;
    for point in -PROFILE_POINTS..=PROFILE_POINTS {
        let level_cd_m2 = at(point).x - shading * point as f32;
        least = least.min(level_cd_m2);
        most = most.max(level_cd_m2);
    }
    // Noise lies on both sides, and differs from one element to the next in both directions. A thing's own lines do not.
    let roughness_at = |point: i32| (at(point - 1) - at(point + 1)).yzw().abs().element_sum() / 3.0;
    let roughness_beside =
        |side: i32| (PROFILE_POINTS..2 * PROFILE_POINTS).map(|point| roughness_at(side * point)).sum::<f32>();
    let roughness_cd_m2 = roughness_beside(-1).min(roughness_beside(1)) / PROFILE_POINTS as f32;
    let noise_cd_m2 = (RANGE_OF_NOISE * roughness_cd_m2).min(MOST_NOISE * least.max(0.0));
    (most - least - noise_cd_m2).max(0.0)
}

/// For the profile's points from `first` on: the mean of five samples along the edge, and their three second differences.
#[inline(always)]
fn along_edge(luminances: Grid<'_>, position: Vec2, along: Vec2, first: i32) -> [Vec4; LANES] {
    const { assert!(2 * PROFILE_POINTS < LANES as i32) };
    let mut samples = [[0.0; LANES]; 5];
    for (own, steps) in samples.iter_mut().zip([-2.0, -1.0, 0.0, 1.0, 2.0]) {
        let place = |lane: usize| position + 0.5 * (first + lane as i32) as f32 * along.perp() + steps * along;
        *own = luminances.smooth_scalar_lanes(lanes(|lane| place(lane).x), lanes(|lane| place(lane).y));
    }
    let mut points = [Vec4::ZERO; LANES];
    for (lane, point) in points.iter_mut().enumerate() {
        let [a, b, c, d, e] =
            [samples[0][lane], samples[1][lane], samples[2][lane], samples[3][lane], samples[4][lane]];
        let bends = vec3(a, b, c) - 2.0 * vec3(b, c, d) + vec3(c, d, e);
        *point = Vec4::from(((a + b + c + d + e) / 5.0, bends));
    }
    points
}
