// Luminance through a colour map.
// Uses: colour, maths

// From 0 at the bottom of the scale to 1 at its top.
fn share_of(luminance_cd_m2: f32) -> f32 {
    let positive = max(luminance_cd_m2, SCALE_DARKEST_CD_M2);
    let level = select(positive, log10(positive), SPACING == SPACING_LOGARITHMIC);
    return saturate((level - params.ends.x) / (params.ends.y - params.ends.x));
}

fn pixel(p: vec2u) -> vec3f {
    let share = share_of(luminance_of(light(p)));
    return colours_smooth(vec2f(LAST_COLOUR * share, 0.0) + 0.5).rgb;
}
