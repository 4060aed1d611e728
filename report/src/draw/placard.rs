//! A few lines of words on a dark ground.

use glam::{UVec2, vec2};
use image::{Rgb, RgbImage};

use super::brush::{Area, Brush, Text};

const GROUND: [u8; 3] = [16; 3];
/// The first line is the brightest.
const INKS: [[u8; 3]; 2] = [[235; 3], [170; 3]];
/// The letters' share of a line's height.
const LETTERS: f32 = 0.75;

/// Each line is centred, and is made smaller where it would not fit.
pub fn placard(lines: &[String], size: UVec2) -> RgbImage {
    let mut pixels = RgbImage::from_pixel(size.x, size.y, Rgb(GROUND));
    let area = Area::of(&pixels);
    let mut brush = Brush::new(&mut pixels, area);
    let line_height = area.size().y / lines.len() as f32;
    for (place, words) in lines.iter().enumerate() {
        let usual = Text::new(words, LETTERS * line_height);
        let text = Text::new(words, usual.size.y * ((area.size().x - line_height) / usual.size.x).min(1.0));
        let middle = vec2(area.size().x / 2.0, (place as f32 + 0.5) * line_height);
        brush.text(middle - text.size / 2.0, &text, INKS[place.min(1)]);
    }
    pixels
}
