// The steep level of the veil, added to the broad one. A thread takes a square of four places.
// Uses: chart, cie, lattice, projection, steep_spread

fn on_chart(point: vec2f) -> vec2f {
    let on_plane = plane_at(edges(ONLY), point);
    return select(on_plane, charted(on_plane) / params.true_stretch, IS_CHARTED);
}

// The blocks of the run from `first` that reach any of these directions, as bits. Finding them first lets threads in
// lockstep each sum a block of their own, and no fetch of a cone waits for the one before.
fn reaching(first: u32, directions: mat4x3f) -> u32 {
    var bits = 0u;
    for (var bit = 0u; bit < min(RUN_BLOCKS, cells_size().y - first); bit++) {
        let cone = cells(vec2u(CONE, first + bit));
        bits |= u32(any(cone.xyz * directions > vec4f(cone.w))) << bit;
    }
    return bits;
}

fn workgroup(group: vec2u, lane: u32) {
    let size = output_size();
    let first = 2u * (group * SQUARES + vec2u(lane % SQUARES.x, lane / SQUARES.x));
    if any(first >= size) {
        return;
    }
    let points = points_of_square(first, size);
    let directions = directions_at(VIEW_KIND, edges(ONLY), points);
    let places = transpose(mat4x2f(on_chart(points[0]), on_chart(points[1]), on_chart(points[2]), on_chart(points[3])));

    let terms = far_terms(observer(ONLY));
    var sums: mat4x4f;
    for (var run = 0u; run < cells_size().y; run += RUN_BLOCKS) {
        for (var left = reaching(run, directions); left != 0u; left &= left - 1u) {
            let block = run + firstTrailingBit(left);
            for (var cell = 0u; cell < BLOCK_CELLS; cell++) {
                let cosines = cells(vec2u(DIRECTION + cell, block)).xyz * directions;
                let place = cells(vec2u(PLACE + cell, block)).xy;
                let share = far_share(places[0] - place.x, places[1] - place.y, params.turn_rad, params.near_rad);
                let weights = steep_spread_per_sr(cosines, share, terms);
                sums += shared_out(cells(vec2u(ENERGY + cell, block)), weights);
            }
        }
    }

    for (var index = 0u; index < 4u; index++) {
        let p = first + vec2u(index % 2u, index / 2u);
        if all(p < size) {
            let cubic = cubic_at(point_of_place(p, size), broad_size());
            store(p, sums[index] + broad_weighted(cubic.first, cubic.across, cubic.down));
        }
    }
}
