// The shift in mm and the turn in radians of the eye's jelly, from saccades and the real gaze.
// Uses: noise

const SETTLING_S = 0.6;
const SACCADE_GAP_S = 0.5;
const KICKS = 12;
const RADIUS_MM = 12.0;

fn random(slot: i32, part: i32) -> f32 {
    return random_at(params.seed, ~u32(4 * slot + part));
}

fn pixel(p: vec2u) -> vec3f {
    let time_s = clock(ONLY).x;
    var kicks = vec3f(0.0);
    for (var age = 0; age < KICKS; age++) {
        let slot = i32(time_s / SACCADE_GAP_S) - age;
        let since = max(time_s - (f32(slot) + 0.5 + 0.5 * random(slot, 0)) * SACCADE_GAP_S, 0.0) / SETTLING_S;
        kicks += vec3f(random(slot, 1), random(slot, 2), random(slot, 3)) * since * since * exp(2.0 - 2.0 * since);
    }
    return (kicks * params.saccades - lag(p).zwz * params.glances) / vec3f(1.0, 1.0, RADIUS_MM);
}
