// Follows the metered luminance at one rate towards light and another towards dark.
// Uses: clock

fn pixel(p: vec2u) -> f32 {
    let step_s = clock(ONLY).y;
    let goal = max(luminance(p), 0.0);
    let before = adaptation_before(clock(ONLY), previous(p), goal);
    let rate_per_s = select(params.dark_rate_per_s, params.light_rate_per_s, goal > before);
    return approached(before, goal, step_s * rate_per_s);
}
