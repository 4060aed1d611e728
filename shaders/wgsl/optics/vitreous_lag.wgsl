// Where the eye's jelly still points, and how far the gaze is ahead of that.

const SETTLING_S = 0.6;

fn pixel(p: vec2u) -> vec4f {
    let looking = gaze_of_eye(0u, ONLY).xy;
    let ahead = select((looking - previous(p).xy) * exp(-clock(ONLY).y / SETTLING_S), vec2f(0.0), clock(ONLY).z > 0.0);
    return vec4f(looking - ahead, ahead);
}
