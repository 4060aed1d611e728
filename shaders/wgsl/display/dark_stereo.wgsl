// Scales two bands of log luminance to the contrast that is as good for stereo on a dimmed display.
// Uses: colour

const W = vec4f(0.0050, 0.1849, -0.0010, 0.3994);

fn equivalent_contrast(contrast: f32, levels: vec2f) -> f32 {
    let fitted = clamp(levels, vec2f(-1.0), vec2f(3.0));
    let by_level = (W.x + W.z * fitted) * fitted;
    let t = by_level.y - by_level.x - (W.y + W.w * contrast) * contrast;
    return max((sqrt(max(W.y * W.y - 4.0 * W.w * t, 0.0)) - W.y) / (2.0 * W.w), 0.0);
}

fn change(finer: vec2f, coarser: vec2f, levels: vec2f) -> f32 {
    let contrast = sqrt(max(coarser.y - coarser.x * coarser.x, 1e-8));
    let gain = min(equivalent_contrast(contrast, levels) / contrast, params.max_gain);
    return (finer.x - coarser.x) * (gain - 1.0) * smoothstep(0.004, 0.012, contrast);
}

fn pixel(p: vec2u) -> vec3f {
    let rgb = colour(p);
    let levels = base(p).x + params.peaks;
    let gain = exp10(change(sharp(p), middle(p), levels) + change(middle(p), base(p), levels));
    return rgb * min(gain, 1.0 / clamp(max(rgb.r, max(rgb.g, rgb.b)), 1e-4, 1.0));
}
