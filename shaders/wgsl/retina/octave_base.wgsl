// The scene's luminance, slightly blurred, and the retina's.
// Uses: colour

fn blurred(before: f32, own: f32, after: f32) -> f32 {
    return mix(own, 0.5 * (before + after), 2.0 * NEIGHBOUR_WEIGHT);
}

fn row(x: u32, y: u32) -> f32 {
    let left = sharp(vec2u(max(x, 1u) - 1u, y));
    let right = sharp(vec2u(min(x + 1u, sharp_size().x - 1u), y));
    return blurred(left, sharp(vec2u(x, y)), right);
}

fn pixel(p: vec2u) -> vec2f {
    let above = row(p.x, max(p.y, 1u) - 1u);
    let below = row(p.x, min(p.y + 1u, sharp_size().y - 1u));
    return vec2f(blurred(above, row(p.x, p.y), below), luminance_of(retina(p)));
}
