// Colour in linear Rec. 709. `science/src/colour.rs` is the twin.

fn luminance_of(rgb: vec3f) -> f32 {
    return dot(rgb, COLOUR_Y_OF_RGB);
}

fn xyz_of(rgb: vec3f) -> vec3f {
    return vec3f(dot(rgb, COLOUR_X_OF_RGB), dot(rgb, COLOUR_Y_OF_RGB), dot(rgb, COLOUR_Z_OF_RGB));
}

fn rgb_of(xyz: vec3f) -> vec3f {
    return vec3f(dot(xyz, COLOUR_R_OF_XYZ), dot(xyz, COLOUR_G_OF_XYZ), dot(xyz, COLOUR_B_OF_XYZ));
}

fn brightest_channel(rgb: vec3f) -> f32 {
    return max(rgb.r, max(rgb.g, rgb.b));
}

fn srgb_encoded(rgb: vec3f) -> vec3f {
    let toe = COLOUR_SRGB_TOE_SLOPE * rgb;
    // `pow` is undefined at zero.
    let past_toe = max(rgb, vec3f(COLOUR_SRGB_TOE_END));
    let curve = COLOUR_SRGB_GAIN * pow(past_toe, vec3f(1.0 / COLOUR_SRGB_GAMMA)) - COLOUR_SRGB_OFFSET;
    return select(curve, toe, rgb <= vec3f(COLOUR_SRGB_TOE_END));
}

fn srgb_decoded(encoded: vec3f) -> vec3f {
    let past_toe = max(encoded, vec3f(COLOUR_SRGB_ENCODED_TOE_END));
    let curve = pow((past_toe + COLOUR_SRGB_OFFSET) / COLOUR_SRGB_GAIN, vec3f(COLOUR_SRGB_GAMMA));
    return select(curve, encoded / COLOUR_SRGB_TOE_SLOPE, encoded <= vec3f(COLOUR_SRGB_ENCODED_TOE_END));
}
