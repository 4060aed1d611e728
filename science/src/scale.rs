//! A false-colour scale.

use glam::{Vec2, Vec3, vec2};

use crate::colour::srgb_decoded;
use crate::mix;
use crate::text::short_number;

/// Keeps the logarithm finite.
pub const DARKEST_CD_M2: f32 = 1e-30;
/// What a logarithmic scale from zero covers.
const DECADES_FROM_ZERO: f32 = 6.0;
/// A scale of at least this many decades has its labels at whole ones, with no more gaps than this.
const FEWEST_LABELLED_DECADES: f32 = 2.0;
const MOST_DECADE_GAPS: f32 = 9.0;
/// An end that rounding has moved off a whole decade by less than this still gets its label.
const ROUNDING_DECADES: f32 = 1e-3;
/// The gaps between the labels of any other scale.
const EVEN_GAPS: u32 = 5;

/// A range of luminance in cd/m² laid over a colour map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    ends: Vec2,
    is_logarithmic: bool,
}

impl Scale {
    /// A logarithmic scale from zero starts six decades below its top.
    pub fn new(minimum: f32, maximum: f32, is_logarithmic: bool) -> Result<Self, String> {
        let bottom = if minimum > 0.0 { minimum.log10() } else { maximum.log10() - DECADES_FROM_ZERO };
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

    /// The luminances at the bottom and the top.
    pub fn range_cd_m2(&self) -> [f32; 2] {
        self.ends.to_array().map(|end| if self.is_logarithmic { 10f32.powf(end) } else { end })
    }

    /// From 0 at the bottom to 1 at the top.
    #[inline]
    pub fn share(&self, luminance: f32) -> f32 {
        let level = if self.is_logarithmic { luminance.max(DARKEST_CD_M2).log10() } else { luminance };
        ((level - self.ends.x) / (self.ends.y - self.ends.x)).clamp(0.0, 1.0)
    }

    /// In linear RGB.
    pub fn colour(share: f32) -> Vec3 {
        linear(colorous::TURBO.eval_continuous(share.into()))
    }

    /// For a scale with no change in its middle: from blue through white to red.
    pub fn diverging_colour(share: f32) -> Vec3 {
        linear(colorous::RED_BLUE.eval_continuous((1.0 - share).into()))
    }

    /// Each label with its share: whole decades where there are a few, else fifths.
    pub fn ticks(&self) -> Vec<(f32, String)> {
        let mut ticks = Vec::new();
        for level in self.tick_levels() {
            let share = (level - self.ends.x) / (self.ends.y - self.ends.x);
            let luminance = if self.is_logarithmic { 10f32.powf(level) } else { level };
            ticks.push((share, short_number(luminance)));
        }
        ticks
    }

    fn tick_levels(&self) -> Vec<f32> {
        let span = self.ends.y - self.ends.x;
        if self.is_logarithmic && span >= FEWEST_LABELLED_DECADES {
            let first = (self.ends.x - ROUNDING_DECADES).ceil() as i32;
            let last = (self.ends.y + ROUNDING_DECADES).floor() as i32;
            let gap = (span / MOST_DECADE_GAPS).ceil() as usize;
            (first..=last).step_by(gap).map(|decade| decade as f32).collect()
        } else {
            (0..=EVEN_GAPS).map(|tick| mix(self.ends.x, self.ends.y, tick as f32 / EVEN_GAPS as f32)).collect()
        }
    }
}

fn linear(colour: colorous::Color) -> Vec3 {
    Vec3::from(colour.as_array().map(|byte| srgb_decoded(f32::from(byte) / 255.0)))
}

/// The least step of 1, 2 or 5 in a decade that is no smaller than `least`.
pub fn round_step(least: f32) -> f32 {
    let decade = 10f32.powf(least.log10().floor());
    decade * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * decade >= least).unwrap_or(10.0)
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
