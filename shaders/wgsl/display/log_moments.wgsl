// Log luminance and its square, whose local means give the local contrast.
// Uses: colour, maths

fn pixel(p: vec2u) -> vec2f {
    let level = log10(max(luminance_of(colour(p)), DARKEST));
    return vec2f(level, level * level);
}
