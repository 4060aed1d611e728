// The next level of a pyramid: a binomial over four by four elements, with the edges clamped.

fn row(xs: vec4u, y: u32) -> Element {
    let outer = fine(vec2u(xs.x, y)) + fine(vec2u(xs.w, y));
    let inner = fine(vec2u(xs.y, y)) + fine(vec2u(xs.z, y));
    return BINOMIAL.x * outer + BINOMIAL.y * inner;
}

fn tapped(place: u32, count: u32) -> vec4u {
    return min(max(2u * place + vec4u(0u, 1u, 2u, 3u), vec4u(1u)) - 1u, vec4u(count - 1u));
}

fn pixel(p: vec2u) -> Element {
    let xs = tapped(p.x, fine_size().x);
    let ys = tapped(p.y, fine_size().y);
    return BINOMIAL.x * (row(xs, ys.x) + row(xs, ys.w)) + BINOMIAL.y * (row(xs, ys.y) + row(xs, ys.z));
}
