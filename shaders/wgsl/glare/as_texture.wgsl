// Colour with the fourth channel that a texture needs.

fn pixel(p: vec2u) -> vec4f {
    return vec4f(colour(p), 0.0);
}
