// The part of a state that its node gives out.

fn pixel(p: vec2u) -> f32 {
    return state(p).x;
}
