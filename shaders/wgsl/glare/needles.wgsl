// Smooths a kernel's dashes around the lamp, and brightens it along the lines of its needles.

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
    return mix(psf(p), sum / f32(TAPS), share) * (1.0 + params.strength * lines(p));
}
