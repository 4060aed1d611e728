// What a wire brings to a parameter, kept within that parameter's range.

fn pixel(p: vec2u) -> f32 {
    return clamp(number(ONLY), params.least, params.most);
}
