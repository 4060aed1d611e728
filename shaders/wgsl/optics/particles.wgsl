// The shadows of still specks.

fn pixel(p: vec2u) -> f32 {
    return opening(p) * dots(p);
}
