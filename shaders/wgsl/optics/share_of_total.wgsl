// A white kernel that sums to 1.

fn pixel(p: vec2u) -> vec3f {
    return vec3f(ellipse(p) / total(ONLY));
}
