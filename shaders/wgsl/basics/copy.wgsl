// A value as it is.

fn pixel(p: vec2u) -> Element {
    return original(p);
}
