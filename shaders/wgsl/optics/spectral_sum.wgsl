// Sums scaled copies of a diffraction pattern. A sample is (weights, scale) for one wavelength.

const STEEP_RADIUS = 8.0;

fn over_wavelengths(offset: vec2f) -> vec3f {
    let centre = vec2f(pattern_size() / 2u) + 0.5;
    var sum = vec3f(0.0);
    for (var index = 0u; index < samples_size().x; index++) {
        let wavelength = samples(vec2u(index, 0u));
        sum += wavelength.rgb * max(pattern_smooth(centre + offset * wavelength.w), 0.0);
    }
    return sum;
}

fn pixel(p: vec2u) -> vec3f {
    let radius = f32(output_size().x / 2u);
    let offset = vec2f(p) - radius;
    let rim = 1.0 - smoothstep(0.85 * radius, radius + 0.5, length(offset));
    if rim == 0.0 {
        return vec3f(0.0);
    }
    let across = select(1.0, 3.0, length(offset) < STEEP_RADIUS);
    var sum = vec3f(0.0);
    for (var y = 0.5; y < across; y += 1.0) {
        for (var x = 0.5; x < across; x += 1.0) {
            sum += over_wavelengths(offset + vec2f(x, y) / across - 0.5);
        }
    }
    return sum * (rim / (across * across)) / max(total(ONLY), 1e-20);
}
