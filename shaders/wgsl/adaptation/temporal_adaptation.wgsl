// Follows the metered luminance with a time constant between the rods' and the cones'.
// Uses: clock

fn pixel(p: vec2u) -> f32 {
    let goal = max(luminance(p), 0.0);
    let time_constant = mix(params.cone_time, params.rod_time, 0.04 / (0.04 + goal));
    return approached(adaptation_before(clock(ONLY), previous(p), goal), goal, clock(ONLY).y / time_constant);
}
