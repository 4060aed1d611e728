// The slope and offset that take scene luminance to the display, from the thresholds of vision.
// Uses: colour

fn threshold(luminance: f32) -> f32 {
    let level = log10(max(luminance, 1e-9));
    let cones = select(pow(max(0.249 * level + 0.65, 1e-9), 2.7) - 0.72, level - 1.255, level >= 1.9);
    let rods = select(pow(max(0.405 * level + 1.6, 1e-9), 2.18) - 2.86, level - 0.395, level >= -1.44);
    return mix(exp10(rods), exp10(cones), pow(clamp(0.5 * level + 0.761, 1e-9, 1.0), 1.5));
}

fn pixel(p: vec2u) -> vec2f {
    let mean = max(max(instant(p), adaptation(p)), 0.0);
    let gain = params.display_threshold / threshold(mean);
    let contrast = min(threshold(adaptation(p)) / threshold(mean), 1.0);
    return vec2f(gain * contrast, gain * mean * (1.0 - contrast));
}
