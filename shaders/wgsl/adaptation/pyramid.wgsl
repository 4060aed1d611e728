// Sums weighted luminance and weight. Each thread is one cell of the pyramid's base, and each
// workgroup halves its cells down to one of the top.
// Uses: colour, maths, projection

var<workgroup> level: array<vec2f, THREADS>;

fn workgroup(group: vec2u, lane: u32) {
    let size = light_size();
    let cell = group * GROUP_SIDE + vec2u(lane % GROUP_SIDE, lane / GROUP_SIDE);
    let first = cell * size / BASE_SIDE;
    let end = (cell + 1u) * size / BASE_SIDE;
    var sum = vec2f(0.0);
    for (var y = first.y; y < end.y; y++) {
        for (var x = first.x; x < end.x; x++) {
            let p = vec2u(x, y);
            let solid_angle = solid_angle_sr(VIEW_KIND, edges(ONLY), point_of(p, size), size);
            let share = max(weight(p), LEAST_WEIGHT) * solid_angle;
            sum += vec2f(luminance_of(light(p)), 1.0) * share;
        }
    }
    level[lane] = sum;
    for (var half = THREADS / 2u; half > 0u; half /= 2u) {
        workgroupBarrier();
        if lane < half {
            level[lane] += level[lane + half];
        }
    }
    if lane == 0u {
        store(group, level[0]);
    }
}
