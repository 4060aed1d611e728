// The pupil's diameter with its slow unrest.
// Uses: noise

// `science/src/hippus.rs` explains.
fn diameter_mm(mean_mm: f32, noise_mm: f32) -> f32 {
    let room_to_widen = max(1.0 - mean_mm / HIPPUS_WIDEST_MM, 0.0);
    return mean_mm + noise_mm * HIPPUS_WIDEST_MM / mean_mm * sqrt(room_to_widen);
}

fn pixel(p: vec2u) -> f32 {
    let mean_mm = clamp(diameter(p), LEAST_MEAN_MM, HIPPUS_WIDEST_MM);
    let time_s = clock(ONLY).x;
    let quick = fractal_noise(params.seed, time_s / NARROW_MM);
    let slow = fractal_noise(params.seed, time_s / WIDE_MM);
    let wideness = saturate((mean_mm - NARROW_MM) / (WIDE_MM - NARROW_MM));
    let noise_mm = params.amplitude_mm * mix(quick, slow, wideness);
    return max(diameter_mm(mean_mm, noise_mm), LEAST_DIAMETER_MM);
}
