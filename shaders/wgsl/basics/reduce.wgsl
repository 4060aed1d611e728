// Reduces scene light through a tent, so that every pixel counts. A thread goes down a strip of cells.
// In the sums, a fourth channel adds up the weights.
// Uses: tent

fn sizes() -> Reduction {
    return Reduction(vec2f(light_size()), vec2f(output_size()));
}

fn sum_of_row(y: u32, column: f32) -> vec4f {
    let end = first_pixel_past(vec2f(column + 1.0), sizes()).x;
    var sum = vec4f(0.0);
    for (var x = first_pixel_past(vec2f(column - 1.0), sizes()).x; x < end; x++) {
        sum += tent(among_cells(vec2u(x, y), sizes()).x - column) * vec4f(light(vec2u(x, y)), 1.0);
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
        let end_row = first_pixel_past(vec2f(cell + 1.0), sizes()).y;
        for (var y = first_pixel_past(vec2f(cell), sizes()).y; y < end_row; y++) {
            let row = sum_of_row(y, f32(top.x));
            let offset = among_cells(vec2u(y), sizes()).y - cell;
            sum += row * tent(offset);
            sum_below += row * tent(offset - 1.0);
        }
        if cell >= f32(top.y) {
            store(vec2u(top.x, u32(cell)), sum.rgb / sum.w);
        }
    }
}
