//! CIELAB with white at 100 cd/m². `lab.wgsl` is the twin.
//!
//! Its compression is a cube root with a straight toe. Here it is taken less its value at black,
//! which keeps the darkest levels exact; for luminance that is L*/116.

use glam::{Vec3, vec3};

use crate::fast;

/// D65, in XYZ.
pub const WHITE_CD_M2: Vec3 = vec3(95.05, 100.0, 108.9);
/// L* for a compressed luminance of 1.
pub const LIGHTNESS_SCALE: f32 = 116.0;
/// The usual compression's value at black: 16/116.
pub const BLACK: f32 = 4.0 / 29.0;
/// Where the toe meets the cube root, as a ratio to white: (6/29)³.
pub const TOE_END: f32 = 216.0 / 24389.0;
/// The same place, compressed.
pub const COMPRESSED_TOE_END: f32 = 2.0 / 29.0;
/// The cube root's slope there: (29/6)²/3.
pub const TOE_SLOPE: f32 = 841.0 / 108.0;

/// From a ratio to white.
#[inline(always)]
pub fn compressed(ratio: f32) -> f32 {
    if ratio < TOE_END { ratio * TOE_SLOPE } else { fast::exp(fast::ln(ratio) / 3.0) - BLACK }
}

/// To a ratio to white.
#[inline(always)]
pub fn expanded(compressed: f32) -> f32 {
    if compressed < COMPRESSED_TOE_END { compressed * (1.0 / TOE_SLOPE) } else { (compressed + BLACK).powi(3) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn middle_grey_has_half_the_lightness_of_white() {
        assert!((LIGHTNESS_SCALE * compressed(1.0) - 100.0).abs() < 1e-3);
        assert!((LIGHTNESS_SCALE * compressed(0.1842) - 50.0).abs() < 1e-2);
    }

    #[test]
    fn expanding_undoes_compressing() {
        for ratio in [1e-9, 1e-3, TOE_END, 0.5, 1e4] {
            assert!((expanded(compressed(ratio)) / ratio - 1.0).abs() < 1e-5, "{ratio}");
        }
    }
}
