// Follows the metered luminance with a time constant between the rods' and the cones'.
// Uses: clock, night

fn pixel(p: vec2u) -> f32 {
    let step_s = clock(ONLY).y;
    let goal = max(luminance(p), 0.0);
    let before = adaptation_before(clock(ONLY), previous(p), goal);
    let time_constant_s = mix(params.cone_time_s, params.rod_time_s, rod_sensitivity(goal));
    return approached(before, goal, step_s / time_constant_s);
}
