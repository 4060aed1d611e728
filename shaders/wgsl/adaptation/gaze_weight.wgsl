// How much each direction counts towards adaptation.
// Uses: projection

fn pixel(p: vec2u) -> f32 {
    let point = (vec2f(p) + 0.5) / vec2f(output_size());
    if IS_PARABOLIC {
        let offset = 2.0 * (point - gaze(ONLY).xy);
        return max(1.0 - 4.0 * dot(offset, offset), params.periphery);
    }
    let sight = direction_at(KIND, edges(ONLY), gaze(ONLY).xy);
    let away = degrees_between(sight, direction_at(KIND, edges(ONLY), point)) / params.width;
    return max(select(exp(-0.5 * away * away), 1.0 / (1.0 + away), IS_CORTICAL), params.periphery);
}
