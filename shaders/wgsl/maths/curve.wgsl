// Looks each channel up in a table of a curve's heights. A single channel stands for all three.
// Uses: colour

fn height_at(share: f32) -> f32 {
    return heights_smooth(vec2f(share * f32(STEPS) + 0.5, 0.5));
}

fn pixel(p: vec2u) -> vec3f {
    var along = vec3f(value(p));
    if AXES == AXES_DISPLAY {
        along = srgb_encoded(saturate(along));
    } else if AXES == AXES_TONE {
        along = log2(max(along, vec3f(DARKEST_CD_M2)) / max(reference(ONLY), DARKEST_CD_M2));
    }
    let shares = saturate((along - params.left) / params.span);
    let height = vec3f(height_at(shares.r), height_at(shares.g), height_at(shares.b));
    return select(srgb_decoded(height), height, AXES == AXES_PLAIN);
}
