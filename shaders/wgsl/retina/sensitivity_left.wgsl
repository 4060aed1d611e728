// The share of the contrast that a loss in decibels leaves.
// Uses: maths

fn pixel(p: vec2u) -> f32 {
    return exp10(-clamp(loss(p), 0.0, MOST_LOSS_DB) / 10.0);
}
