// A kernel's taps with their luminance as a fourth channel.
// Uses: colour

fn pixel(p: vec2u) -> vec4f {
    return vec4f(taps(p), luminance_of(taps(p)));
}
