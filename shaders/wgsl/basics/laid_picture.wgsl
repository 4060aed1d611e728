// A picture file in the view, at equal angles from its middle.
// Uses: maths, projection

// A direction as someone sees it who faces `ahead` and holds their head upright.
fn facing(ahead: vec3f, direction: vec3f) -> vec3f {
    let right = normalize(vec3f(ahead.z + LEAST_SINE, 0.0, -ahead.x));
    return vec3f(dot(direction, right), dot(direction, cross(ahead, right)), dot(direction, ahead));
}

fn point_in_file(point: vec2f) -> vec2f {
    let straight = vec3f(0.0, 0.0, 1.0);
    let sight = select(straight, direction_at(VIEW_KIND, edges(ONLY), gaze(ONLY).xy), PLACING == PLACING_ON_RETINA);
    let longitude = cos_sin(radians(params.right_deg));
    let latitude = cos_sin(radians(params.up_deg));
    let middle = vec3f(longitude.y * latitude.x, latitude.y, longitude.x * latitude.x);
    let own = facing(middle, facing(sight, direction_at(VIEW_KIND, edges(ONLY), point)));
    let place_deg = own.xy * degrees_between(own, straight) / max(length(own.xy), LEAST_SINE);
    return 0.5 + vec2f(place_deg.x, -place_deg.y) / params.span_deg;
}

fn pixel(p: vec2u) -> Element {
    var point = point_of(p, output_size());
    if PLACING != PLACING_STRETCHED {
        point = point_in_file(point);
    }
    let value = min(pixels_smooth(saturate(point) * vec2f(pixels_size())), Element(LARGEST));
    return select(Element(), min(value * params.gain, Element(LARGEST)), is_in_picture(point));
}
