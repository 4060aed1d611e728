// Where the head would point if it were as slow as the eye's jelly, in the scene's axes.
// Uses: projection

fn pixel(p: vec2u) -> vec3f {
    let step_s = clock(ONLY).y;
    let is_first = clock(ONLY).z > 0.0;
    let forward = turned_by(orientation_of_eye(0u, ONLY), vec3f(0.0, 0.0, 1.0));
    return select(mix(forward, previous(p), exp(-step_s / SETTLING_S)), forward, is_first);
}
