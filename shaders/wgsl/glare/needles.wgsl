// Smooths a kernel's dashes around the lamp, and moves the light of each ring onto the lines of its needles.

fn pixel(p: vec2u) -> vec3f {
    let centre = vec2f(psf_size() / 2u);
    let offset = vec2f(p) - centre;
    let radius = max(length(offset), 1.0);
    var sum = vec3f(0.0);
    for (var tap = 0u; tap < TAPS; tap++) {
        let aside = (f32(tap) - f32(TAPS - 1u) / 2.0) * TAP_GAP / radius;
        sum += psf_smooth(centre + 0.5 + (offset + aside * vec2f(-offset.y, offset.x)) / sqrt(1.0 + aside * aside));
    }
    let share = params.smoothing * smoothstep(SMOOTHING_START, SMOOTHING_END, radius);
    let mean = means(vec2u(u32(round(length(offset))), 0u));
    let strength = params.strength * smoothstep(SMOOTHING_START / 2.0, SMOOTHING_START, radius);
    let gain = (1.0 + strength * lines(p)) / (1.0 + strength * mean);
    return mix(psf(p), sum / f32(TAPS), share) * gain;
}
