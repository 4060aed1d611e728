// Burt and Adelson's five taps with a = 0.4, along one axis.

fn pair(p: vec2u, gap: vec2u) -> vec2f {
    return moments(max(p, gap) - gap) + moments(min(p + gap, moments_size() - 1u));
}

fn pixel(p: vec2u) -> vec2f {
    return 0.4 * moments(p) + 0.25 * pair(p, params.gap) + 0.05 * pair(p, 2u * params.gap);
}
