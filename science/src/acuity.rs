//! How fine a grating the eye resolves at a luminance Y (Krawczyk, Myszkowski and Seidel 2005).
//!
//! ```text
//! R = 17.25·atan(1.4·log Y + 0.35) + 25.72 cycles a degree        σ = 1/(1.86·√2·R) degrees
//! ```

use std::f32::consts::SQRT_2;

use crate::fast::{self, at_least};

/// R at the steepest point of the curve.
pub const MIDDLE_CYCLES_PER_DEG: f32 = 25.72;
pub const SWING_CYCLES_PER_DEG: f32 = 17.25;
pub const SLOPE_PER_DECADE: f32 = 1.4;
pub const OFFSET: f32 = 0.35;
/// Not far below this, the fit reaches zero.
pub const DARKEST_CD_M2: f32 = 1e-6;
/// The period of the finest grating that is resolved, in standard deviations of the blur.
pub const SIGMAS_PER_CYCLE: f32 = 1.86 * SQRT_2;
/// The density of the headset in Luidolt's thesis, whose blur is given in its pixels.
pub const THESIS_PIXELS_PER_DEG: f32 = 13.85;

/// R.
#[inline(always)]
pub fn resolved_cycles_per_deg(luminance_cd_m2: f32) -> f32 {
    let level = fast::log10(at_least(luminance_cd_m2, DARKEST_CD_M2));
    SWING_CYCLES_PER_DEG * fast::atan(SLOPE_PER_DECADE * level + OFFSET) + MIDDLE_CYCLES_PER_DEG
}

/// The Gaussian blur that takes away what is not resolved.
#[inline(always)]
pub fn blur_sigma_deg(luminance_cd_m2: f32) -> f32 {
    (SIGMAS_PER_CYCLE * resolved_cycles_per_deg(luminance_cd_m2)).recip()
}

/// The slighter blur of Luidolt's thesis: `max(1 - L*, 0)` pixels.
#[inline(always)]
pub fn thesis_blur_sigma_deg(l_star: f32) -> f32 {
    at_least(1.0 - l_star, 0.0) / THESIS_PIXELS_PER_DEG
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lab;

    #[test]
    fn acuity_has_its_reference_values() {
        assert!((resolved_cycles_per_deg(0.001) - 3.007).abs() < 2e-3);
        assert!((resolved_cycles_per_deg(1.0) - 31.53).abs() < 1e-2);
    }

    /// Luidolt's thesis finds that 13.85 cycles a degree are resolved at L* = 1.31.
    #[test]
    fn acuity_agrees_with_the_thesis_when_white_is_100_cd_m2() {
        let luminance_cd_m2 = lab::WHITE_CD_M2.y * lab::expanded(1.31 / lab::LIGHTNESS_SCALE);
        assert!((resolved_cycles_per_deg(luminance_cd_m2) - 13.85).abs() < 0.5);
    }
}
