// The picture, with each of its octaves multiplied by its gain.
// Uses: octave_change

fn pixel(p: vec2u) -> vec3f {
    let factor = exp(change(gains_smooth((vec2f(p) + 0.5) / 2.0), levels(p).y));
    return min(colour(p) * factor, vec3f(1.0));
}
