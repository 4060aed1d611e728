// Reduces scene light through a tent, so that every pixel counts. A workgroup takes a run of cells in one row.
// Each thread first sums one column of pixels, so that neighbours fetch neighbours, and then the columns are summed across.
// In the sums, a fourth channel adds up the weights.
// Uses: tent

var<workgroup> columns: array<vec4f, THREADS>;

fn sizes() -> Reduction {
    return Reduction(vec2f(light_size()), vec2f(output_size()));
}

fn sum_of_column(x: u32, row: f32) -> vec4f {
    let end = first_pixel_past(vec2f(row + 1.0), sizes()).y;
    var sum = vec4f(0.0);
    for (var y = first_pixel_past(vec2f(row - 1.0), sizes()).y; y < end; y++) {
        sum += tent(among_cells(vec2u(x, y), sizes()).y - row) * vec4f(light(vec2u(x, y)), 1.0);
    }
    return sum;
}

fn workgroup(group: vec2u, lane: u32) {
    let first_cell = group.x * params.run_cells;
    let left = first_pixel_past(vec2f(f32(first_cell) - 1.0), sizes()).x;
    if left + lane < light_size().x {
        columns[lane] = sum_of_column(left + lane, f32(group.y));
    }
    workgroupBarrier();

    let cell = vec2u(first_cell + lane, group.y);
    if lane < params.run_cells && cell.x < output_size().x {
        let end = first_pixel_past(vec2f(cell) + 1.0, sizes()).x;
        var sum = vec4f(0.0);
        for (var x = max(first_pixel_past(vec2f(cell) - 1.0, sizes()).x, left); x < end; x++) {
            sum += tent(among_cells(vec2u(x), sizes()).x - f32(cell.x)) * columns[x - left];
        }
        store(cell, sum.rgb / sum.w);
    }
}
