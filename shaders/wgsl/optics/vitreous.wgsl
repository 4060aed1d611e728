// The shadows of specks that move as one rigid body.
// Uses: complex, pupil_plane

fn pixel(p: vec2u) -> f32 {
    let turn = vec2f(cos(pose(ONLY).z), sin(pose(ONLY).z));
    return opening(p) * dots_smooth(pupil_position(times(turn, pupil_place_mm(p) - pose(ONLY).xy)));
}
