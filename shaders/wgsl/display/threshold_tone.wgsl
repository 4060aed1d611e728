// Maps luminance along a line, and keeps chromaticity.
// Uses: colour

fn pixel(p: vec2u) -> vec3f {
    let rgb = max(light(p), vec3f(0.0)) + 1e-12;
    return min(rgb * (line(ONLY).x + line(ONLY).y / luminance_of(rgb)), vec3f(1.0));
}
