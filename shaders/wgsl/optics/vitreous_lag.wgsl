// Where the eye's jelly still points, and how far the gaze is ahead of that.

fn pixel(p: vec2u) -> vec4f {
    let step_s = clock(ONLY).y;
    let is_first = clock(ONLY).z > 0.0;
    let looking = gaze_of_eye(0u, ONLY).xy;
    let unsettled = (looking - previous(p).xy) * exp(-step_s / SETTLING_S);
    let ahead = select(unsettled, vec2f(0.0), is_first);
    return vec4f(looking - ahead, ahead);
}
