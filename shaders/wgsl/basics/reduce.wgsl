// Reduces scene light through a tent, so that every pixel counts. A thread goes down a strip of cells.
// In the sums, a fourth channel adds up the weights.

fn pixels_per_cell() -> vec2f {
    return vec2f(light_size()) / vec2f(output_size());
}

// The first pixel, across and down, whose centre lies past that of a cell.
fn first_pixel_past(cell: vec2f) -> vec2u {
    return vec2u(clamp(ceil((cell + 0.5) * pixels_per_cell() - 0.5), vec2f(0.0), vec2f(light_size())));
}

// Where a pixel lies, with the cells' centres at whole numbers. Light beyond the outermost goes wholly to those.
fn among_cells(at: vec2u) -> vec2f {
    return clamp((vec2f(at) + 0.5) * (1.0 / pixels_per_cell()) - 0.5, vec2f(0.0), vec2f(output_size() - 1u));
}

fn tent(offset: f32) -> f32 {
    return max(1.0 - abs(offset), 0.0);
}

fn sum_of_row(y: u32, column: f32) -> vec4f {
    let end = first_pixel_past(vec2f(column + 1.0)).x;
    var sum = vec4f(0.0);
    for (var x = first_pixel_past(vec2f(column - 1.0)).x; x < end; x++) {
        sum += tent(among_cells(vec2u(x, y)).x - column) * vec4f(light(vec2u(x, y)), 1.0);
    }
    return sum;
}

fn workgroup(group: vec2u, lane: u32) {
    let top = vec2u(group.x * THREADS + lane, group.y * STRIP_CELLS);
    if top.x >= output_size().x {
        return;
    }
    let end = f32(min(top.y + STRIP_CELLS, output_size().y));
    var sum_below = vec4f(0.0);
    // Each round takes the rows between the centres of one cell and the next.
    for (var cell = f32(top.y) - 1.0; cell < end; cell += 1.0) {
        var sum = sum_below;
        sum_below = vec4f(0.0);
        let end_row = first_pixel_past(vec2f(cell + 1.0)).y;
        for (var y = first_pixel_past(vec2f(cell)).y; y < end_row; y++) {
            let row = sum_of_row(y, f32(top.x));
            let offset = among_cells(vec2u(y)).y - cell;
            sum += row * tent(offset);
            sum_below += row * tent(offset - 1.0);
        }
        if cell >= f32(top.y) {
            store(vec2u(top.x, u32(cell)), sum.rgb / sum.w);
        }
    }
}
