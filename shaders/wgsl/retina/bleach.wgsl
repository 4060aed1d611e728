// The bleached share of pigment, on a fisheye map of the retina.
// Uses: clock, listing, maths, projection

fn pixel(p: vec2u) -> vec3f {
    let step_s = clock(ONLY).y;
    let is_first = clock(ONLY).z > 0.0;
    let turn = listing_turn_to(direction_at(VIEW_KIND, edges(ONLY), gaze(ONLY).xy));
    let direction = turned_by(turn, direction_at(FISHEYE, params.map_edges, point_of(p, output_size())));
    let point = point_at(edges(ONLY), place_of(VIEW_KIND, direction));
    let falling = select(vec3f(0.0), coarse_smooth(point * vec2f(coarse_size())), is_in_picture(point));

    let drive = max(falling, vec3f(0.0)) / params.half_bleach_cd_m2;
    let before = select(previous(p), vec3f(0.0), is_first);
    let goal = drive / (1.0 + drive);
    let time_constants = (1.0 + drive) * step_s / params.recovery_s;
    return vec3f(
        approached(before.r, goal.r, time_constants.r),
        approached(before.g, goal.g, time_constants.g),
        approached(before.b, goal.b, time_constants.b),
    );
}
