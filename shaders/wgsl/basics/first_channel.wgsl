// The first of a value's channels.

fn pixel(p: vec2u) -> f32 {
    return whole(p).x;
}
