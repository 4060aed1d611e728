// Dims what falls on bleached pigment, and adds a glow where more is bleached than the light holds.
// Uses: projection

fn pixel(p: vec2u) -> vec3f {
    let turn_back = listing(direction_at(KIND, edges(ONLY), gaze(ONLY).xy)) * vec4f(-1.0, -1.0, -1.0, 1.0);
    let direction = turned_by(turn_back, direction_at(KIND, edges(ONLY), (vec2f(p) + 0.5) / vec2f(output_size())));
    let spent = bleached_smooth(point_at(params.map_edges, place_of(FISHEYE, direction)) * vec2f(bleached_size()));
    let rgb = max(light(p), vec3f(0.0));
    return rgb * (1.0 - params.strength * spent) + params.glow * max(spent - rgb / (rgb + params.half_bleach), vec3f(0.0));
}
