// Where each mass of the lens has moved to, in mm: the sum of its responses to the driving tones.
// Uses: complex

fn pixel(p: vec2u) -> vec2f {
    // Every tone repeats after 64 s, and a small time keeps the phase exact.
    let time_s = clock(ONLY).x % 64.0;
    var moved = vec2f(0.0);
    for (var index = 0u; index < tones_size().x; index++) {
        let tone = tones(vec2u(index, 0u));
        let turns = tone.x * time_s + tone.z;
        let angle = 6.2831853 * (turns - round(turns));
        let drive = vec2f(cos(angle), sin(angle)) * tone.y;
        let response = responses(p + vec2u(0u, index * output_size().y));
        moved += vec2f(times(drive, response.xy).x, times(drive, response.zw).x);
    }
    return moved;
}
