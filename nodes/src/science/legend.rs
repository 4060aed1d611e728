//! A false-colour scale, and its legend drawn in strokes so that it needs no font.

use glam::{UVec2, Vec2, Vec3, Vec4, uvec2, vec2};

use super::colour::srgb_decoded;
use super::mix;

/// A range of luminance in cd/m² laid over a colour map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    ends: Vec2,
    is_logarithmic: bool,
}

impl Scale {
    /// A logarithmic scale from zero starts six decades below its top.
    pub fn new(minimum: f32, maximum: f32, is_logarithmic: bool) -> Result<Self, String> {
        let bottom = if minimum > 0.0 { minimum.log10() } else { maximum.log10() - 6.0 };
        let ends = if is_logarithmic { vec2(bottom, maximum.log10()) } else { vec2(minimum, maximum) };
        if ends.x < ends.y {
            Ok(Self { ends, is_logarithmic })
        } else {
            Err(format!("needs its minimum, {minimum}, below its maximum, {maximum}"))
        }
    }

    /// The bottom and the top, as logarithms if the scale is.
    pub fn ends(&self) -> Vec2 {
        self.ends
    }

    /// From 0 at the bottom to 1 at the top.
    #[inline]
    pub fn share(&self, luminance: f32) -> f32 {
        let level = if self.is_logarithmic { luminance.max(1e-30).log10() } else { luminance };
        ((level - self.ends.x) / (self.ends.y - self.ends.x)).clamp(0.0, 1.0)
    }

    /// In linear RGB.
    pub fn colour(share: f32) -> Vec3 {
        Vec3::from(
            colorous::TURBO.eval_continuous(share.into()).as_array().map(|byte| srgb_decoded(f32::from(byte) / 255.0)),
        )
    }

    /// Each label with its share: whole decades where there are a few, else fifths.
    pub fn ticks(&self) -> Vec<(f32, String)> {
        let span = self.ends.y - self.ends.x;
        let levels: Vec<f32> = if self.is_logarithmic && span >= 2.0 {
            let decades = (self.ends.x - 1e-3).ceil() as i32..=(self.ends.y + 1e-3).floor() as i32;
            decades.step_by((span / 9.0).ceil() as usize).map(|decade| decade as f32).collect()
        } else {
            (0..=5).map(|fifth| mix(self.ends.x, self.ends.y, fifth as f32 / 5.0)).collect()
        };
        let luminance = |level: f32| if self.is_logarithmic { 10f32.powf(level) } else { level };
        levels.into_iter().map(|level| ((level - self.ends.x) / span, short_number(luminance(level)))).collect()
    }

    /// The legend for a picture of `size`, as linear RGB and opacity; `None` if it would not fit.
    pub fn legend(&self, picture: UVec2) -> Option<(UVec2, Vec<Vec4>)> {
        // One unit is a quarter of a digit's height.
        let unit = (picture.y as f32 / 220.0).clamp(2.0, 8.0);
        let ticks = self.ticks();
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
                return Self::colour((bar[1].y - at.y) / (bar[1].y - bar[0].y)).extend(1.0);
            }
            let near = strokes.iter().filter(|[start, _]| (start.y - at.y).abs() < 5.0);
            let distance = near.map(|&stroke| distance_to(stroke, at)).fold(f32::MAX, f32::min);
            Vec3::splat(0.01 + 0.9 * (0.5 + (0.27 - distance) * unit).clamp(0.0, 1.0).powi(2)).extend(1.0)
        };
        Some((size, (0..size.element_product()).map(pixel).collect()))
    }
}

/// Three significant digits, without needless zeros.
pub fn short_number(value: f32) -> String {
    let rounded: f64 = format!("{value:.2e}").parse().unwrap_or_default();
    if rounded == 0.0 || (1e-4..1e6).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_lie_at_their_own_luminance() {
        for scale in [Scale::new(0.01, 1e4, true), Scale::new(20.0, 300.0, true), Scale::new(0.0, 2500.0, false)] {
            let scale = scale.unwrap();
            assert!(scale.ticks().len() >= 6);
            for (share, label) in scale.ticks() {
                assert!((scale.share(label.parse().unwrap()) - share).abs() < 2e-3, "{label}");
            }
        }
    }
}
