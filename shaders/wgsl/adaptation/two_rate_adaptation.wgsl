// Follows the metered luminance at one rate towards light and another towards dark.
// Uses: clock

fn pixel(p: vec2u) -> f32 {
    let goal = max(luminance(p), 0.0);
    let before = adaptation_before(clock(ONLY), previous(p), goal);
    return approached(before, goal, clock(ONLY).y * select(params.dark_rate, params.light_rate, goal > before));
}
