// The light that each place gains from all cells, and the share of its own that it loses to them.
// A thread takes four places in a row, so that it fetches each cell once for the four.
// Uses: projection

const CLOSEST_DEG = 1.5;

fn workgroup(group: vec2u, lane: u32) {
    let size = output_size();
    let threads_across = (size.x + 3u) / 4u;
    let thread = group.x * 32u + lane;
    let first = vec2u(thread % threads_across * 4u, thread / threads_across);
    var directions: mat4x3f;
    var across: vec4f;
    var down: f32;
    for (var place = 0u; place < 4u; place++) {
        let point = (vec2f(first + vec2u(place, 0u)) - 1.0) / vec2f(size - 3u);
        directions[place] = direction_at(KIND, edges(ONLY), point);
        across[place] = plane_at(edges(ONLY), point).x;
        down = plane_at(edges(ONLY), point).y;
    }

    // Beyond a degree, the spread function is a sum of powers of the angle.
    let person = observer(ONLY);
    let aged = pow(person.x / 70.0, 4.0);
    let skirt = 1.0 + 1.6 * aged;
    let terms = vec4f((1.0 - 0.08 * aged) * 14.564 + skirt * 1.3 * person.y, skirt * 4.0, skirt * 0.08 * person.y, 0.0025 * person.y);

    var sums: mat4x4f;
    for (var cell = 0u; cell < cells_size().y; cell++) {
        let cosines = cells(vec2u(0u, cell)).xyz * directions;
        // The squared angle from the squared chord, as a series that holds to 90°.
        let chord2 = 2.0 - 2.0 * cosines;
        let radians2 = chord2 * (1.0 + chord2 * (1.0 / 12.0 + chord2 * (1.0 / 90.0 + chord2 * (1.0 / 355.0))));
        let squared = max(radians2 * 3282.8, vec4f(CLOSEST_DEG * CLOSEST_DEG));
        let inverse = inverseSqrt(squared);
        let spread = ((terms.x * inverse + terms.y) * inverse + terms.z) * inverse + terms.w + skirt * 3e-8 * squared;

        let on_plane = cells(vec2u(2u, cell)).xy;
        let gap = abs(across - on_plane.x);
        let shortest = min(gap, abs(params.turn - gap));
        let apart = sqrt(shortest * shortest + (down - on_plane.y) * (down - on_plane.y));
        let weights = spread * max(cosines, vec4f(0.0)) * smoothstep(vec4f(radians(2.6)), vec4f(radians(5.2)), apart);
        let energy = cells(vec2u(1u, cell));
        sums += mat4x4f(energy * weights.x, energy * weights.y, energy * weights.z, energy * weights.w);
    }
    for (var place = 0u; place < 4u; place++) {
        if all(first + vec2u(place, 0u) < size) {
            store(first + vec2u(place, 0u), sums[place] * person.z);
        }
    }
}
