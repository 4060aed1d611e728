// The weighted mean luminance, from the top of both eyes' pyramids.

fn pixel(p: vec2u) -> f32 {
    const CELLS = TOP_SIDE * TOP_SIDE;
    var total = vec2f(0.0);
    for (var index = 0u; index < CELLS * EYES; index++) {
        let cell = vec2u(index % TOP_SIDE, index % CELLS / TOP_SIDE);
        total += sums_of_eye(index / CELLS, cell);
    }
    return total.x / max(total.y, LEAST_TOTAL_SR);
}
