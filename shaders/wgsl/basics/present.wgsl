// Display colour as the host's target takes it.
// Uses: colour

fn pixel(p: vec2u) -> vec4f {
    if ENCODE_SRGB {
        return vec4f(srgb_encoded(colour(p)), 1.0);
    }
    return vec4f(colour(p), 1.0);
}
