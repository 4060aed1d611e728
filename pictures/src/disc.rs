//! Finds the lit disc on black that a fisheye lens leaves in its frame, and a picture that is pasted on black.

use std::f32::consts::TAU;

use glam::{UVec2, Vec2, uvec2};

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

/// A rectangle of a picture, in pixels.
#[derive(Clone, Copy)]
struct Frame {
    corner: Vec2,
    size: Vec2,
}

impl Frame {
    fn whole(picture: &Picture) -> Self {
        Self { corner: Vec2::ZERO, size: UVec2::from(picture.size).as_vec2() }
    }
}

/// Whether a wide picture has a disc in its left or its right half, as a 360° camera leaves them before stitching.
pub fn has_halves_with_discs(picture: &Picture) -> bool {
    const LEAST_ASPECT: f32 = 1.7;
    let size = Frame::whole(picture).size;
    let half = size * Vec2::new(0.5, 1.0);
    let has_disc = |corner: Vec2| radius(picture, Frame { corner, size: half }).is_some();
    size.x >= LEAST_ASPECT * size.y && (has_disc(Vec2::ZERO) || has_disc(Vec2::X * half.x))
}

pub fn find(picture: &Picture) -> Option<Disc> {
    let pasted = pasted(picture);
    let around_middle = || radius(picture, Frame::whole(picture)).map(|radius| Disc { radius, is_centred: true });
    pasted.filter(|disc| !disc.is_centred).or_else(around_middle).or(pasted)
}

/// The radius of a fisheye's disc, if the frame is blank around it.
pub fn radius_within_blank(picture: &Picture) -> Option<f32> {
    // At night the rim may be as black as the corners, and then no disc is found.
    let is_black = |step: u8| {
        circle(picture, Frame::whole(picture), 1.0 + f32::from(step) * RIM_WIDTH).last().is_none_or(|&most| most == 0.0)
    };
    let has_black_corners = || (1..=CORNER_CIRCLES).all(is_black);
    radius(picture, Frame::whole(picture)).or_else(|| has_black_corners().then_some(1.0))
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

/// The luminances around a circle about a frame's middle, in rising order, as far as it lies in the frame.
fn circle(picture: &Picture, Frame { corner, size }: Frame, radius: f32) -> Vec<f64> {
    let place = |spoke: usize| {
        (size + Vec2::from_angle(TAU * (spoke as f32 + 0.5) / SPOKES as f32) * radius * size.min_element()) / 2.0
    };
    let inside = (0..SPOKES).map(place).filter(|place| place.cmpge(Vec2::ZERO).all() && place.cmplt(size).all());
    let mut luminances: Vec<f64> = inside
        .map(|place| picture.luminance_cd_m2((corner + place).as_uvec2().min(UVec2::from(picture.size) - 1)))
        .collect();
    luminances.sort_by(f64::total_cmp);
    luminances
}

fn quantile(sorted: &[f64], share: f32) -> f64 {
    sorted.get((share * sorted.len() as f32) as usize).copied().unwrap_or_default()
}

/// The radius of a disc about a frame's middle.
fn radius(picture: &Picture, frame: Frame) -> Option<f32> {
    let circles = ((2f32.sqrt() - LEAST_RADIUS) / RADIUS_STEP) as usize;
    let radius_of = |index: usize| LEAST_RADIUS + index as f32 * RADIUS_STEP;
    let circles: Vec<Vec<f64>> = (0..circles).map(|index| circle(picture, frame, radius_of(index))).collect();
    let rim = (RIM_WIDTH / RADIUS_STEP).round() as usize;
    let is_rim = |&index: &usize| {
        let lit = quantile(&circles[index], 1.0 - MOST);
        let dark = DARK_SHARE * quantile(&circles[index], 0.5);
        let outside = circles[index + rim..].iter().map(|circle| quantile(circle, MOST)).fold(0.0, f64::max);
        outside < dark.min(lit)
    };
    (0..).take_while(|&index| radius_of(index) <= GREATEST_RADIUS).filter(is_rim).last().map(radius_of)
}
