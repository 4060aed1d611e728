//! Colour in linear Rec. 709 with D65 white. `colour.wgsl` is the twin.

use glam::{Vec3, vec3};

/// The rows of the matrix from RGB to XYZ, as sRGB rounds them.
pub const X_OF_RGB: Vec3 = vec3(0.4124, 0.3576, 0.1805);
pub const Y_OF_RGB: Vec3 = vec3(0.2126, 0.7152, 0.0722);
pub const Z_OF_RGB: Vec3 = vec3(0.0193, 0.1192, 0.9505);
/// The rows of its inverse.
pub const R_OF_XYZ: Vec3 = vec3(3.240_625_5, -1.537_208, -0.498_628_6);
pub const G_OF_XYZ: Vec3 = vec3(-0.968_930_7, 1.875_756_1, 0.041_517_5);
pub const B_OF_XYZ: Vec3 = vec3(0.055_710_1, -0.204_021_1, 1.056_995_9);

/// sRGB's transfer function is a straight toe up to this linear value, and a shifted power above it.
pub const SRGB_TOE_END: f32 = 0.003_130_8;
pub const SRGB_ENCODED_TOE_END: f32 = 0.040_45;
pub const SRGB_TOE_SLOPE: f32 = 12.92;
pub const SRGB_GAMMA: f32 = 2.4;
pub const SRGB_OFFSET: f32 = 0.055;
pub const SRGB_GAIN: f32 = 1.0 + SRGB_OFFSET;

#[inline]
pub fn luminance_of(rgb: Vec3) -> f32 {
    rgb.dot(Y_OF_RGB)
}

#[inline]
pub fn xyz_of(rgb: Vec3) -> Vec3 {
    vec3(rgb.dot(X_OF_RGB), rgb.dot(Y_OF_RGB), rgb.dot(Z_OF_RGB))
}

#[inline]
pub fn rgb_of(xyz: Vec3) -> Vec3 {
    vec3(xyz.dot(R_OF_XYZ), xyz.dot(G_OF_XYZ), xyz.dot(B_OF_XYZ))
}

/// The CIE 1931 colour matching functions, as fitted by Wyman, Sloan and Shirley (2013).
pub fn xyz_of_wavelength(nm: f32) -> Vec3 {
    // A bell whose two flanks differ in steepness.
    let lobe = |peak_nm: f32, below_per_nm: f32, above_per_nm: f32| {
        let steepness_per_nm = if nm < peak_nm { below_per_nm } else { above_per_nm };
        let deviations = (nm - peak_nm) * steepness_per_nm;
        (-0.5 * deviations.powi(2)).exp()
    };
    vec3(
        0.362 * lobe(442.0, 0.0624, 0.0374) + 1.056 * lobe(599.8, 0.0264, 0.0323) - 0.065 * lobe(501.1, 0.0490, 0.0382),
        0.821 * lobe(568.8, 0.0213, 0.0247) + 0.286 * lobe(530.9, 0.0613, 0.0322),
        1.217 * lobe(437.0, 0.0845, 0.0278) + 0.681 * lobe(459.0, 0.0385, 0.0725),
    )
}

/// Planck's law: a black body's power at a wavelength, over its power at 560 nm.
pub fn black_body_power(nm: f32, temperature_k: f32) -> f32 {
    /// hc/k.
    const SECOND_RADIATION_CONSTANT_NM_K: f32 = 1.4388e7;
    const REFERENCE_NM: f32 = 560.0;
    let divisor = |nm: f32| (SECOND_RADIATION_CONSTANT_NM_K / nm / temperature_k).exp_m1();
    (REFERENCE_NM / nm).powi(5) * divisor(REFERENCE_NM) / divisor(nm)
}

/// The sRGB transfer function, from linear.
pub fn srgb_encoded(linear: f32) -> f32 {
    if linear <= SRGB_TOE_END {
        return SRGB_TOE_SLOPE * linear;
    }
    SRGB_GAIN * linear.powf(1.0 / SRGB_GAMMA) - SRGB_OFFSET
}

/// The sRGB transfer function, to linear.
pub fn srgb_decoded(encoded: f32) -> f32 {
    if encoded <= SRGB_ENCODED_TOE_END {
        return encoded / SRGB_TOE_SLOPE;
    }
    ((encoded + SRGB_OFFSET) / SRGB_GAIN).powf(SRGB_GAMMA)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_two_matrices_undo_each_other() {
        for primary in Vec3::AXES {
            assert!(rgb_of(xyz_of(primary)).abs_diff_eq(primary, 1e-6));
        }
    }

    #[test]
    fn a_black_body_peaks_where_wiens_law_says() {
        let power = |nm: f32| black_body_power(nm, 5000.0);
        let peak_nm = 2.898e6 / 5000.0;
        assert!(power(peak_nm) > power(peak_nm - 5.0).max(power(peak_nm + 5.0)));
    }
}
