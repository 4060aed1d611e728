// Tints by the rods' share, which is given or follows from the adaptation.
// Uses: colour, night

fn pixel(p: vec2u) -> vec3f {
    let given = max(level(p), 0.0);
    let rod_share = select(min(given, 1.0), rod_sensitivity(given), LEVEL == LEVEL_ADAPTATION);
    let rgb = colour(p);
    let faded = mix(rgb, vec3f(luminance_of(rgb)), params.colour_loss);
    return mix(rgb, NIGHT_ROD_TINT * faded, rod_share);
}
