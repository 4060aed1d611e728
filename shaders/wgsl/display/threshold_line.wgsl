// The slope and offset that take scene luminance to the display, from the thresholds of vision.
// `science/src/threshold.rs` explains those.
// Uses: maths

fn cone_level(background_level: f32) -> f32 {
    if background_level >= THRESHOLD_CONE_WEBER_LEVEL {
        return background_level + THRESHOLD_CONE_LOG_WEBER_FRACTION;
    }
    let bend = THRESHOLD_CONE_BEND_SLOPE * background_level + THRESHOLD_CONE_BEND_OFFSET;
    return THRESHOLD_CONE_FLOOR_LEVEL + power_or_zero(bend, THRESHOLD_CONE_BEND_EXPONENT);
}

fn rod_level(background_level: f32) -> f32 {
    if background_level >= THRESHOLD_ROD_WEBER_LEVEL {
        return background_level + THRESHOLD_ROD_LOG_WEBER_FRACTION;
    }
    let bend = THRESHOLD_ROD_BEND_SLOPE * background_level + THRESHOLD_ROD_BEND_OFFSET;
    return THRESHOLD_ROD_FLOOR_LEVEL + power_or_zero(bend, THRESHOLD_ROD_BEND_EXPONENT);
}

fn mesopic_cd_m2(background_cd_m2: f32) -> f32 {
    let level = log10(max(background_cd_m2, THRESHOLD_DARKEST_CD_M2));
    let blend = THRESHOLD_BLEND_PER_DECADE * level + THRESHOLD_BLEND_OFFSET;
    let cone_share = power_or_zero(saturate(blend), THRESHOLD_BLEND_EXPONENT);
    return mix(exp10(rod_level(level)), exp10(cone_level(level)), cone_share);
}

fn pixel(p: vec2u) -> vec2f {
    let mean = max(max(instant(p), adaptation(p)), 0.0);
    let gain = params.display_threshold / mesopic_cd_m2(mean);
    let contrast = min(mesopic_cd_m2(adaptation(p)) / mesopic_cd_m2(mean), 1.0);
    return vec2f(gain * contrast, gain * mean * (1.0 - contrast));
}
