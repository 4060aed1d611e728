// Display colour as three sRGB bytes in one whole number, red lowest. A float holds that exactly.
// Uses: colour

fn pixel(p: vec2u) -> f32 {
    return f32(pack4x8unorm(vec4f(srgb_encoded(colour(p)), 0.0)));
}
