// The product of complex numbers.
// Uses: complex

fn pixel(p: vec2u) -> vec2f {
    return clamp(times(a(p), b(p)), vec2f(-LARGEST), vec2f(LARGEST));
}
