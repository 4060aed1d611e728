// The scene's own luminance up to a knee, and a shoulder above. `display/true_luminance.rs` explains.

fn pixel(p: vec2u) -> vec3f {
    let wanted = max(light(p), vec3f(0.0)) / params.peak_cd_m2;
    let greatest = max(wanted.r, max(wanted.g, wanted.b));
    let excess = greatest - params.knee;
    if excess <= 0.0 {
        return wanted;
    }
    let room = 1.0 - params.knee;
    return wanted / greatest * (params.knee + room * excess / (room + excess));
}
