// The light that each place gains from all cells, and the share of its own that it loses to them.
// A thread takes four places in a row, so that it fetches each cell once for the four.
// Uses: chart, cie, projection

// k(θ), from cos θ and `far_terms`.
fn far_spread_per_sr(cosines: vec4f, terms: array<f32, 5>) -> vec4f {
    let chord2 = 2.0 - 2.0 * cosines;
    let radians2 = chord2 * (1.0 + chord2 * (ARC_SERIES.x + chord2 * (ARC_SERIES.y + chord2 * ARC_SERIES.z)));
    let degrees2 = max(radians2 * (DEGREES_PER_RADIAN * DEGREES_PER_RADIAN), vec4f(CLOSEST_DEG * CLOSEST_DEG));
    let inverse = inverseSqrt(degrees2);
    let falling = ((terms[0] * inverse + terms[1]) * inverse + terms[2]) * inverse;
    return (falling + terms[3] + terms[4] * degrees2) * max(cosines, vec4f(0.0));
}

// What the convolution leaves to the veil, at an offset on the chart.
fn far_share(across: vec4f, down: vec4f) -> vec4f {
    let shortest = min(abs(across), abs(params.turn_rad - abs(across)));
    let apart = sqrt(shortest * shortest + down * down);
    return smoothstep(vec4f(radians(CIE_NEAR_FADE_DEG)), vec4f(radians(CIE_NEAR_DEG)), apart);
}

// Where a place of the grid lies in the view.
fn point_of_place(p: vec2u) -> vec2f {
    return (vec2f(p) - 1.0) / vec2f(output_size() - EXTRA_PLACES);
}

fn direction_of(p: vec2u) -> vec3f {
    return direction_at(VIEW_KIND, edges(ONLY), point_of_place(p));
}

fn on_chart(p: vec2u) -> vec2f {
    let on_plane = plane_at(edges(ONLY), point_of_place(p));
    return select(on_plane, charted(on_plane) / params.true_stretch, IS_CHARTED);
}

fn workgroup(group: vec2u, lane: u32) {
    let size = output_size();
    let threads_across = (size.x + PLACES_PER_THREAD - 1u) / PLACES_PER_THREAD;
    let thread = group.x * THREADS + lane;

    // Written out, because DirectX's older compiler refuses a loop that stores into the parts of a vector or a matrix.
    const_assert PLACES_PER_THREAD == 4u;
    let first = vec2u(thread % threads_across * PLACES_PER_THREAD, thread / threads_across);
    let second = first + vec2u(1u, 0u);
    let third = first + vec2u(2u, 0u);
    let fourth = first + vec2u(3u, 0u);
    let directions = mat4x3f(direction_of(first), direction_of(second), direction_of(third), direction_of(fourth));
    let left_pair = vec4f(on_chart(first), on_chart(second));
    let right_pair = vec4f(on_chart(third), on_chart(fourth));
    let across = vec4f(left_pair.xz, right_pair.xz);
    let down = vec4f(left_pair.yw, right_pair.yw);

    let terms = far_terms(observer(ONLY));
    var sums: mat4x4f;
    for (var cell = 0u; cell < cells_size().y; cell++) {
        let cosines = cells(vec2u(DIRECTION, cell)).xyz * directions;
        let place = cells(vec2u(PLACE, cell)).xy;
        let weights = far_spread_per_sr(cosines, terms) * far_share(across - place.x, down - place.y);
        let energy = cells(vec2u(ENERGY, cell));
        sums += mat4x4f(energy * weights.x, energy * weights.y, energy * weights.z, energy * weights.w);
    }

    for (var index = 0u; index < PLACES_PER_THREAD; index++) {
        let p = first + vec2u(index, 0u);
        if all(p < size) {
            store(p, sums[index]);
        }
    }
}
