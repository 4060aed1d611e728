// Catmull and Rom's cubic through a grid whose outermost places lie one step beyond the picture.

fn weights(t: f32) -> vec4f {
    return vec4f(t * (-1.0 + t * (2.0 - t)), 2.0 + t * t * (3.0 * t - 5.0), t * (1.0 + t * (4.0 - 3.0 * t)), t * t * (t - 1.0)) / 2.0;
}

fn row(first: vec2u, across: vec4f) -> vec4f {
    return mat4x4f(grid(first), grid(first + vec2u(1u, 0u)), grid(first + vec2u(2u, 0u)), grid(first + vec2u(3u, 0u))) * across;
}

fn pixel(p: vec2u) -> vec4f {
    let position = (vec2f(p) + 0.5) / vec2f(output_size()) * vec2f(grid_size() - 3u);
    let first = vec2u(position);
    let across = weights(fract(position.x));
    let rows = mat4x4f(
        row(first, across),
        row(first + vec2u(0u, 1u), across),
        row(first + vec2u(0u, 2u), across),
        row(first + vec2u(0u, 3u), across),
    );
    return max(rows * weights(fract(position.y)), vec4f(0.0));
}
