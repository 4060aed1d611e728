// Each colour of the light, in stops.

fn pixel(p: vec2u) -> vec3f {
    return log2(max(light(p), vec3f(DARKEST_CD_M2)));
}
