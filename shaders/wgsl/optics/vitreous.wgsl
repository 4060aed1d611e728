// The shadows of specks that move as one rigid body.
// Uses: complex, maths, pupil_plane

fn pixel(p: vec2u) -> f32 {
    let shift_mm = pose(ONLY).xy;
    let turn = cos_sin(pose(ONLY).z);
    let at_rest_mm = times(turn, pupil_place_mm(p, output_size()) - shift_mm);
    return opening(p) * dots_smooth(pupil_position(at_rest_mm, output_size()));
}
