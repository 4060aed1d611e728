// The share of a lamp's light that falls on the middle element of its kernel, by one workgroup.
// Uses: cie, maths

fn workgroup(group: vec2u, lane: u32) {
    var sum = 0.0;
    for (var index = lane; index < CENTRE_SAMPLES * CENTRE_SAMPLES; index += THREADS) {
        let at = point_of(vec2u(index % CENTRE_SAMPLES, index / CENTRE_SAMPLES), vec2u(CENTRE_SAMPLES)) - 0.5;
        sum += spread_per_sr(length(at) * params.degrees_per_element, observer(ONLY));
    }
    sum = sum_over_threads(lane, sum);
    if lane == 0u {
        let side_rad = radians(params.degrees_per_element) / f32(CENTRE_SAMPLES);
        store(ONLY, sum * side_rad * side_rad);
    }
}
