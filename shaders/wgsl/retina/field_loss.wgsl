// Fades the light into the mean of what lies around it, which is given in stops.

fn pixel(p: vec2u) -> vec3f {
    let left = sensitivity(p);
    return light(p) * left + exp2(around(p)) * (1.0 - left);
}
