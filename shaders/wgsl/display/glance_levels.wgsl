// The natural logarithms of the luminance that is seen, and of the one that is drawn.
// Uses: colour

fn pixel(p: vec2u) -> vec2f {
    let seen_cd_m2 = max(luminance_of(light(p)), TABLE_DARKEST_CD_M2);
    let drawn = max(luminance_of(colour(p)), DISPLAY_BLACK);
    return log(vec2f(seen_cd_m2, drawn));
}
