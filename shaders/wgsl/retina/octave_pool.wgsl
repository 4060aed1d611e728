// An octave's energy through a bell of eight by eight elements, added to that of the coarser octaves.

// Four places from `first`, with the edges clamped.
fn run(first: i32, count: u32) -> vec4u {
    return vec4u(clamp(first + vec4i(0, 1, 2, 3), vec4i(0), vec4i(i32(count) - 1)));
}

fn along(xs: vec4u, y: u32) -> vec4f {
    return vec4f(energy(vec2u(xs.x, y)), energy(vec2u(xs.y, y)), energy(vec2u(xs.z, y)), energy(vec2u(xs.w, y)));
}

fn pixel(p: vec2u) -> f32 {
    let size = energy_size();
    let first = 2 * vec2i(p) - 3;
    let left = run(first.x, size.x);
    let right = run(first.x + 4, size.x).wzyx;
    let above = run(first.y, size.y);
    let below = run(first.y + 4, size.y).wzyx;
    var pooled = 0.0;
    for (var tap = 0; tap < 4; tap++) {
        let upper = along(left, above[tap]) + along(right, above[tap]);
        let lower = along(left, below[tap]) + along(right, below[tap]);
        pooled += BELL[tap] * dot(BELL, upper + lower);
    }
    return pooled + coarser_smooth((vec2f(p) + 0.5) / 2.0);
}
