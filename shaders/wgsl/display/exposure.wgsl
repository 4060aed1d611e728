// What the tone map multiplies light by: Krawczyk's key over the adaptation. `science/src/tone.rs` explains.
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

fn pixel(p: vec2u) -> f32 {
    let adapted_cd_m2 = clamp(adaptation(ONLY), DARKEST_CD_M2, params.ceiling_cd_m2);
    let night_stops = params.night_stops * night_share(adapted_cd_m2);
    let exposure = exp2(params.stops) * exp2(night_stops) * key(adapted_cd_m2) / adapted_cd_m2;
    return exposure * select(1.0, night_gain(adapted_cd_m2), DARKENS_NIGHT);
}
