// The codes that make a measured display show a colour. `display/display_calibration.rs` explains.
// Uses: colour

fn srgb_decoded(code: f32) -> f32 {
    let on_curve = pow((code + COLOUR_SRGB_OFFSET) / COLOUR_SRGB_GAIN, COLOUR_SRGB_GAMMA);
    return select(on_curve, code / COLOUR_SRGB_TOE_SLOPE, code <= COLOUR_SRGB_ENCODED_TOE_END);
}

fn code_for(light: f32, curve: vec4f) -> f32 {
    let gain = curve.x;
    let offset = curve.y;
    let gamma = curve.z;
    let toe_end = curve.w;
    let on_curve = (pow(max(light, toe_end), 1.0 / gamma) - offset) / gain;
    return saturate(on_curve * min(light / toe_end, 1.0));
}

fn corrected(wanted: vec3f, channel: u32) -> f32 {
    let entry = vec2u(channel, 0u);
    return srgb_decoded(code_for(max(dot(rows(entry).xyz, wanted), 0.0), curves(entry)));
}

fn pixel(p: vec2u) -> vec3f {
    let wanted = saturate(colour(p));
    return vec3f(corrected(wanted, 0u), corrected(wanted, 1u), corrected(wanted, 2u));
}
