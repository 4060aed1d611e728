// The shadows of specks that the flexing lens carries along.
// Uses: pupil_plane

fn pixel(p: vec2u) -> f32 {
    let moved_mm = mesh_smooth(vec2f(p * SPRINGS) / vec2f(output_size()) + 0.5);
    let at_rest_mm = pupil_place_mm(p, output_size()) - moved_mm;
    return opening(p) * dots_smooth(pupil_position(at_rest_mm, output_size()));
}
