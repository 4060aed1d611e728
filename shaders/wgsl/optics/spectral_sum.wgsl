// Sums scaled copies of a diffraction pattern. A sample is (weights, scale) for one wavelength.

fn over_wavelengths(offset: vec2f) -> vec3f {
    let centre = vec2f(pattern_size() / 2u) + 0.5;
    var sum = vec3f(0.0);
    for (var index = 0u; index < samples_size().x; index++) {
        let sample = samples(vec2u(index, 0u));
        sum += sample.rgb * max(pattern_smooth(centre + offset * sample.w), 0.0);
    }
    return sum;
}

// The mean over an element.
fn over_element(offset: vec2f) -> vec3f {
    let across = select(1.0, f32(STEEP_SAMPLES), length(offset) < STEEP_RADIUS);
    var sum = vec3f(0.0);
    for (var y = 0.5; y < across; y += 1.0) {
        for (var x = 0.5; x < across; x += 1.0) {
            sum += over_wavelengths(offset + vec2f(x, y) / across - 0.5);
        }
    }
    return sum / (across * across);
}

fn pixel(p: vec2u) -> vec3f {
    let radius = f32(output_size().x / 2u);
    let offset = vec2f(p) - radius;
    let rim = 1.0 - smoothstep(FADE_START * radius, radius + 0.5, length(offset));
    if rim == 0.0 {
        return vec3f(0.0);
    }
    return over_element(offset) * rim / max(total(ONLY), LEAST_TOTAL);
}
