// At each place, the sum of the taps above it and to its left, by one workgroup.

fn workgroup(group: vec2u, lane: u32) {
    let size = taps_size();
    // Down each column first, and then along each row of the result.
    for (var x = lane; x < size.x; x += THREADS) {
        var sum = vec3f(0.0);
        store(vec2u(x + 1u, 0u), sum);
        for (var y = 0u; y < size.y; y++) {
            sum += taps(vec2u(x, y));
            store(vec2u(x + 1u, y + 1u), sum);
        }
    }
    storageBarrier();
    for (var y = lane; y <= size.y; y += THREADS) {
        var sum = vec3f(0.0);
        store(vec2u(0u, y), sum);
        for (var x = 1u; x <= size.x; x++) {
            sum += previous(vec2u(x, y));
            store(vec2u(x, y), sum);
        }
    }
}
