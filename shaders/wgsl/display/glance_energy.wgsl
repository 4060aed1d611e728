// One octave's squared contrast, as it is seen and as it is drawn, for each square of two by two pixels of its level.

// This and the next hold both channels of the left pixel, and then those of the right one.
fn coarse_row(x: u32, y: u32) -> vec4f {
    let left = coarse(vec2u(max(x, 1u) - 1u, y));
    let right = coarse(vec2u(min(x + 1u, coarse_size().x - 1u), y));
    return mix(coarse(vec2u(x, y)).xyxy, vec4f(left, right), 0.25);
}

fn fine_row(x: u32, y: u32) -> vec4f {
    let last = fine_size() - 1u;
    return vec4f(fine(min(vec2u(2u * x, y), last)), fine(min(vec2u(2u * x + 1u, y), last)));
}

fn pixel(p: vec2u) -> vec2f {
    let middle = coarse_row(p.x, p.y);
    let upper = fine_row(p.x, 2u * p.y) - mix(middle, coarse_row(p.x, max(p.y, 1u) - 1u), 0.25);
    let lower = fine_row(p.x, 2u * p.y + 1u) - mix(middle, coarse_row(p.x, min(p.y + 1u, coarse_size().y - 1u)), 0.25);
    let squares = upper * upper + lower * lower;
    // Twice the mean square, which for a grating is its contrast squared.
    return (squares.xy + squares.zw) / 2.0;
}
