// A clear disc.
// Uses: pupil_plane

fn pixel(p: vec2u) -> f32 {
    return coverage(clamp(diameter(ONLY), 0.5, 9.5) / 2.0 - length(pupil_place_mm(p)));
}
