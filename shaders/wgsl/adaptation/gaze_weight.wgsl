// How much each direction counts towards adaptation.
// Uses: maths, projection

fn widths_from_gaze(point: vec2f) -> f32 {
    let sight = direction_at(VIEW_KIND, edges(ONLY), gaze(ONLY).xy);
    return degrees_between(sight, direction_at(VIEW_KIND, edges(ONLY), point)) / params.width_deg;
}

fn pixel(p: vec2u) -> f32 {
    let point = point_of(p, output_size());
    var weight: f32;
    if SHAPE == SHAPE_GAUSSIAN {
        weight = bell(widths_from_gaze(point));
    } else if SHAPE == SHAPE_CORTICAL {
        weight = 1.0 / (1.0 + widths_from_gaze(point));
    } else {
        let offset = (point - gaze(ONLY).xy) / DOME_RADIUS;
        weight = 1.0 - dot(offset, offset);
    }
    return max(weight, params.periphery);
}
