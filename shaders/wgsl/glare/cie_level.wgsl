// A kernel's needles and halo on the CIE level.
// Uses: cie, colour

// The share of a lamp's light that falls on an element.
fn energy(offset: vec2f) -> f32 {
    if all(offset == vec2f(0.0)) {
        return centre_energy(ONLY);
    }
    let across = select(1.0, f32(STEEP_SAMPLES), length(offset) < STEEP_RADIUS);
    var sum = 0.0;
    for (var y = 0.5; y < across; y += 1.0) {
        for (var x = 0.5; x < across; x += 1.0) {
            let at = offset + vec2f(x, y) / across - 0.5;
            sum += spread_per_sr(length(at) * params.degrees_per_element, observer(ONLY));
        }
    }
    let side_rad = radians(params.degrees_per_element) / across;
    return sum * side_rad * side_rad;
}

fn sample(offset: vec2f) -> vec3f {
    let centre = vec2f(psf_size() / 2u) + 0.5;
    return max(psf_smooth(centre + offset), vec3f(0.0));
}

fn pixel(p: vec2u) -> vec3f {
    let offset = vec2f(p) - vec2f(output_size() / 2u);
    let angle_deg = max(length(offset) * params.degrees_per_element, LEAST_ANGLE_DEG);

    let ring = log(angle_deg / INNERMOST_DEG) / params.ring_step;
    let level = trend_smooth(vec2f(ring + 0.5, 0.5)) * spread_per_sr(angle_deg, observer(ONLY));
    let pattern = sample(offset * params.degrees_per_element * params.elements_per_degree);
    let coloured = (pattern + BLACK) / (level + BLACK);
    let grey = vec3f(luminance_of(coloured));
    let detail = min(mix(grey, coloured, params.colour), vec3f(MOST_DETAIL));

    let past_core = smoothstep(CORE_DEG, DETAILED_DEG, angle_deg);
    let inside_rim = 1.0 - smoothstep(RIM_START, RIM_END, angle_deg / params.rim_deg);
    return mix(vec3f(1.0), detail, past_core * inside_rim) * energy(offset) * near_share(angle_deg, params.near_deg);
}
