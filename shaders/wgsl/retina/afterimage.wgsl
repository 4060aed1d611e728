// Dims what falls on bleached pigment, and adds a glow where more is bleached than the light holds.
// Uses: listing, maths, projection

fn pixel(p: vec2u) -> vec3f {
    let turn_back = undoing(listing_turn_to(direction_at(VIEW_KIND, edges(ONLY), gaze(ONLY).xy)));
    let direction = turned_by(turn_back, direction_at(VIEW_KIND, edges(ONLY), point_of(p, output_size())));
    let on_map = point_at(params.map_edges, place_of(FISHEYE, direction));
    let spent = bleached_smooth(on_map * vec2f(bleached_size()));

    let rgb = max(light(p), vec3f(0.0));
    let held = rgb / (rgb + params.half_bleach_cd_m2);
    return rgb * (1.0 - params.strength * spent) + params.glow_cd_m2 * max(spent - held, vec3f(0.0));
}
