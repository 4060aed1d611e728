// One colour everywhere.

fn pixel(p: vec2u) -> vec3f {
    return params.rgb.xyz * params.gain;
}
