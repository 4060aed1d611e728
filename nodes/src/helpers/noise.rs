//! Seeded noise that is the same on every machine. `noise.wgsl` is the twin.

use entoptic_science::{mix, smoothstep};

/// Chris Wellons's hash `lowbias32`.
pub const FIRST_MULTIPLIER: u32 = 0x7feb_352d;
pub const SECOND_MULTIPLIER: u32 = 0x846c_a68b;
pub const OUTER_SHIFT: u32 = 16;
pub const INNER_SHIFT: u32 = 15;
/// 2³² over the golden ratio. Its multiples, wrapped around, are spread as evenly as any can be.
pub const GOLDEN_STEP: u32 = 0x9e37_79b9;
/// The bits that a float holds exactly.
pub const FRACTION_BITS: u32 = f32::MANTISSA_DIGITS;
/// The thousandth prime: far enough that octaves do not share their noise with neighbouring seeds.
pub const OCTAVE_SEED_STEP: u32 = 7919;

/// An integer hash: two rounds of shift and multiply.
#[inline]
pub fn scrambled(input: u32) -> u32 {
    let once = (input ^ (input >> OUTER_SHIFT)).wrapping_mul(FIRST_MULTIPLIER);
    let twice = (once ^ (once >> INNER_SHIFT)).wrapping_mul(SECOND_MULTIPLIER);
    twice ^ (twice >> OUTER_SHIFT)
}

/// `bits` as a share of 2³²: from 0 up to, and never reaching, 1.
#[inline]
pub fn fraction_of(bits: u32) -> f32 {
    (bits >> (32 - FRACTION_BITS)) as f32 / (1 << FRACTION_BITS) as f32
}

/// From -1 to 1.
#[inline]
pub fn random_at(seed: u32, index: u32) -> f32 {
    // The hash leaves zero as it is, so the seed is moved off it.
    let stream = scrambled(seed.wrapping_add(GOLDEN_STEP));
    2.0 * fraction_of(scrambled(index.wrapping_add(stream))) - 1.0
}

pub fn smooth_noise(seed: u32, x: f32) -> f32 {
    let cell = x as u32;
    mix(random_at(seed, cell), random_at(seed, cell + 1), smoothstep(0.0, 1.0, x.fract()))
}

/// Three octaves, each half as strong as the one below, from -1 to 1.
pub fn fractal_noise(seed: u32, x: f32) -> f32 {
    let low = smooth_noise(seed, x);
    let middle = smooth_noise(seed + OCTAVE_SEED_STEP, 2.0 * x);
    let high = smooth_noise(seed + 2 * OCTAVE_SEED_STEP, 4.0 * x);
    (4.0 * low + 2.0 * middle + high) / 7.0
}
