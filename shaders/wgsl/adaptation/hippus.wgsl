// The pupil's diameter with its slow unrest.
// Uses: noise

const WIDEST_MM = 9.0;

fn pixel(p: vec2u) -> f32 {
    let mean = clamp(diameter(p), 1.0, WIDEST_MM);
    let time_s = clock(ONLY).x;
    let wideness = saturate((mean - 2.0) / 6.0);
    let noise = mix(fractal_noise(params.seed, time_s / 2.0), fractal_noise(params.seed, time_s / 8.0), wideness);
    return max(mean + params.amplitude * noise * WIDEST_MM / mean * sqrt(max(1.0 - mean / WIDEST_MM, 0.0)), 0.5);
}
