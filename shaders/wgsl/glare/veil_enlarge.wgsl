// Catmull and Rom's cubic through a grid whose outermost places lie one step beyond the picture.
// Uses: maths

// Of four places in a row, at the share `t` of the way from the second to the third.
fn weights(t: f32) -> vec4f {
    let before = t * (-1.0 + t * (2.0 - t));
    let start = 2.0 + t * t * (3.0 * t - 5.0);
    let end = t * (1.0 + t * (4.0 - 3.0 * t));
    let after = t * t * (t - 1.0);
    return vec4f(before, start, end, after) / 2.0;
}

fn row(first: vec2u, across: vec4f) -> vec4f {
    let places = mat4x4f(
        grid(first),
        grid(first + vec2u(1u, 0u)),
        grid(first + vec2u(2u, 0u)),
        grid(first + vec2u(3u, 0u)),
    );
    return places * across;
}

fn pixel(p: vec2u) -> vec4f {
    let position = point_of(p, output_size()) * vec2f(grid_size() - EXTRA_PLACES);
    let first = vec2u(position);
    let across = weights(fract(position.x));
    let down = weights(fract(position.y));
    let rows = mat4x4f(
        row(first, across),
        row(first + vec2u(0u, 1u), across),
        row(first + vec2u(0u, 2u), across),
        row(first + vec2u(0u, 3u), across),
    );
    return max(rows * down, vec4f(0.0));
}
