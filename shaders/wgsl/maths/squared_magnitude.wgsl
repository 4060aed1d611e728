// The intensity of a wave.

fn pixel(p: vec2u) -> f32 {
    return min(dot(wave(p), wave(p)), LARGEST);
}
