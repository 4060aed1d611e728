// The root of the octaves' sum, at the picture's size.

fn pixel(p: vec2u) -> f32 {
    return sqrt(sum_smooth((vec2f(p) + 0.5) / POOLED_PIXELS));
}
