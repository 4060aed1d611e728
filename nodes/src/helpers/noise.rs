//! Seeded noise that is the same on every machine. `noise.wgsl` is the twin.

use entoptic_science::{mix, smoothstep};

/// An integer hash: two rounds of shift and multiply, with Chris Wellons's constants.
#[inline]
pub fn scrambled(input: u32) -> u32 {
    let a = (input ^ (input >> 16)).wrapping_mul(0x7feb_352d);
    let b = (a ^ (a >> 15)).wrapping_mul(0x846c_a68b);
    b ^ (b >> 16)
}

/// From -1 to 1.
#[inline]
pub fn random_at(seed: u32, index: u32) -> f32 {
    (scrambled(index.wrapping_add(scrambled(seed.wrapping_add(0x9e37_79b9)))) >> 8) as f32 / 8_388_608.0 - 1.0
}

pub fn smooth_noise(seed: u32, x: f32) -> f32 {
    mix(random_at(seed, x as u32), random_at(seed, x as u32 + 1), smoothstep(0.0, 1.0, x.fract()))
}

/// Three octaves, from -1 to 1.
pub fn fractal_noise(seed: u32, x: f32) -> f32 {
    (4.0 * smooth_noise(seed, x) + 2.0 * smooth_noise(seed + 7919, 2.0 * x) + smooth_noise(seed + 15838, 4.0 * x)) / 7.0
}
