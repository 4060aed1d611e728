// The four parts of the eye's state, each following the metered luminance with a time constant of its own.
// Uses: clock

fn followed(last: f32, time_s: f32) -> f32 {
    let goal = max(luminance(ONLY), 0.0);
    return approached(adaptation_before(clock(ONLY), last, goal), goal, clock(ONLY).y / time_s);
}

fn pixel(p: vec2u) -> vec4f {
    let last = previous(p);
    let times_s = params.times_s;
    return vec4f(followed(last.x, times_s.x), followed(last.y, times_s.y), followed(last.z, times_s.z), followed(last.w, times_s.w));
}
