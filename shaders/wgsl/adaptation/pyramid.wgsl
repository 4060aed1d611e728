// Sums a picture. Each thread is one cell of the pyramid's base, and each workgroup halves its cells
// down to one of the top.

fn workgroup(group: vec2u, lane: u32) {
    let size = terms_size();
    let cell = group * GROUP_SIDE + vec2u(lane % GROUP_SIDE, lane / GROUP_SIDE);
    let first = cell * size / BASE_SIDE;
    let end = (cell + 1u) * size / BASE_SIDE;
    var sum = Element();
    for (var y = first.y; y < end.y; y++) {
        for (var x = first.x; x < end.x; x++) {
            sum += terms(vec2u(x, y));
        }
    }
    sum = sum_over_threads(lane, sum);
    if lane == 0u {
        store(group, sum);
    }
}
