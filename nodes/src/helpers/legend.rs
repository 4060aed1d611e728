//! A false-colour scale's legend, drawn in strokes so that the runtime needs no font.

use entoptic_science::mix;
use entoptic_science::scale::Scale;
use glam::{UVec2, Vec2, Vec3, Vec4, uvec2, vec2};

/// The legend for a picture of `size`, as linear RGB and opacity; `None` if it would not fit.
pub fn drawn(scale: Scale, picture: UVec2) -> Option<(UVec2, Vec<Vec4>)> {
    // One unit is a quarter of a digit's height.
    let unit = (picture.y as f32 / 220.0).clamp(2.0, 8.0);
    let ticks = scale.ticks();
    let bar = [vec2(2.5, 12.0), vec2(7.5, 72.0)];
    let longest = ticks.iter().map(|(_, label)| label.len()).max()?.max(3) as f32;
    let size = (vec2(12.0 + ADVANCE * longest, 77.0) * unit).as_uvec2();
    if size.cmpgt(picture).any() {
        return None;
    }
    let mut strokes = lettering("cd/m²", vec2(2.5, 3.0));
    for (share, label) in &ticks {
        let y = mix(bar[1].y, bar[0].y, *share);
        strokes.push([vec2(7.5, y), vec2(8.5, y)]);
        strokes.extend(lettering(label, vec2(10.5, y - 2.0)));
    }
    let pixel = |index: u32| {
        let at = (uvec2(index % size.x, index / size.x).as_vec2() + 0.5) / unit;
        if at.clamp(bar[0], bar[1]) == at {
            return Scale::colour((bar[1].y - at.y) / (bar[1].y - bar[0].y)).extend(1.0);
        }
        let near = strokes.iter().filter(|[start, _]| (start.y - at.y).abs() < 5.0);
        let distance = near.map(|&stroke| distance_to(stroke, at)).fold(f32::MAX, f32::min);
        Vec3::splat(0.01 + 0.9 * (0.5 + (0.27 - distance) * unit).clamp(0.0, 1.0).powi(2)).extend(1.0)
    };
    Some((size, (0..size.element_product()).map(pixel).collect()))
}

const ADVANCE: f32 = 3.3;

/// Each glyph is a path of points on a grid 4 wide and 8 high; a space lifts the pen.
fn lettering(text: &str, corner: Vec2) -> Vec<[Vec2; 2]> {
    let path = |glyph: char| match glyph {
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
        'c' => "4313040718 1848",
        'd' => "404818070413 1343",
        'e' => "4818070413334445 4505",
        'm' => "0803334448 2328",
        '²' => "002021030424",
        _ => "",
    };
    let mut strokes = Vec::new();
    for (place, glyph) in text.chars().enumerate() {
        let point = |pair: &[u8; 2]| {
            corner + vec2(place as f32 * ADVANCE, 0.0) + Vec2::from(pair.map(|digit| f32::from(digit - b'0') / 2.0))
        };
        for line in path(glyph).split(' ') {
            strokes.extend(line.as_bytes().as_chunks().0.windows(2).map(|ends| [point(&ends[0]), point(&ends[1])]));
        }
    }
    strokes
}

fn distance_to([start, end]: [Vec2; 2], point: Vec2) -> f32 {
    point.distance(start.lerp(end, ((point - start).dot(end - start) / start.distance_squared(end)).clamp(0.0, 1.0)))
}
