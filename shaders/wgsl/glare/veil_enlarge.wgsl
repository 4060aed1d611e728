// The cubic through the veil's grid.
// Uses: lattice, maths

fn pixel(p: vec2u) -> vec4f {
    let cubic = cubic_at(point_of(p, output_size()), grid_size());
    return max(grid_weighted(cubic.first, cubic.across, cubic.down), vec4f(0.0));
}
