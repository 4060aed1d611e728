//! The legends of false colour and of lost edges, drawn in strokes so that the runtime needs no font.
//!
//! Lengths are in units of a quarter of a digit's height, from the legend's top left.

use entoptic_science::scale::Scale;
use entoptic_science::{marks, mix};
use entoptic_shaders as shaders;
use glam::{UVec2, Vec2, Vec3, Vec4, Vec4Swizzles as _, uvec2, vec2};

use super::lettering::{ADVANCE, DIGIT_HEIGHT, Stroke, lettering};
use super::maths::places;
use crate::plan::Access::{Anywhere, Here};
use crate::plan::{Canvas, Grid, Plan, Value};

/// A scale takes about a third of the picture's height, while its digits stay legible and modest.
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

/// Each mark has a row, with a piece of its line before its words.
const ROW_HEIGHT: f32 = 7.0;
const ROWS_MARGIN: f32 = 1.0;
const MARK_HALF_WIDTH: f32 = 0.4;

const PEN_RADIUS: f32 = 0.27;
/// No stroke reaches a pixel from further off its start than this.
const STROKE_REACH: f32 = DIGIT_HEIGHT + 1.0;
/// Linear greys: the background, and what a stroke adds to it.
const PAPER: f32 = 0.01;
const INK: f32 = 0.9;

/// Linear RGB and opacity.
pub struct Legend {
    size: UVec2,
    pixels: Vec<Vec4>,
}

/// For a picture of that size; `None` if it would not fit.
pub fn of_scale(scale: Scale, picture: UVec2) -> Option<Legend> {
    let ticks = scale.ticks();
    let longest_label = ticks.iter().map(|(_, label)| label.len()).max()?.max(SHORTEST_LABEL);
    let mut strokes = lettering("cd/m²", TITLE_CORNER);
    for (share, label) in &ticks {
        let start = vec2(BAR_BOTTOM_RIGHT.x, mix(BAR_BOTTOM_RIGHT.y, BAR_TOP_LEFT.y, *share));
        strokes.push(Stroke { start, end: start + TICK_LENGTH * Vec2::X });
        strokes.extend(lettering(label, vec2(LABEL_LEFT, start.y - DIGIT_HEIGHT / 2.0)));
    }
    let bar = |at: Vec2| {
        let is_on_bar = at.clamp(BAR_TOP_LEFT, BAR_BOTTOM_RIGHT) == at;
        is_on_bar.then(|| Scale::colour((BAR_BOTTOM_RIGHT.y - at.y) / (BAR_BOTTOM_RIGHT.y - BAR_TOP_LEFT.y)))
    };
    drawn(vec2(width_for(longest_label), HEIGHT), &strokes, bar, picture)
}

/// The same, for the marks on lost edges.
pub fn of_marks(key: marks::Key, picture: UVec2) -> Option<Legend> {
    let middle_of = |row: usize| ROWS_MARGIN + (row as f32 + 0.5) * ROW_HEIGHT;
    let rows = || key.iter().enumerate().map(|(row, &(colour, words))| (middle_of(row), colour, words));
    let strokes: Vec<Stroke> =
        rows().flat_map(|(middle, _, words)| lettering(words, vec2(LABEL_LEFT, middle - DIGIT_HEIGHT / 2.0))).collect();
    let lines = |at: Vec2| {
        let (_, colour, _) = rows().find(|(middle, ..)| (at.y - middle).abs() < MARK_HALF_WIDTH)?;
        (BAR_TOP_LEFT.x..BAR_BOTTOM_RIGHT.x).contains(&at.x).then_some(colour)
    };
    let longest_label = rows().map(|(.., words)| words.len()).max()?;
    let height = 2.0 * ROWS_MARGIN + key.len() as f32 * ROW_HEIGHT;
    drawn(vec2(width_for(longest_label), height), &strokes, lines, picture)
}

fn width_for(label_glyphs: usize) -> f32 {
    LABEL_LEFT + RIGHT_MARGIN + ADVANCE * label_glyphs as f32
}

/// `paint` gives the colour wherever the legend is not paper and ink.
fn drawn(extent: Vec2, strokes: &[Stroke], paint: impl Fn(Vec2) -> Option<Vec3>, picture: UVec2) -> Option<Legend> {
    let pixels_per_unit = (picture.y as f32 / PICTURE_HEIGHT).clamp(LEAST_PIXELS_PER_UNIT, MOST_PIXELS_PER_UNIT);
    let size = (extent * pixels_per_unit).as_uvec2();
    if size.cmpgt(picture).any() {
        return None;
    }
    let pixel = |p: UVec2| {
        let at = (p.as_vec2() + 0.5) / pixels_per_unit;
        paint(at).unwrap_or_else(|| inked(at, strokes, pixels_per_unit)).extend(1.0)
    };
    Some(Legend { size, pixels: places(UVec2::ZERO, size).map(pixel).collect() })
}

fn inked(at: Vec2, strokes: &[Stroke], pixels_per_unit: f32) -> Vec3 {
    let near = strokes.iter().filter(|stroke| (stroke.start - at).abs().max_element() < STROKE_REACH);
    let distance = near.map(|stroke| stroke.distance_to(at)).fold(f32::MAX, f32::min);
    let coverage = (0.5 + (PEN_RADIUS - distance) * pixels_per_unit).clamp(0.0, 1.0);
    // Squared, so that an edge is an even ramp once it is encoded for the display.
    Vec3::splat(PAPER + INK * coverage.powi(2))
}

/// Lays a legend over the lower left corner of a picture.
pub fn over(plan: &mut Plan, colour: Value, legend: Option<Legend>) -> Value {
    // Two clear pixels need no other shader. One would be a single value, which is a uniform.
    let Legend { size, pixels } = legend.unwrap_or(Legend { size: uvec2(2, 1), pixels: vec![Vec4::ZERO; 2] });
    let legend = plan.table(size, 4, bytemuck::cast_slice(&pixels));
    plan.per_pixel(shaders::UNDER_LEGEND, colour.size, 3)
        .reads(reads![colour: Here, legend: Anywhere])
        .twin(under_legend)
}

fn under_legend([colour, legend]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    output.rows(|y, row| {
        row.copy_from_slice(colour.row(y));
        let Some(legend_y) = (y + legend.size.y).checked_sub(colour.size.y) else { return };
        for (shown, over) in row.chunks_exact_mut(3).zip(legend.row(legend_y).chunks_exact(4).map(Vec4::from_slice)) {
            Vec3::from_slice(shown).lerp(over.xyz(), over.w).write_to_slice(shown);
        }
    });
}
