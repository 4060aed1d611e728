// The sum of the top of both eyes' pyramids.

fn pixel(p: vec2u) -> Element {
    const CELLS = TOP_SIDE * TOP_SIDE;
    var total = Element();
    for (var index = 0u; index < CELLS * EYES; index++) {
        let cell = vec2u(index % TOP_SIDE, index % CELLS / TOP_SIDE);
        total += sums_of_eye(index / CELLS, cell);
    }
    return total;
}
