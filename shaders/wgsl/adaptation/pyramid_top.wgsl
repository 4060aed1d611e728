// The sum of the top of both eyes' pyramids, with a thread for each cell.

fn workgroup(group: vec2u, lane: u32) {
    var total = Element();
    for (var either = 0u; either < EYES; either++) {
        total += sums_of_eye(either, vec2u(lane % TOP_SIDE, lane / TOP_SIDE));
    }
    total = sum_over_threads(lane, total);
    if lane == 0u {
        store(ONLY, total);
    }
}
