// Adds what is left of an earlier, brighter light, as an even veil.

fn pixel(p: vec2u) -> vec3f {
    return light(p) + max(adaptation(p) - settled(p), 0.0);
}
