// Watson and Yellott's pupil diameter in mm, unless a tracker gives it.

fn pixel(p: vec2u) -> f32 {
    let x = pow(max(adaptation(p) * params.area_deg2, 1e-12) / 846.0, 0.41);
    let d = 7.75 - 5.75 * x / (x + 2.0);
    let modelled = d + (observer(ONLY).x - 28.58) * (0.021323 - 0.0095623 * d);
    return select(modelled, tracked(ONLY).x, tracked(ONLY).x > 0.0);
}
