// Where the eyes focus, in dioptres: on what the left one looks at, as far as they can.

// `science/src/focus.rs` explains.
fn amplitude_dioptres(age_years: f32) -> f32 {
    let decline = FOCUS_DECLINE_PER_YEAR * (age_years - FOCUS_REFERENCE_YEARS) - FOCUS_OFFSET;
    return FOCUS_YOUNG_DIOPTRES / (1.0 + exp(decline));
}

fn pixel(p: vec2u) -> f32 {
    let point = saturate(gaze_of_eye(0u, ONLY).xy);
    let looked_at = min(vec2u(point * vec2f(dioptres_size())), dioptres_size() - 1u);
    let nearest = params.glasses_dioptres + amplitude_dioptres(observer(ONLY).x);
    return clamp(dioptres_of_eye(0u, looked_at), params.glasses_dioptres, nearest);
}
