// Channel by channel; a real factor stands for all channels.

fn pixel(p: vec2u) -> Element {
    return clamp(a(p) * b(p), Element(-LARGEST), Element(LARGEST));
}
