//! Colour in linear Rec. 709 with D65 white. `colour.wgsl` is the twin.

use glam::{Vec3, vec3};

#[inline]
pub fn luminance_of(rgb: Vec3) -> f32 {
    rgb.dot(vec3(0.2126, 0.7152, 0.0722))
}

#[inline]
pub fn xyz_of(rgb: Vec3) -> Vec3 {
    vec3(rgb.dot(vec3(0.4124, 0.3576, 0.1805)), luminance_of(rgb), rgb.dot(vec3(0.0193, 0.1192, 0.9505)))
}

#[inline]
pub fn rgb_of(xyz: Vec3) -> Vec3 {
    vec3(
        xyz.dot(vec3(3.240_625_5, -1.537_208, -0.498_628_6)),
        xyz.dot(vec3(-0.968_930_7, 1.875_756_1, 0.041_517_5)),
        xyz.dot(vec3(0.055_710_1, -0.204_021_1, 1.056_995_9)),
    )
}

/// The CIE 1931 colour matching functions, as fitted by Wyman, Sloan and Shirley (2013).
pub fn xyz_of_wavelength(nm: f32) -> Vec3 {
    let lobe = |peak: f32, below: f32, above: f32| {
        (-0.5 * ((nm - peak) * if nm < peak { below } else { above }).powi(2)).exp()
    };
    vec3(
        0.362 * lobe(442.0, 0.0624, 0.0374) + 1.056 * lobe(599.8, 0.0264, 0.0323) - 0.065 * lobe(501.1, 0.0490, 0.0382),
        0.821 * lobe(568.8, 0.0213, 0.0247) + 0.286 * lobe(530.9, 0.0613, 0.0322),
        1.217 * lobe(437.0, 0.0845, 0.0278) + 0.681 * lobe(459.0, 0.0385, 0.0725),
    )
}

/// The sRGB transfer function, from linear.
pub fn srgb_encoded(linear: f32) -> f32 {
    if linear <= 0.003_130_8 { 12.92 * linear } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 }
}

/// The sRGB transfer function, to linear.
pub fn srgb_decoded(encoded: f32) -> f32 {
    if encoded <= 0.040_45 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) }
}
