// A real value with an imaginary part of zero.

fn pixel(p: vec2u) -> vec2f {
    return vec2f(real(p), 0.0);
}
