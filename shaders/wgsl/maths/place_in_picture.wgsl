// A pixel's degrees to the right, upwards, and from the gaze.
// Uses: maths, projection

fn pixel(p: vec2u) -> vec3f {
    let sight = direction_at(VIEW_KIND, edges(ONLY), gaze(ONLY).xy);
    let direction = select(direction_at(VIEW_KIND, edges(ONLY), point_of(p, output_size())), sight, IS_GAZE);
    let bearing = bearing_of(direction);
    return vec3f(degrees(bearing.x), degrees(bearing.y), degrees_between(sight, direction));
}
