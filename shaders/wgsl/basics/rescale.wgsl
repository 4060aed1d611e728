// Resizes scene light so that every pixel counts: through a tent, or by area.

// What the pixel that starts at `x` counts for in the cell around `centre`, along one axis.
fn weight(x: f32, centre: f32, pixels_per_cell: f32, cells: f32) -> f32 {
    if FILTER == FILTER_TENT {
        // Light beyond the outermost centres goes wholly to the edge cells.
        let position = clamp((x + 0.5) * (1.0 / pixels_per_cell), 0.5, cells - 0.5);
        return max(1.0 - abs(position - centre), 0.0);
    }
    let start = max(x, (centre - 0.5) * pixels_per_cell);
    let end = min(x + 1.0, (centre + 0.5) * pixels_per_cell);
    return max(end - start, 0.0);
}

fn pixel(p: vec2u) -> vec3f {
    let cells = vec2f(output_size());
    let pixels_per_cell = vec2f(light_size()) / cells;
    let centre = vec2f(p) + 0.5;
    let reach = select(BOX_REACH_CELLS, TENT_REACH_CELLS, FILTER == FILTER_TENT);
    let first = vec2u(max((centre - reach) * pixels_per_cell, vec2f(0.0)));
    let end = min(vec2u(ceil((centre + reach) * pixels_per_cell)), light_size());
    // The fourth channel sums the weights.
    var sum = vec4f(0.0);
    for (var y = first.y; y < end.y; y++) {
        let down = weight(f32(y), centre.y, pixels_per_cell.y, cells.y);
        for (var x = first.x; x < end.x; x++) {
            let across = weight(f32(x), centre.x, pixels_per_cell.x, cells.x);
            sum += down * across * vec4f(light(vec2u(x, y)), 1.0);
        }
    }
    return sum.rgb / sum.w;
}
