// The bleached share of pigment, on a fisheye map of the retina.
// Uses: clock, projection

fn pixel(p: vec2u) -> vec3f {
    let turn = listing(direction_at(KIND, edges(ONLY), gaze(ONLY).xy));
    let direction = turned_by(turn, direction_at(FISHEYE, params.map_edges, (vec2f(p) + 0.5) / vec2f(output_size())));
    let point = point_at(edges(ONLY), place_of(KIND, direction));
    let falling = select(vec3f(0.0), coarse_smooth(point * vec2f(coarse_size())), all(saturate(point) == point));
    let drive = max(falling, vec3f(0.0)) / params.half_bleach;
    let before = select(previous(p), vec3f(0.0), clock(ONLY).z > 0.0);
    let goal = drive / (1.0 + drive);
    let x = (1.0 + drive) * clock(ONLY).y / params.recovery;
    return vec3f(approached(before.r, goal.r, x.r), approached(before.g, goal.g, x.g), approached(before.b, goal.b, x.b));
}
