//! Finds the lit disc on black that a fisheye lens leaves in its frame, and a picture that is pasted on black.

use std::f32::consts::TAU;

use glam::{UVec2, Vec2, uvec2, vec2};

use crate::Picture;

const SPOKES: usize = 96;
/// Radii are in halves of the frame's shorter side. A disc smaller than the least is a lamp in the dark.
const LEAST_RADIUS: f32 = 0.6;
const GREATEST_RADIUS: f32 = 1.1;
const RADIUS_STEP: f32 = 0.01;
/// A rim is blurred over about this much of the radius.
const RIM_WIDTH: f32 = 0.04;
/// So many rim widths lead from a square's side to its corner.
const CORNER_CIRCLES: u8 = 10;
/// What lies outside a lens's disc is noise and flare, at most this share of the light just inside.
const DARK_SHARE: f64 = 0.02;
/// The share of a circle that has to be lit, or dark, to count as that. The rest is a shadow, or a caption.
const MOST: f32 = 0.9;
/// How far a pasted picture may be from square, from the middle or from filling its frame, as a share of its side.
const PASTED_TOLERANCE: f32 = 0.03;
/// A disc covers π/4 of its square.
const LEAST_LIT_SHARE: f32 = 0.75;
const SAMPLES_ACROSS: u32 = 32;

#[derive(Clone, Copy, Debug)]
pub struct Disc {
    /// In halves of the frame's shorter side.
    pub radius: f32,
    pub is_centred: bool,
}

pub fn find(picture: &Picture) -> Option<Disc> {
    let pasted = pasted(picture);
    let around_middle = || radius(picture).map(|radius| Disc { radius, is_centred: true });
    pasted.filter(|disc| !disc.is_centred).or_else(around_middle).or(pasted)
}

/// Whether a wide picture has a disc in each half, as a 360° camera leaves them before stitching. Points in the corners of
/// each half are compared with points of the same row in its disc. In a panorama both lie near a pole, and are much alike.
pub fn has_halves_with_discs(picture: &Picture) -> bool {
    const LEAST_ASPECT: f32 = 1.7;
    const ROWS: u8 = 16;
    /// In halves of a half's sides, from its middle.
    const HEIGHTS: [f32; 2] = [0.68, 0.82];
    const ACROSS_IN_DISC: f32 = 0.3;
    const ACROSS_IN_CORNER: f32 = 0.93;
    /// Noise and flare leave a corner darker than this, in at least that share of the rows.
    const MOST_LIGHT: f64 = 0.3;
    const LEAST_SHARE: f32 = 0.7;

    let size = UVec2::from(picture.size).as_vec2();
    let mut are_dark = Vec::new();
    for middle in [0.25, 0.75] {
        for corner in [vec2(-1.0, -1.0), vec2(1.0, -1.0), vec2(-1.0, 1.0), vec2(1.0, 1.0)] {
            for row in 0..ROWS {
                let height = entoptic_science::mix(HEIGHTS[0], HEIGHTS[1], f32::from(row) / f32::from(ROWS));
                let point = |across: f32| vec2(middle, 0.5) + vec2(across / 4.0, height / 2.0) * corner;
                let light = |across: f32| picture.luminance_cd_m2((point(across) * size).as_uvec2());
                are_dark.push(light(ACROSS_IN_CORNER) < MOST_LIGHT * light(ACROSS_IN_DISC));
            }
        }
    }
    let dark_share = are_dark.iter().filter(|&&is_dark| is_dark).count() as f32 / are_dark.len() as f32;
    size.x >= LEAST_ASPECT * size.y && dark_share >= LEAST_SHARE
}

/// The radius of a fisheye's disc, if the frame is blank around it.
pub fn radius_within_blank(picture: &Picture) -> Option<f32> {
    // At night the rim may be as black as the corners, and then no disc is found.
    let is_black = |step: u8| circle(picture, 1.0 + f32::from(step) * RIM_WIDTH).last().is_none_or(|&most| most == 0.0);
    let has_black_corners = || (1..=CORNER_CIRCLES).all(is_black);
    radius(picture).or_else(|| has_black_corners().then_some(1.0))
}

/// A disc or a square with nothing but pure black around it.
fn pasted(picture: &Picture) -> Option<Disc> {
    let [width, height] = picture.size;
    let is_lit = |p: UVec2| picture.luminance_cd_m2(p) > 0.0;
    let is_column_lit = |&x: &u32| (0..height).any(|y| is_lit(uvec2(x, y)));
    let is_row_lit = |&y: &u32| (0..width).any(|x| is_lit(uvec2(x, y)));
    let first = uvec2((0..width).find(is_column_lit)?, (0..height).find(is_row_lit)?).as_vec2();
    let end = uvec2((0..width).rfind(is_column_lit)?, (0..height).rfind(is_row_lit)?).as_vec2() + 1.0;

    let sides = end - first;
    let slack = PASTED_TOLERANCE * sides.x;
    let frame = UVec2::from(picture.size).as_vec2();
    let radius = sides.x / frame.min_element();
    let has_border = (frame - sides).max_element() > slack;
    let sample =
        |index: u32| (uvec2(index % SAMPLES_ACROSS, index / SAMPLES_ACROSS).as_vec2() + 0.5) / SAMPLES_ACROSS as f32;
    let samples = SAMPLES_ACROSS * SAMPLES_ACROSS;
    let lit = (0..samples).filter(|&index| is_lit((first + sample(index) * sides).as_uvec2())).count();
    let is_filled = lit as f32 >= LEAST_LIT_SHARE * samples as f32;
    let is_centred = (first + end).distance(frame) / 2.0 <= slack;
    (has_border && is_filled && radius >= LEAST_RADIUS && (sides.x - sides.y).abs() <= slack)
        .then_some(Disc { radius, is_centred })
}

/// The luminances around a circle about the picture's middle, in rising order, as far as it lies in the frame.
fn circle(picture: &Picture, radius: f32) -> Vec<f64> {
    let size = UVec2::from(picture.size).as_vec2();
    let place = |spoke: usize| {
        (size + Vec2::from_angle(TAU * (spoke as f32 + 0.5) / SPOKES as f32) * radius * size.min_element()) / 2.0
    };
    let inside = (0..SPOKES).map(place).filter(|place| place.cmpge(Vec2::ZERO).all() && place.cmplt(size).all());
    let mut luminances: Vec<f64> = inside.map(|place| picture.luminance_cd_m2(place.as_uvec2())).collect();
    luminances.sort_by(f64::total_cmp);
    luminances
}

fn quantile(sorted: &[f64], share: f32) -> f64 {
    sorted.get((share * sorted.len() as f32) as usize).copied().unwrap_or_default()
}

/// The radius of a disc about the middle.
fn radius(picture: &Picture) -> Option<f32> {
    let circles = ((2f32.sqrt() - LEAST_RADIUS) / RADIUS_STEP) as usize;
    let radius_of = |index: usize| LEAST_RADIUS + index as f32 * RADIUS_STEP;
    let circles: Vec<Vec<f64>> = (0..circles).map(|index| circle(picture, radius_of(index))).collect();
    let rim = (RIM_WIDTH / RADIUS_STEP).round() as usize;
    let is_rim = |&index: &usize| {
        let lit = quantile(&circles[index], 1.0 - MOST);
        let dark = DARK_SHARE * quantile(&circles[index], 0.5);
        let outside = circles[index + rim..].iter().map(|circle| quantile(circle, MOST)).fold(0.0, f64::max);
        outside < dark.min(lit)
    };
    (0..).take_while(|&index| radius_of(index) <= GREATEST_RADIUS).filter(is_rim).last().map(radius_of)
}
