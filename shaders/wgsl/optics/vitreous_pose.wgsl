// The shift in mm and the turn in radians of the eye's jelly, from saccades, the real gaze and the head.
// Uses: noise, projection

fn random(slot: i32, part: i32) -> f32 {
    return random_at(params.seed, ~u32(4 * slot + part));
}

// What is left of the saccade in a slot.
fn kick(slot: i32, time_s: f32) -> vec3f {
    let start_s = (f32(slot) + 0.5 + 0.5 * random(slot, 0)) * SACCADE_GAP_S;
    let since = max(time_s - start_s, 0.0) / SETTLING_S;
    let direction = vec3f(random(slot, 1), random(slot, 2), random(slot, 3));
    return direction * since * since * exp(2.0 - 2.0 * since);
}

fn pixel(p: vec2u) -> vec3f {
    let time_s = clock(ONLY).x;
    var kicks = vec3f(0.0);
    for (var age = 0; age < KICKS; age++) {
        kicks += kick(i32(time_s / SACCADE_GAP_S) - age, time_s);
    }
    let undone = orientation_of_eye(0u, ONLY) * vec4f(vec3f(-1.0), 1.0);
    let behind = turned_by(undone, heading(ONLY));
    let ahead_mm = lag(p).zw * params.glances_mm + vec2f(-behind.x, behind.y) * params.turns_mm;
    // A movement sideways also turns the jelly.
    let thrown_mm = kicks * params.saccades_mm - vec3f(ahead_mm, ahead_mm.x);
    return thrown_mm / vec3f(1.0, 1.0, RADIUS_MM);
}
