// Grain that changes smoothly over place and time, and differs between the eyes.
// Uses: noise

const GRAINS_PER_S = 12.0;

fn line(cell: vec3u, t: f32) -> f32 {
    let key = 2u * params.seed + eye + scrambled(cell.y + scrambled(cell.z) / 2u);
    return mix(random_at(key, cell.x), random_at(key, cell.x + 1u), t);
}

fn pixel(p: vec2u) -> vec3f {
    let at = vec3f(vec2f(p) * min(params.grains_per_pixel, vec2f(1.0)), clock(ONLY).x * GRAINS_PER_S);
    let cell = vec3u(at);
    let t = fract(at);
    let now = mix(line(cell, t.x), line(cell + vec3u(0u, 1u, 0u), t.x), t.y);
    let next = mix(line(cell + vec3u(0u, 0u, 1u), t.x), line(cell + vec3u(0u, 1u, 1u), t.x), t.y);
    return light(p) * (1.0 + params.contrast * saturate(rods(p)) * mix(now, next, t.z));
}
