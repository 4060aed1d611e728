// Scales two bands of log luminance to the contrast that is as good for stereo on a dimmed display.
// Uses: colour, maths

fn precision_by_level(level: f32) -> f32 {
    let fitted = clamp(level, STEREO_LOWEST_LEVEL, STEREO_HIGHEST_LEVEL);
    return (STEREO_PER_LEVEL + STEREO_PER_LEVEL2 * fitted) * fitted;
}

// `science/src/stereo.rs` explains.
fn equivalent_contrast(contrast: f32, source_level: f32, target_level: f32) -> f32 {
    let lost = precision_by_level(source_level) - precision_by_level(target_level);
    let needed = lost + (STEREO_PER_CONTRAST + STEREO_PER_CONTRAST2 * contrast) * contrast;
    let discriminant = STEREO_PER_CONTRAST * STEREO_PER_CONTRAST + 4.0 * STEREO_PER_CONTRAST2 * needed;
    let root = (sqrt(max(discriminant, 0.0)) - STEREO_PER_CONTRAST) / (2.0 * STEREO_PER_CONTRAST2);
    return max(root, 0.0);
}

// What the band between two levels of the pyramid adds to the log luminance.
fn change(finer: vec2f, coarser: vec2f, base_level: f32) -> f32 {
    let variance = coarser.y - coarser.x * coarser.x;
    let contrast = sqrt(max(variance, LEAST_VARIANCE));
    let source_level = base_level + params.source_peak_level;
    let target_level = base_level + params.target_peak_level;
    let gain = min(equivalent_contrast(contrast, source_level, target_level) / contrast, params.max_gain);
    let band = finer.x - coarser.x;
    return band * (gain - 1.0) * smoothstep(FLAT_CONTRAST, TEXTURED_CONTRAST, contrast);
}

fn pixel(p: vec2u) -> vec3f {
    let rgb = colour(p);
    let base_level = base(p).x;
    let fine_change = change(sharp(p), middle(p), base_level);
    let coarse_change = change(middle(p), base(p), base_level);
    let headroom = 1.0 / clamp(brightest_channel(rgb), DARKEST, 1.0);
    return rgb * min(exp10(fine_change + coarse_change), headroom);
}
