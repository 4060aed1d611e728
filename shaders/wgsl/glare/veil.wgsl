// Takes away what a pixel scatters widely, and adds what it gains.
// Uses: maths

fn pixel(p: vec2u) -> vec3f {
    let here = wide_smooth(point_of(p, output_size()) * vec2f(wide_size()));
    let gained = here.rgb;
    let lost = light(p) * here.w;
    return max(near(p) - lost, vec3f(0.0)) + gained;
}
