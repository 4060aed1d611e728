//! The few glyphs of a legend, as strokes.

use glam::{Vec2, vec2};

pub const DIGIT_HEIGHT: f32 = 4.0;
/// From one glyph to the next.
pub const ADVANCE: f32 = 3.3;
/// Glyphs are drawn on a grid 4 wide and 8 high.
const GRID_STEP: f32 = DIGIT_HEIGHT / 8.0;

pub struct Stroke {
    pub start: Vec2,
    pub end: Vec2,
}

impl Stroke {
    pub fn distance_to(&self, point: Vec2) -> f32 {
        let Self { start, end } = *self;
        let along = (point - start).dot(end - start) / start.distance_squared(end);
        point.distance(start.lerp(end, along.clamp(0.0, 1.0)))
    }
}

/// The strokes of `text`, whose top left is `corner`.
pub fn lettering(text: &str, corner: Vec2) -> Vec<Stroke> {
    let mut strokes = Vec::new();
    for (place, glyph) in text.chars().enumerate() {
        let origin = corner + vec2(place as f32 * ADVANCE, 0.0);
        let point = |digits: [u8; 2]| origin + Vec2::from(digits.map(|digit| f32::from(digit - b'0'))) * GRID_STEP;
        for line in path_of(glyph).split(' ') {
            for ends in line.as_bytes().as_chunks().0.windows(2) {
                strokes.push(Stroke { start: point(ends[0]), end: point(ends[1]) });
            }
        }
    }
    strokes
}

/// Each pair of digits is a point on the grid, across and down. A space lifts the pen.
fn path_of(glyph: char) -> &'static str {
    match glyph {
        '0' => "103041473818070110",
        '1' => "112028",
        '2' => "0110304143070848",
        '3' => "011030414334 14344547381807",
        '4' => "38300646",
        '5' => "400003334447381807",
        '6' => "413010010718384744331304",
        '7' => "004018",
        '8' => "14030110304143341405071838474534",
        '9' => "071838474130100104153544",
        '.' => "2728",
        '-' => "1434",
        '/' => "3018",
        'a' => "13334448 451506071848",
        'c' => "4313040718 1848",
        'd' => "404818070413 1343",
        'e' => "4818070413334445 4505",
        'h' => "0008 03334448",
        'l' => "10202738",
        'm' => "0803334448 2328",
        'o' => "133344473818070413",
        'r' => "0308 052343",
        's' => "431304153546473808",
        't' => "11172838 0333",
        'z' => "03430848",
        '²' => "002021030424",
        _ => "",
    }
}
