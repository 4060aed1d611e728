// Sums weighted luminance and weight. Each thread is one cell of 128², and each workgroup halves
// its 8² cells down to one of 16².
// Uses: colour, projection

const LEAST_WEIGHT = 1e-20;

var<workgroup> level: array<vec2f, 64>;

fn workgroup(group: vec2u, lane: u32) {
    let size = light_size();
    let cell = group * 8u + vec2u(lane % 8u, lane / 8u);
    let first = cell * size / 128u;
    let end = (cell + 1u) * size / 128u;
    var sum = vec2f(0.0);
    for (var y = first.y; y < end.y; y++) {
        for (var x = first.x; x < end.x; x++) {
            let p = vec2u(x, y);
            let solid_angle = solid_angle_sr(KIND, edges(ONLY), (vec2f(p) + 0.5) / vec2f(size), size);
            sum += vec2f(luminance_of(light(p)), 1.0) * (max(weight(p), LEAST_WEIGHT) * solid_angle);
        }
    }
    level[lane] = sum;
    for (var half = 32u; half > 0u; half /= 2u) {
        workgroupBarrier();
        if lane < half {
            level[lane] += level[lane + half];
        }
    }
    if lane == 0u {
        store(group, level[0]);
    }
}
