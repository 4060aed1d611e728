// A colour's luminance.
// Uses: colour

fn pixel(p: vec2u) -> f32 {
    return luminance_of(colour(p));
}
