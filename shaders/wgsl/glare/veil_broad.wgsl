// The broad level of the veil. A workgroup takes a square of four places, and its threads share the cells.
// Uses: cie, far_spread, lattice, projection

var<workgroup> parts: array<mat4x4f, THREADS>;

fn workgroup(group: vec2u, lane: u32) {
    let first = 2u * group;
    let directions = directions_at(VIEW_KIND, edges(ONLY), points_of_square(first, output_size()));
    let terms = far_terms(observer(ONLY));
    var sums: mat4x4f;
    for (var index = lane; index < cells_size().y * BLOCK_CELLS; index += THREADS) {
        let cell = vec2u(index % BLOCK_CELLS, index / BLOCK_CELLS);
        let cosines = max(cells(cell + vec2u(DIRECTION, 0u)).xyz * directions, vec4f(0.0));
        if any(cosines > vec4f(0.0)) {
            let weights = broad_spread_per_sr(squared_angles(cosines), terms) * cosines;
            sums += shared_out(cells(cell + vec2u(ENERGY, 0u)), weights);
        }
    }
    parts[lane] = sums;
    workgroupBarrier();

    let p = first + vec2u(lane % 2u, lane / 2u);
    if lane < 4u && all(p < output_size()) {
        var sum = vec4f(0.0);
        for (var part = 0u; part < THREADS; part++) {
            sum += parts[part][lane];
        }
        store(p, sum);
    }
}
