// Display colour as the host's target takes it.

fn pixel(p: vec2u) -> vec4f {
    var shown = colour(p);
    if ENCODE_SRGB {
        shown = select(1.055 * pow(shown, vec3f(1.0 / 2.4)) - 0.055, 12.92 * shown, shown <= vec3f(0.0031308));
    }
    return vec4f(shown, 1.0);
}
