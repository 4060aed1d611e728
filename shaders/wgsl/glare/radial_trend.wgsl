// The mean of a kernel over the CIE level around one ring, by a workgroup of 64. The samples lie
// on a spiral that turns by the golden angle, weighted by a bell in the logarithm of the radius.
// Uses: cie, colour

const INNERMOST_DEG = 0.1;
const RING_SAMPLES = 2048u;
const SMOOTHING = 0.15;

var<workgroup> sums: array<vec2f, 64>;

fn workgroup(group: vec2u, lane: u32) {
    let centre = vec2f(psf_size() / 2u) + 0.5;
    var sum = vec2f(0.0);
    for (var index = lane; index < RING_SAMPLES; index += 64u) {
        let deviations = 5.0 * ((f32(index) + 0.5) / f32(RING_SAMPLES) - 0.5);
        let angle_deg = min(INNERMOST_DEG * exp(f32(group.x) * params.ring_step + SMOOTHING * deviations), 5.2);
        let bearing = 6.2831853 * (f32((index * 0x9e3779b9u) >> 8u) / 16777216.0 - 0.5);
        let offset = -vec2f(cos(bearing), sin(bearing)) * angle_deg * params.elements_per_degree;
        let value = luminance_of(max(psf_smooth(centre + offset), vec3f(0.0)));
        sum += vec2f(value / spread_per_sr(angle_deg, observer(ONLY)), 1.0) * exp(-0.5 * deviations * deviations);
    }
    sums[lane] = sum;
    workgroupBarrier();
    if lane == 0u {
        for (var other = 1u; other < 64u; other++) {
            sum += sums[other];
        }
        store(group, sum.x / sum.y);
    }
}
