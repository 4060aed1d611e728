// Blurs lightness along one axis, by as much as the eye fails to resolve at that lightness.
// Uses: colour, lab

const MAX_SIGMA = 80.0;

fn sigma_deg(level: f32) -> f32 {
    if IS_THESIS {
        return max(1.0 - 116.0 * level, 0.0) / 13.85;
    }
    let resolved = 17.25 * atan(1.4 * log10(max(LAB_WHITE.y * lab_expanded(level), 1e-6)) + 0.35) + 25.72;
    return 1.0 / (1.86 * sqrt(2.0) * resolved);
}

fn pixel(p: vec2u) -> f32 {
    let centre = lightness(p);
    let sigma = clamp(sigma_deg(centre) * params.pixels_per_degree, 0.1, MAX_SIGMA);
    // The bell is lowered to reach zero at 3σ, so that the result has no step where the radius does.
    let lowering = exp(-4.5);
    var sum = vec2f(centre, 1.0) * (1.0 - lowering);
    for (var away = 1u; away <= u32(3.0 * sigma); away++) {
        let offset = params.axis * away;
        let pair = lightness(max(p, offset) - offset) + lightness(min(p + offset, lightness_size() - 1u));
        sum += vec2f(pair, 2.0) * (exp(-0.5 * f32(away * away) / (sigma * sigma)) - lowering);
    }
    return sum.x / sum.y;
}
