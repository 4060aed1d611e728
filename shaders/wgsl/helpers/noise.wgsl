// Seeded noise. `helpers/noise.rs` explains, and is the twin.

fn scrambled(input: u32) -> u32 {
    let once = (input ^ (input >> NOISE_OUTER_SHIFT)) * NOISE_FIRST_MULTIPLIER;
    let twice = (once ^ (once >> NOISE_INNER_SHIFT)) * NOISE_SECOND_MULTIPLIER;
    return twice ^ (twice >> NOISE_OUTER_SHIFT);
}

// `bits` as a share of 2³².
fn fraction_of(bits: u32) -> f32 {
    return f32(bits >> (32u - NOISE_FRACTION_BITS)) / f32(1u << NOISE_FRACTION_BITS);
}

// From -1 to 1.
fn random_at(seed: u32, index: u32) -> f32 {
    let stream = scrambled(seed + NOISE_GOLDEN_STEP);
    return 2.0 * fraction_of(scrambled(index + stream)) - 1.0;
}

fn smooth_noise(seed: u32, x: f32) -> f32 {
    let cell = u32(x);
    return mix(random_at(seed, cell), random_at(seed, cell + 1u), smoothstep(0.0, 1.0, fract(x)));
}

// Three octaves, each half as strong as the one below, from -1 to 1.
fn fractal_noise(seed: u32, x: f32) -> f32 {
    let low = smooth_noise(seed, x);
    let middle = smooth_noise(seed + NOISE_OCTAVE_SEED_STEP, 2.0 * x);
    let high = smooth_noise(seed + 2u * NOISE_OCTAVE_SEED_STEP, 4.0 * x);
    return (4.0 * low + 2.0 * middle + high) / 7.0;
}
