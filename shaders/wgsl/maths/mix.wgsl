// Fades from one value to another.

fn pixel(p: vec2u) -> Element {
    let t = saturate(params.amount * mask(p));
    return Element(a(p)) * (1.0 - t) + Element(b(p)) * t;
}
