// Tints by the rods' share, which is given or follows from the adaptation.
// Uses: colour

const TINT = vec3f(1.05, 0.97, 1.27);

fn pixel(p: vec2u) -> vec3f {
    let rgb = colour(p);
    let rods = select(saturate(level(p)), 0.04 / (0.04 + max(level(p), 0.0)), IS_ADAPTATION);
    return mix(rgb, TINT * mix(rgb, vec3f(luminance_of(rgb)), params.colour_loss), rods);
}
