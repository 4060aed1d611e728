//! The least step of luminance that is seen on a background L (Baranovič, equations 1 to 4).
//!
//! ```text
//! log tp = (0.249·log L + 0.65)^2.7 - 0.72        from log L = 1.9 up:    log L - 1.255
//! log ts = (0.405·log L + 1.6)^2.18 - 2.86        from log L = -1.44 up:  log L - 0.395
//! tm = mix(ts, tp, (0.5·log L + 0.761)^1.5)
//! ```
//!
//! All in cd/m²; a "level" is a logarithm of that. tp is the cones' threshold and ts the rods'. Each
//! has a floor in darkness, bends upwards, and ends as a fixed share of L, which is Weber's law.

use crate::mix;

pub const CONE_FLOOR_LEVEL: f32 = -0.72;
pub const CONE_BEND_SLOPE: f32 = 0.249;
pub const CONE_BEND_OFFSET: f32 = 0.65;
pub const CONE_BEND_EXPONENT: f32 = 2.7;
pub const CONE_WEBER_LEVEL: f32 = 1.9;
pub const CONE_LOG_WEBER_FRACTION: f32 = -1.255;

pub const ROD_FLOOR_LEVEL: f32 = -2.86;
pub const ROD_BEND_SLOPE: f32 = 0.405;
pub const ROD_BEND_OFFSET: f32 = 1.6;
pub const ROD_BEND_EXPONENT: f32 = 2.18;
pub const ROD_WEBER_LEVEL: f32 = -1.44;
pub const ROD_LOG_WEBER_FRACTION: f32 = -0.395;

/// The blend from rods to cones takes the two decades from 0.03 to 3 cd/m²: the offset is -log(0.03)/2.
pub const BLEND_PER_DECADE: f32 = 0.5;
pub const BLEND_OFFSET: f32 = 0.761;
pub const BLEND_EXPONENT: f32 = 1.5;

/// Keeps the logarithm finite.
pub const DARKEST_CD_M2: f32 = 1e-9;

fn level_of(luminance_cd_m2: f32) -> f32 {
    luminance_cd_m2.max(DARKEST_CD_M2).log10()
}

fn cone_level(background_level: f32) -> f32 {
    if background_level >= CONE_WEBER_LEVEL {
        return background_level + CONE_LOG_WEBER_FRACTION;
    }
    let bend = CONE_BEND_SLOPE * background_level + CONE_BEND_OFFSET;
    CONE_FLOOR_LEVEL + bend.max(0.0).powf(CONE_BEND_EXPONENT)
}

fn rod_level(background_level: f32) -> f32 {
    if background_level >= ROD_WEBER_LEVEL {
        return background_level + ROD_LOG_WEBER_FRACTION;
    }
    let bend = ROD_BEND_SLOPE * background_level + ROD_BEND_OFFSET;
    ROD_FLOOR_LEVEL + bend.max(0.0).powf(ROD_BEND_EXPONENT)
}

/// tp.
pub fn cones_cd_m2(background_cd_m2: f32) -> f32 {
    10f32.powf(cone_level(level_of(background_cd_m2)))
}

/// ts.
pub fn rods_cd_m2(background_cd_m2: f32) -> f32 {
    10f32.powf(rod_level(level_of(background_cd_m2)))
}

/// tm.
pub fn mesopic_cd_m2(background_cd_m2: f32) -> f32 {
    let blend = BLEND_PER_DECADE * level_of(background_cd_m2) + BLEND_OFFSET;
    let cone_share = blend.clamp(0.0, 1.0).powf(BLEND_EXPONENT);
    mix(rods_cd_m2(background_cd_m2), cones_cd_m2(background_cd_m2), cone_share)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thresholds_follow_rods_in_the_dark_and_cones_in_the_light() {
        for (luminance, log_threshold) in [(1e-5, -2.86), (1e-2, 0.79f32.powf(2.18) - 2.86), (1e3, 3.0 - 1.255)] {
            assert!((mesopic_cd_m2(luminance).log10() - log_threshold).abs() < 1e-4);
        }
        assert!((cones_cd_m2(1e-3).log10() + 0.72).abs() < 1e-4);
    }
}
