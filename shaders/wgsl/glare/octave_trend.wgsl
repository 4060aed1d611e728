// Smooths a pattern's trend past its halo, and gives each octave of the angle its level again. A thread takes a ring.
// Uses: cie, maths

var<workgroup> wide: array<f32, RINGS>;

fn angle_deg_of(ring: u32) -> f32 {
    return INNERMOST_DEG * exp(f32(ring) * params.ring_step);
}

fn level_of(ring: u32) -> f32 {
    return max(narrow(vec2u(ring, 0u)), LEAST_LEVEL);
}

// In the logarithm, so that a strong halo does not lift it.
fn smoothed(ring: u32) -> f32 {
    var sum = vec2f(0.0);
    for (var other = 0u; other < RINGS; other++) {
        sum += vec2f(log(level_of(other)), 1.0) * bell((f32(other) - f32(ring)) * params.ring_step / WIDE_SMOOTHING);
    }
    return exp(sum.x / sum.y);
}

// The light of an octave's rings over what they would have at the CIE's level.
fn excess(octave: f32) -> f32 {
    var sum = vec2f(0.0);
    for (var ring = 0u; ring < RINGS; ring++) {
        let angle_deg = angle_deg_of(ring);
        let from_middle = abs(log2(angle_deg) - octave - 0.5);
        let share = 1.0 - smoothstep(0.5 - OCTAVE_FADE, 0.5 + OCTAVE_FADE, from_middle);
        let per_sr = spread_per_sr(angle_deg, observer(ONLY));
        let light = per_sr * angle_deg * angle_deg * near_share(angle_deg, params.near_deg);
        sum += vec2f(level_of(ring) / wide[ring], 1.0) * light * share;
    }
    return (sum.x + LEAST_LEVEL) / (sum.y + LEAST_LEVEL);
}

fn workgroup(group: vec2u, ring: u32) {
    wide[ring] = smoothed(ring);
    workgroupBarrier();
    let octaves = log2(angle_deg_of(ring));
    let border = round(octaves);
    let outer_share = smoothstep(-OCTAVE_FADE, OCTAVE_FADE, octaves - border);
    store(vec2u(ring, 0u), wide[ring] / mix(1.0 / excess(border - 1.0), 1.0 / excess(border), outer_share));
}
