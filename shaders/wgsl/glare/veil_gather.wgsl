// The light that a place gains from all cells, and the share of its own that it loses to them.
// Uses: cie, projection

const CLOSEST_DEG = 1.5;

fn pixel(p: vec2u) -> vec4f {
    let point = (vec2f(p) - 1.0) / vec2f(output_size() - 3u);
    let direction = direction_at(KIND, edges(ONLY), point);
    let place = plane_at(edges(ONLY), point);

    // Beyond a degree, the spread function is a sum of powers of the angle.
    let person = observer(ONLY);
    let aged = pow(person.x / 70.0, 4.0);
    let skirt = 1.0 + 1.6 * aged;
    let terms = vec4f((1.0 - 0.08 * aged) * 14.564 + skirt * 1.3 * person.y, skirt * 4.0, skirt * 0.08 * person.y, 0.0025 * person.y);

    var sum = vec4f(0.0);
    for (var cell = 0u; cell < cells_size().y; cell++) {
        let cosine = dot(direction, cells(vec2u(0u, cell)).xyz);
        // The squared angle from the squared chord, as a series that holds to 90°.
        let chord2 = 2.0 - 2.0 * cosine;
        let radians2 = chord2 * (1.0 + chord2 * (1.0 / 12.0 + chord2 * (1.0 / 90.0 + chord2 / 355.0)));
        let squared = max(radians2 * 3282.8, CLOSEST_DEG * CLOSEST_DEG);
        let inverse = inverseSqrt(squared);
        let spread = ((terms.x * inverse + terms.y) * inverse + terms.z) * inverse + terms.w + skirt * 3e-8 * squared;
        let gap = abs(place - cells(vec2u(2u, cell)).xy);
        let on_plane = length(vec2f(min(gap.x, abs(params.turn - gap.x)), gap.y));
        sum += cells(vec2u(1u, cell)) * (spread * max(cosine, 0.0) * (1.0 - near_share(degrees(on_plane))));
    }
    return sum * person.z;
}
