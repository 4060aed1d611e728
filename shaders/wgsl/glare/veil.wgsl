// Takes away what a pixel scatters widely, and adds what it gains.

fn pixel(p: vec2u) -> vec3f {
    let wide = veil_smooth((vec2f(p) + 0.5) * vec2f(veil_size()) / vec2f(output_size()));
    return max(near(p) - light(p) * wide.w, vec3f(0.0)) + wide.rgb;
}
