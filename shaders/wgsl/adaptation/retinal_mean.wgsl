// The weighted geometric mean of the light on the retina.

fn pixel(p: vec2u) -> f32 {
    return exp(total(p).x / max(total(p).y, LEAST_TOTAL_SR));
}
