// Fades dim light to grey.
// Uses: colour, night

fn pixel(p: vec2u) -> vec3f {
    let luminance = max(luminance_of(light(p)), 0.0);
    return mix(vec3f(luminance), light(p), colour_share(luminance));
}
