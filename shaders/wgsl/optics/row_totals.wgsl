// The sum of each row of a pattern, by one workgroup. The sums lie in one row.

fn workgroup(group: vec2u, lane: u32) {
    var sum = 0.0;
    for (var x = lane; x < pattern_size().x; x += THREADS) {
        sum += max(pattern(vec2u(x, group.x)), 0.0);
    }
    sum = sum_over_threads(lane, sum);
    if lane == 0u {
        store(group, sum);
    }
}
