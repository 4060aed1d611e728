// An element's distance from the middle of a pupil or a pattern: to the right, upwards, and in all.

fn pixel(p: vec2u) -> vec3f {
    let place = (vec2f(p) - vec2f(output_size() / 2u)) * vec2f(params.step, -params.step);
    return vec3f(place, length(place));
}
