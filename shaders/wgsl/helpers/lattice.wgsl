// The grids on which the veil is summed. `veil/lattice.rs` explains, and is the twin.

// Where a place lies in the view.
fn point_of_place(p: vec2u, size: vec2u) -> vec2f {
    return (vec2f(p) - 1.0) / vec2f(size - LATTICE_EXTRA_PLACES);
}

// The points of the four places from `first`, in rows.
fn points_of_square(first: vec2u, size: vec2u) -> mat4x2f {
    let low = point_of_place(first, size);
    let high = point_of_place(first + 1u, size);
    return mat4x2f(low, vec2f(high.x, low.y), vec2f(low.x, high.y), high);
}

// Each of four places' share of a cell's energy.
fn shared_out(energy: vec4f, weights: vec4f) -> mat4x4f {
    return mat4x4f(energy * weights.x, energy * weights.y, energy * weights.z, energy * weights.w);
}

// The 4×4 places that a point is interpolated from, and their weights.
struct Cubic {
    first: vec2u,
    across: vec4f,
    down: vec4f,
}

fn cubic_at(point: vec2f, size: vec2u) -> Cubic {
    let steps = size - LATTICE_EXTRA_PLACES;
    let position = point * vec2f(steps);
    let first = min(vec2u(max(position, vec2f(0.0))), steps - 1u);
    let t = position - vec2f(first);
    return Cubic(first, cubic_weights(t.x), cubic_weights(t.y));
}

// Of four places in a row, at the share `t` of the way from the second to the third.
fn cubic_weights(t: f32) -> vec4f {
    let before = t * (-1.0 + t * (2.0 - t));
    let start = 2.0 + t * t * (3.0 * t - 5.0);
    let end = t * (1.0 + t * (4.0 - 3.0 * t));
    let after = t * t * (t - 1.0);
    return vec4f(before, start, end, after) / 2.0;
}
