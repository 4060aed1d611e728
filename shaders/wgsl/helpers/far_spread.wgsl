// The spread function beyond the near glare, at four angles at once. `veil/spread.rs` explains, and is the twin.

// θ² in square degrees, from cos θ.
fn squared_angles(cosines: vec4f) -> vec4f {
    let series = SPREAD_ARC_SERIES;
    let chord2 = 2.0 - 2.0 * cosines;
    let radians2 = chord2 * (1.0 + chord2 * (series.x + chord2 * (series.y + chord2 * series.z)));
    return radians2 * (SPREAD_DEGREES_PER_RADIAN * SPREAD_DEGREES_PER_RADIAN);
}

// k/cos θ, from θ² and `far_terms`.
fn far_spread_per_sr(degrees2: vec4f, terms: array<f32, 5>) -> vec4f {
    let kept_off = max(degrees2, vec4f(SPREAD_CLOSEST_DEG * SPREAD_CLOSEST_DEG));
    let inverse = inverseSqrt(kept_off);
    let falling = ((terms[0] * inverse + terms[1]) * inverse + terms[2]) * inverse;
    return falling + terms[3] + terms[4] * kept_off;
}

// The same, with the peak rounded off.
fn broad_spread_per_sr(degrees2: vec4f, terms: array<f32, 5>) -> vec4f {
    const REACH2 = SPREAD_STEEP_REACH_DEG * SPREAD_STEEP_REACH_DEG;
    let inside = max(REACH2 - degrees2, vec4f(0.0));
    return far_spread_per_sr(degrees2 + inside * inside * (SPREAD_ROUNDING / REACH2), terms);
}
