//! A false-colour scale's legend, drawn in strokes so that the runtime needs no font.
//!
//! Lengths are in units of a quarter of a digit's height, from the legend's top left.

use entoptic_science::mix;
use entoptic_science::scale::Scale;
use glam::{UVec2, Vec2, Vec3, Vec4, vec2};

use super::lettering::{ADVANCE, DIGIT_HEIGHT, Stroke, lettering};
use super::maths::places;

/// The legend takes about a third of the picture's height, while its digits stay legible and modest.
const PICTURE_HEIGHT: f32 = 220.0;
const LEAST_PIXELS_PER_UNIT: f32 = 2.0;
const MOST_PIXELS_PER_UNIT: f32 = 8.0;

const HEIGHT: f32 = 77.0;
const TITLE_CORNER: Vec2 = vec2(2.5, 3.0);
const BAR_TOP_LEFT: Vec2 = vec2(2.5, 12.0);
const BAR_BOTTOM_RIGHT: Vec2 = vec2(7.5, 72.0);
const TICK_LENGTH: f32 = 1.0;
const LABEL_LEFT: f32 = 10.5;
const RIGHT_MARGIN: f32 = 1.5;
/// Labels get room for this many glyphs at least, so that the title fits above them.
const SHORTEST_LABEL: usize = 3;

const PEN_RADIUS: f32 = 0.27;
/// No stroke reaches a pixel from further above or below its start than this.
const STROKE_REACH: f32 = DIGIT_HEIGHT + 1.0;
/// Linear greys: the background, and what a stroke adds to it.
const PAPER: f32 = 0.01;
const INK: f32 = 0.9;

/// The legend for a picture of `size`, as linear RGB and opacity; `None` if it would not fit.
pub fn drawn(scale: Scale, picture: UVec2) -> Option<(UVec2, Vec<Vec4>)> {
    let pixels_per_unit = (picture.y as f32 / PICTURE_HEIGHT).clamp(LEAST_PIXELS_PER_UNIT, MOST_PIXELS_PER_UNIT);
    let ticks = scale.ticks();
    let longest_label = ticks.iter().map(|(_, label)| label.len()).max()?.max(SHORTEST_LABEL);
    let width = LABEL_LEFT + RIGHT_MARGIN + ADVANCE * longest_label as f32;
    let size = (vec2(width, HEIGHT) * pixels_per_unit).as_uvec2();
    if size.cmpgt(picture).any() {
        return None;
    }

    let mut strokes = lettering("cd/m²", TITLE_CORNER);
    for (share, label) in &ticks {
        let start = vec2(BAR_BOTTOM_RIGHT.x, mix(BAR_BOTTOM_RIGHT.y, BAR_TOP_LEFT.y, *share));
        strokes.push(Stroke { start, end: start + TICK_LENGTH * Vec2::X });
        strokes.extend(lettering(label, vec2(LABEL_LEFT, start.y - DIGIT_HEIGHT / 2.0)));
    }
    let pixel = |p: UVec2| colour_at((p.as_vec2() + 0.5) / pixels_per_unit, &strokes, pixels_per_unit).extend(1.0);
    Some((size, places(UVec2::ZERO, size).map(pixel).collect()))
}

fn colour_at(at: Vec2, strokes: &[Stroke], pixels_per_unit: f32) -> Vec3 {
    let is_on_bar = at.clamp(BAR_TOP_LEFT, BAR_BOTTOM_RIGHT) == at;
    if is_on_bar {
        return Scale::colour((BAR_BOTTOM_RIGHT.y - at.y) / (BAR_BOTTOM_RIGHT.y - BAR_TOP_LEFT.y));
    }
    let near = strokes.iter().filter(|stroke| (stroke.start.y - at.y).abs() < STROKE_REACH);
    let distance = near.map(|stroke| stroke.distance_to(at)).fold(f32::MAX, f32::min);
    let coverage = (0.5 + (PEN_RADIUS - distance) * pixels_per_unit).clamp(0.0, 1.0);
    // Squared, so that an edge is an even ramp once it is encoded for the display.
    Vec3::splat(PAPER + INK * coverage.powi(2))
}
