// A clear disc.
// Uses: pupil_plane

fn pixel(p: vec2u) -> f32 {
    let radius_mm = clamp(diameter(ONLY), NARROWEST_MM, WIDEST_MM) / 2.0;
    return coverage(radius_mm - length(pupil_place_mm(p, output_size())), output_size());
}
