// Resizes scene light by area, so that every pixel counts.

fn pixel(p: vec2u) -> vec3f {
    let pixels_per_cell = vec2f(light_size()) / vec2f(output_size());
    let low = vec2f(p) * pixels_per_cell;
    let high = vec2f(p + 1u) * pixels_per_cell;
    let first = vec2u(low);
    let end = min(vec2u(ceil(high)), light_size());
    // The fourth channel sums the weights.
    var sum = vec4f(0.0);
    for (var y = first.y; y < end.y; y++) {
        for (var x = first.x; x < end.x; x++) {
            let at = vec2u(x, y);
            let overlap = max(min(vec2f(at) + 1.0, high) - max(vec2f(at), low), vec2f(0.0));
            sum += overlap.x * overlap.y * vec4f(light(at), 1.0);
        }
    }
    return sum.rgb / sum.w;
}
