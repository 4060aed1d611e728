// The adaptation, from the four parts of the eye's state.

fn pixel(p: vec2u) -> f32 {
    return dot(parts(p), params.shares);
}
