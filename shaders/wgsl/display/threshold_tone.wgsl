// Maps luminance along a line, and keeps chromaticity.
// Uses: colour

fn pixel(p: vec2u) -> vec3f {
    let slope = line(ONLY).x;
    let offset = line(ONLY).y;
    let rgb = max(light(p), vec3f(0.0)) + BLACK_CD_M2;
    return min(rgb * (slope + offset / luminance_of(rgb)), vec3f(1.0));
}
