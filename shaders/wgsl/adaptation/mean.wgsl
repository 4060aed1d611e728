// The weighted mean luminance.

fn pixel(p: vec2u) -> f32 {
    return total(p).x / max(total(p).y, LEAST_TOTAL_SR);
}
