// Fades dim light to grey.
// Uses: colour

fn pixel(p: vec2u) -> vec3f {
    let luminance = max(luminance_of(light(p)), 0.0);
    let colour = select(0.069 / (0.069 + 1.409 * exp(-4.267 * luminance)), 1.0, luminance > 3.0);
    return mix(vec3f(luminance), light(p), colour);
}
