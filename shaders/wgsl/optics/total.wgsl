// The sum of a pattern, by one workgroup.

var<workgroup> sums: array<f32, THREADS>;

fn workgroup(group: vec2u, lane: u32) {
    var sum = 0.0;
    for (var x = lane; x < pattern_size().x; x += THREADS) {
        for (var y = 0u; y < pattern_size().y; y++) {
            sum += max(pattern(vec2u(x, y)), 0.0);
        }
    }
    sums[lane] = sum;
    for (var half = THREADS / 2u; half > 0u; half /= 2u) {
        workgroupBarrier();
        if lane < half {
            sums[lane] += sums[lane + half];
        }
    }
    if lane == 0u {
        store(ONLY, sums[0]);
    }
}
