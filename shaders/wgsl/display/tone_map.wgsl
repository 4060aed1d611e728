// Exposure by Krawczyk's key, then a curve on each channel. `science/src/tone.rs` explains.
// Uses: maths

fn key(adaptation_cd_m2: f32) -> f32 {
    return TONE_HIGHEST_KEY - TONE_KEY_HALFWAY_DECADES / (TONE_KEY_HALFWAY_DECADES + log10(adaptation_cd_m2 + 1.0));
}

fn night_share(adaptation_cd_m2: f32) -> f32 {
    return 1.0 - smoothstep(TONE_STREET_LEVEL, TONE_ROOM_LEVEL, log10(adaptation_cd_m2));
}

fn night_gain(adaptation_cd_m2: f32) -> f32 {
    let level = log10(adaptation_cd_m2);
    let dusk = mix(TONE_NIGHT_GAIN, 1.0, smoothstep(TONE_NIGHT_LEVEL, TONE_DAY_LEVEL, max(level, TONE_STARLIGHT_LEVEL)));
    return dusk * exp10(TONE_STARLIGHT_SLOPE * min(level - TONE_STARLIGHT_LEVEL, 0.0));
}

fn aces(x: vec3f) -> vec3f {
    return saturate(x * (TONE_ACES_A * x + TONE_ACES_B) / (x * (TONE_ACES_C * x + TONE_ACES_D) + TONE_ACES_E));
}

fn soft(x: vec3f) -> vec3f {
    // A GPU's logarithm of 1 may fall just below zero.
    let compressed = max(TONE_SOFT_LOG_GAIN * log(1.0 + TONE_SOFT_INPUT_GAIN * x), vec3f(0.0));
    let v = compressed * sqrt(sqrt(compressed));
    return saturate(TONE_SOFT_LIMIT - TONE_SOFT_LIMIT / (1.0 + v));
}

fn exposed(p: vec2u, exposure: f32) -> vec3f {
    return clamp(light(p) * exposure, vec3f(0.0), vec3f(MOST_EXPOSED));
}

fn pixel(p: vec2u) -> vec3f {
    let adapted_cd_m2 = clamp(adaptation(ONLY), DARKEST_CD_M2, params.ceiling_cd_m2);
    let night_stops = params.night_stops * night_share(adapted_cd_m2);
    let exposure = params.gain * exp2(night_stops) * key(adapted_cd_m2) / adapted_cd_m2;
    if CURVE == CURVE_SOFT {
        return soft(exposed(p, exposure * night_gain(adapted_cd_m2)));
    }
    if CURVE == CURVE_GAMMA {
        return saturate(exposed(p, exposure));
    }
    return aces(exposed(p, exposure));
}
