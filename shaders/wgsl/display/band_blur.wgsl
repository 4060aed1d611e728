// Burt and Adelson's five taps, along one axis.

fn pair(p: vec2u, gap: vec2u) -> vec2f {
    let before = moments(max(p, gap) - gap);
    let after = moments(min(p + gap, moments_size() - 1u));
    return before + after;
}

fn pixel(p: vec2u) -> vec2f {
    return TAPS.x * moments(p) + TAPS.y * pair(p, params.gap) + TAPS.z * pair(p, 2u * params.gap);
}
