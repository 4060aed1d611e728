// Seeded noise. `science/noise.rs` is the twin.

fn scrambled(input: u32) -> u32 {
    let a = (input ^ (input >> 16u)) * 0x7feb352du;
    let b = (a ^ (a >> 15u)) * 0x846ca68bu;
    return b ^ (b >> 16u);
}

// From -1 to 1.
fn random_at(seed: u32, index: u32) -> f32 {
    return f32(scrambled(index + scrambled(seed + 0x9e3779b9u)) >> 8u) / 8388608.0 - 1.0;
}

fn smooth_noise(seed: u32, x: f32) -> f32 {
    let cell = u32(x);
    return mix(random_at(seed, cell), random_at(seed, cell + 1u), smoothstep(0.0, 1.0, fract(x)));
}

// Three octaves, from -1 to 1.
fn fractal_noise(seed: u32, x: f32) -> f32 {
    return (4.0 * smooth_noise(seed, x) + 2.0 * smooth_noise(seed + 7919u, 2.0 * x)
        + smooth_noise(seed + 15838u, 4.0 * x)) / 7.0;
}
