// A kernel's needles and halo on the CIE level.
// Uses: cie, colour

const RADIUS = 166.0;
const DEGREES_PER_ELEMENT = 5.2 / RADIUS;
const INNERMOST_DEG = 0.1;

// The share of a lamp's light that falls on an element. Near the centre one sample would overstate it.
fn energy(offset: vec2f) -> f32 {
    let across = select(select(1.0, 4.0, length(offset) < 6.0), 32.0, length(offset) == 0.0);
    var sum = 0.0;
    for (var y = 0.5; y < across; y += 1.0) {
        for (var x = 0.5; x < across; x += 1.0) {
            sum += spread_per_sr(length(offset + vec2f(x, y) / across - 0.5) * DEGREES_PER_ELEMENT, observer(ONLY));
        }
    }
    let side = radians(DEGREES_PER_ELEMENT) / across;
    return sum * side * side;
}

fn pixel(p: vec2u) -> vec3f {
    let offset = vec2f(p) - RADIUS;
    let angle_deg = max(length(offset) * DEGREES_PER_ELEMENT, 1e-3);
    let ring = log(angle_deg / INNERMOST_DEG) / params.ring_step;
    let level = trend_smooth(vec2f(ring + 0.5, 0.5)) * spread_per_sr(angle_deg, observer(ONLY));
    let position = vec2f(psf_size() / 2u) + 0.5 + offset * DEGREES_PER_ELEMENT * params.elements_per_degree;
    let coloured = (max(psf_smooth(position), vec3f(0.0)) + 1e-20) / (level + 1e-20);
    let detail = min(mix(vec3f(luminance_of(coloured)), coloured, params.colour), vec3f(1e3));
    let trust = smoothstep(0.15, 0.4, angle_deg) * (1.0 - smoothstep(0.8, 0.95, angle_deg / max(params.rim_deg, 1e-6)));
    return mix(vec3f(1.0), detail, trust) * energy(offset) * near_share(angle_deg);
}
