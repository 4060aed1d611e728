// Each primary as an eye with a shifted or a missing cone sees it.

fn pixel(p: vec2u) -> vec3f {
    let rgb = light(p);
    return max((rgb.r * params.red + rgb.g * params.green + rgb.b * params.blue).rgb, vec3f(0.0));
}
