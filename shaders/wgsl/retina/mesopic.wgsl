// Light at its mesopic luminance, with as much of its colour as the cones see.
// Uses: colour

fn pixel(p: vec2u) -> vec3f {
    let rgb = max(light(p), vec3f(0.0));
    return level(p).x * mix(vec3f(1.0), rgb / max(luminance_of(rgb), 1e-30), level(p).y);
}
