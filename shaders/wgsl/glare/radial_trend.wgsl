// The mean of a pattern over the CIE level around one ring, by one workgroup. The samples lie on a
// spiral that turns by the golden angle, weighted by a bell in the logarithm of the radius.
// Uses: cie, colour, maths, noise

var<workgroup> sums: array<vec2f, THREADS>;

fn sample(offset: vec2f) -> vec3f {
    let centre = vec2f(psf_size() / 2u) + 0.5;
    return max(psf_smooth(centre + offset), vec3f(0.0));
}

fn workgroup(ring: vec2u, lane: u32) {
    // The second channel sums the weights.
    var sum = vec2f(0.0);
    for (var index = lane; index < RING_SAMPLES; index += THREADS) {
        let deviations = SPAN_SIGMAS * ((f32(index) + 0.5) / f32(RING_SAMPLES) - 0.5);
        let outwards = f32(ring.x) * params.ring_step + params.smoothing * deviations;
        let angle_deg = min(INNERMOST_DEG * exp(outwards), params.near_deg);
        let turns = fraction_of(index * NOISE_GOLDEN_STEP);
        let pattern = sample(on_circle(turns) * angle_deg * params.elements_per_degree);
        sum += vec2f(luminance_of(pattern) / spread_per_sr(angle_deg, observer(ONLY)), 1.0) * bell(deviations);
    }
    sums[lane] = sum;
    workgroupBarrier();
    if lane == 0u {
        for (var other = 1u; other < THREADS; other++) {
            sum += sums[other];
        }
        store(ring, sum.x / sum.y);
    }
}
