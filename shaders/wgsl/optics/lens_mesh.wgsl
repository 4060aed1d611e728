// Where each mass of the lens has moved to, in mm: the sum of its responses to the driving tones.
// Uses: complex, maths

fn pixel(p: vec2u) -> vec2f {
    let time_s = clock(ONLY).x % PERIOD_S;
    var moved_mm = vec2f(0.0);
    for (var index = 0u; index < tones_size().x; index++) {
        let tone = tones(vec2u(index, 0u));
        let hz = tone.x;
        let amplitude_mm = tone.y;
        let start_turns = tone.z;
        let drive = on_circle(hz * time_s + start_turns) * amplitude_mm;
        let response = responses(p + vec2u(0u, index * SIDE));
        moved_mm += vec2f(times(drive, response.xy).x, times(drive, response.zw).x);
    }
    return moved_mm * (clamp(pupil(ONLY), 0.0, WIDEST_PUPIL_MM) / USUAL_PUPIL_MM);
}
