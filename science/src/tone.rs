//! Exposure for an adaptation L in cd/m², and curves from an exposed value x to the display.
//!
//! ```text
//! key    1.03 - 2/(2 + log(L + 1))                       Krawczyk, Myszkowski and Seidel 2005
//! aces   x(2.51x + 0.03)/(x(2.43x + 0.59) + 0.14)        Narkowicz's fit
//! soft   1.06·v/(1 + v), v = (0.75·ln(1 + 3x))^1.25      reaches white at x = 10⁵
//! ```

use crate::fast::{self, at_most};
use crate::{mix, smoothstep};

/// What the key tends to in endless light. In darkness it is 1 less.
pub const HIGHEST_KEY: f32 = 1.03;
/// The key is halfway there at this many decades above 1 cd/m².
pub const KEY_HALFWAY_DECADES: f32 = 2.0;

/// Narkowicz's a to e, in `x(ax + b)/(x(cx + d) + e)`.
pub const ACES_A: f32 = 2.51;
pub const ACES_B: f32 = 0.03;
pub const ACES_C: f32 = 2.43;
pub const ACES_D: f32 = 0.59;
pub const ACES_E: f32 = 0.14;

/// The soft curve is Entoptic's own. It tends to a little more than white, so that it gets there.
pub const SOFT_LIMIT: f32 = 1.06;
pub const SOFT_INPUT_GAIN: f32 = 3.0;
pub const SOFT_LOG_GAIN: f32 = 0.75;

/// L is photopic, and rods find white light 2.6 times as bright. This much of the exposure makes up for that.
pub const NIGHT_GAIN: f32 = 0.35;
/// It applies in full at 0.01 cd/m² and not at all at 30. These are their logarithms.
pub const NIGHT_LEVEL: f32 = -2.0;
pub const DAY_LEVEL: f32 = 1.5;
/// As the rods take over, a blue field's mesopic luminance over L grows by up to 0.6 in its natural logarithm for each
/// decade. Down to 0.03 cd/m² the key and that gain fall faster. Below this level the gain goes on falling, by so many
/// decades for each one of L, so that a darker field never renders brighter.
pub const STARLIGHT_LEVEL: f32 = -1.5;
pub const STARLIGHT_SLOPE: f32 = 0.27;

/// A lit street counts as night, and a lit room does not. These are the logarithms of their adaptation.
pub const STREET_LEVEL: f32 = 0.0;
pub const ROOM_LEVEL: f32 = 2.0;

/// From 1 at night to 0 by day.
pub fn night_share(adaptation_cd_m2: f32) -> f32 {
    1.0 - smoothstep(STREET_LEVEL, ROOM_LEVEL, adaptation_cd_m2.log10())
}

/// The exposed value of the luminance that the eye is adapted to. It is low at night, which keeps night dark.
pub fn key(adaptation_cd_m2: f32) -> f32 {
    HIGHEST_KEY - KEY_HALFWAY_DECADES / (KEY_HALFWAY_DECADES + (adaptation_cd_m2 + 1.0).log10())
}

/// What the exposure is lowered by, for a picture in mesopic luminance.
pub fn night_gain(adaptation_cd_m2: f32) -> f32 {
    let level = adaptation_cd_m2.log10();
    let dusk = mix(NIGHT_GAIN, 1.0, smoothstep(NIGHT_LEVEL, DAY_LEVEL, level.max(STARLIGHT_LEVEL)));
    dusk * 10f32.powf(STARLIGHT_SLOPE * (level - STARLIGHT_LEVEL).min(0.0))
}

#[inline(always)]
pub fn aces(x: f32) -> f32 {
    at_most(x * (ACES_A * x + ACES_B) / (x * (ACES_C * x + ACES_D) + ACES_E), 1.0)
}

#[inline(always)]
pub fn soft(x: f32) -> f32 {
    let compressed = SOFT_LOG_GAIN * fast::ln(1.0 + SOFT_INPUT_GAIN * x);
    // The power of 1.25, without a call.
    let v = compressed * compressed.sqrt().sqrt();
    at_most(SOFT_LIMIT - SOFT_LIMIT / (1.0 + v), 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_key_has_the_values_of_its_formula() {
        for (adaptation_cd_m2, expected) in [(0.0, 0.03), (99.0, 0.53), (999_999.0, 0.78)] {
            assert!((key(adaptation_cd_m2) - expected).abs() < 1e-5, "{adaptation_cd_m2}");
        }
    }

    #[test]
    fn both_curves_rise_from_black_to_white() {
        for curve in [aces, soft] {
            let shown = [0.0, 0.01, 0.18, 1.0, 5.0, 1.1e5].map(curve);
            assert!(shown.is_sorted());
            assert_eq!([shown[0], shown[5]], [0.0, 1.0]);
        }
    }

    #[test]
    fn the_soft_curve_keeps_a_lamp_apart_from_its_glare() {
        assert_eq!(aces(100.0), aces(1e4));
        assert!(soft(1e4) - soft(100.0) > 0.05);
    }
}
