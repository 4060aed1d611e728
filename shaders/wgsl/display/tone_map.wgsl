// A curve on each channel of the exposed light. `science/src/tone.rs` explains.

fn aces(x: vec3f) -> vec3f {
    return saturate(x * (TONE_ACES_A * x + TONE_ACES_B) / (x * (TONE_ACES_C * x + TONE_ACES_D) + TONE_ACES_E));
}

fn soft(x: vec3f) -> vec3f {
    // A GPU's logarithm of 1 may fall just below zero.
    let compressed = max(TONE_SOFT_LOG_GAIN * log(1.0 + TONE_SOFT_INPUT_GAIN * x), vec3f(0.0));
    let v = compressed * sqrt(sqrt(compressed));
    return saturate(TONE_SOFT_LIMIT - TONE_SOFT_LIMIT / (1.0 + v));
}

fn pixel(p: vec2u) -> vec3f {
    let exposed = clamp(light(p) * exposure(ONLY), vec3f(0.0), vec3f(MOST_EXPOSED));
    if CURVE == CURVE_SOFT {
        return soft(exposed);
    }
    if CURVE == CURVE_GAMMA {
        return saturate(exposed);
    }
    return aces(exposed);
}
