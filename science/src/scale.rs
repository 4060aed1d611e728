//! A false-colour scale.

use glam::{Vec2, Vec3, vec2};

use crate::colour::srgb_decoded;
use crate::mix;
use crate::text::short_number;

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
