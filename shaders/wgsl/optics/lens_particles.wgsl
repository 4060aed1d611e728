// The shadows of specks that the flexing lens carries along.
// Uses: pupil_plane

fn pixel(p: vec2u) -> f32 {
    let moved_mm = mesh_smooth(vec2f(p) / 32.0 + 0.5);
    return opening(p) * dots_smooth(pupil_position(pupil_place_mm(p) - moved_mm));
}
