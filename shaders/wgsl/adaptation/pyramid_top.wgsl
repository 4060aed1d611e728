// The weighted mean luminance, from both eyes' 16² sums.

fn pixel(p: vec2u) -> f32 {
    var total = vec2f(0.0);
    for (var index = 0u; index < 256u * EYES; index++) {
        total += sums_of_eye(index / 256u, vec2u(index % 16u, index / 16u % 16u));
    }
    return total.x / max(total.y, 1e-36);
}
