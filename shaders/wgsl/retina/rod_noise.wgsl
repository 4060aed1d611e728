// Grain that changes smoothly over place and time, and differs between the eyes.
// Uses: noise

fn along_row(seed: u32, cell: vec3u, t: f32) -> f32 {
    let row_seed = seed + scrambled(cell.y + scrambled(cell.z) / 2u);
    return mix(random_at(row_seed, cell.x), random_at(row_seed, cell.x + 1u), t);
}

// Trilinear between random values: across, down and in time.
fn grain(seed: u32, at: vec3f) -> f32 {
    let cell = vec3u(at);
    let t = fract(at);
    let now = mix(along_row(seed, cell, t.x), along_row(seed, cell + vec3u(0, 1, 0), t.x), t.y);
    let next = mix(along_row(seed, cell + vec3u(0, 0, 1), t.x), along_row(seed, cell + vec3u(0, 1, 1), t.x), t.y);
    return mix(now, next, t.z);
}

fn pixel(p: vec2u) -> vec3f {
    let own_seed = 2u * params.seed + eye;
    let moment = clock(ONLY).x * GRAINS_PER_S;
    let noise = grain(own_seed, vec3f(vec2f(p) * params.grains_per_pixel, moment));
    return light(p) * (1.0 + params.contrast * saturate(rods(p)) * noise);
}
