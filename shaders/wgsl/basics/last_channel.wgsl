// The fourth of four channels.

fn pixel(p: vec2u) -> f32 {
    return all_four(p).w;
}
