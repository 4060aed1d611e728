//! Finds the edges in a row of the scene, on the CPU.

use std::f32::consts::TAU;

use entoptic_science::fast::{LANES, Lanes, at_least, lanes};

use crate::catalogue::prelude::*;
use crate::catalogue::retina::octaves::table;

/// Below this contrast between an element's neighbours, most of a picture is done with at once.
pub const FLAT_CONTRAST: f32 = 0.04;
/// An edge fades in between these contrasts, about 20 and 40 times a young eye's threshold in good light. They are taken
/// across four elements, which leaves out the finest textures and a render's noise.
pub const FAINT_CONTRAST: f32 = 0.15;
pub const CLEAR_CONTRAST: f32 = 0.3;
/// It fades out between these variances of its slope, in elements². What is softer is shading.
pub const SOFT_VARIANCE: f32 = 5.0;
pub const SOFTEST_VARIANCE: f32 = 9.0;
/// What the parabola adds to that variance, which is about that of the sharpest edge too.
pub const FITTED_VARIANCE: f32 = 0.5;
/// No mark is so wide that it reaches this far from its edge.
pub const REACH_ELEMENTS: f32 = 1.7;

/// The edge that is nearest to a place.
pub struct Edge {
    pub distance_elements: f32,
    /// From 0 to 1.
    pub clearness: f32,
    pub step_cd_m2: f32,
    pub retina_cd_m2: f32,
}

/// A pixel where the scene is not flat.
#[derive(Clone, Copy)]
struct Slope {
    x: u32,
    /// In elements.
    position: Vec2,
    /// The differences between its element's neighbours, across and down, over their mean.
    contrasts: Vec2,
}

/// A row of a picture's pixels.
pub struct Row {
    pub y: u32,
    pub width: u32,
    /// How often the picture was halved to give the elements that are searched.
    pub halvings: u32,
}

/// Lists a row's slopes first, so that they can be sampled side by side. It keeps its memory from row to row.
#[derive(Default)]
pub struct Search {
    slopes: Vec<Slope>,
}

impl Search {
    /// Calls `found` with each pixel in a row that has an edge near it.
    #[inline(always)]
    pub fn row(&mut self, luminances: Grid<'_>, pixels: Row, mut found: impl FnMut(u32, Edge)) {
        self.list_slopes(luminances, pixels);
        for batch in self.slopes.chunks(LANES) {
            let profiles = profiles_along(luminances, batch);
            for (lane, &slope) in batch.iter().enumerate() {
                if let Some(edge) = edge_on(luminances, slope, profiles.each_ref().map(|profile| profile[lane])) {
                    found(slope.x, edge);
                }
            }
        }
    }

    #[inline(always)]
    fn list_slopes(&mut self, luminances: Grid<'_>, Row { y, width, halvings }: Row) {
        let last = luminances.size - 1;
        let elements_per_pixel = ((1 << halvings) as f32).recip();
        let own_y = y >> halvings;
        let [above, own, below] =
            [own_y.saturating_sub(1), own_y, last.y.min(own_y + 1)].map(|y| luminances.row_of::<Vec2>(y));
        self.slopes.clear();
        for x in 0..width {
            let own_x = (x >> halvings) as usize;
            let ahead = vec2(own[(own_x + 1).min(last.x as usize)].x, below[own_x].x);
            let behind = vec2(own[own_x.saturating_sub(1)].x, above[own_x].x);
            let rise = ahead - behind;
            let mean = at_least((ahead + behind).element_sum() / 4.0, table::DARKEST_CD_M2);
            if rise.length_squared() >= (FLAT_CONTRAST * mean).powi(2) {
                let position = (uvec2(x, y).as_vec2() + 0.5) * elements_per_pixel;
                self.slopes.push(Slope { x, position, contrasts: rise / mean });
            }
        }
    }
}

/// The scene's luminance along each of up to [`LANES`] slopes, from two elements downhill to two uphill.
#[inline(always)]
fn profiles_along(luminances: Grid<'_>, slopes: &[Slope]) -> [Lanes; 5] {
    let slope = |lane: usize| slopes[lane.min(slopes.len() - 1)];
    let across = lanes(|lane| slope(lane).position.x);
    let down = lanes(|lane| slope(lane).position.y);
    let rise_across = lanes(|lane| slope(lane).contrasts.x);
    let rise_down = lanes(|lane| slope(lane).contrasts.y);
    let per_rise = lanes(|lane| vec2(rise_across[lane], rise_down[lane]).length_recip());
    let mut profiles = [[0.0; LANES]; 5];
    for (profile, steps) in profiles.iter_mut().zip([-2.0, -1.0, 0.0, 1.0, 2.0]) {
        *profile = luminances.smooth_scalar_lanes(
            lanes(|lane| across[lane] + steps * rise_across[lane] * per_rise[lane]),
            lanes(|lane| down[lane] + steps * rise_down[lane] * per_rise[lane]),
        );
    }
    profiles
}

#[inline(always)]
fn edge_on(luminances: Grid<'_>, Slope { position, contrasts, .. }: Slope, profile: [f32; 5]) -> Option<Edge> {
    let [lowest, lower, middle, higher, highest] = profile;
    let contrast = (highest - lowest) / highest.midpoint(lowest).max(table::DARKEST_CD_M2);
    if contrast < FAINT_CONTRAST {
        return None;
    }

    let below = (middle - lowest) / 2.0;
    let here = (higher - lower) / 2.0;
    let above = (highest - middle) / 2.0;
    let bend = 2.0 * here - below - above;
    if here <= 0.0 || bend * SOFTEST_VARIANCE <= here || (above - below).abs() >= 2.0 * bend * REACH_ELEMENTS {
        return None;
    }
    let offset = (above - below) / (2.0 * bend);
    let steepest = here + offset * (above - below) / 4.0;
    let variance = steepest / bend;

    let steepness = smoothstep(FLAT_CONTRAST, 2.0 * FLAT_CONTRAST, contrasts.length());
    let sharpness = 1.0 - smoothstep(SOFT_VARIANCE, SOFTEST_VARIANCE, variance);
    Some(Edge {
        distance_elements: offset.abs(),
        clearness: smoothstep(FAINT_CONTRAST, CLEAR_CONTRAST, contrast) * steepness * sharpness,
        step_cd_m2: steepest * (TAU * (variance - FITTED_VARIANCE).max(FITTED_VARIANCE)).sqrt(),
        retina_cd_m2: luminances.smooth::<Vec2>(position + offset * contrasts.normalize()).y.max(table::DARKEST_CD_M2),
    })
}
