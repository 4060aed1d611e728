// The steep level of the veil, at four places at once. `veil/steep.rs` is the twin.
// Uses: cie, far_spread

// What the convolution leaves to the veil, at an offset on the chart.
fn far_share(across: vec4f, down: vec4f, turn_rad: f32, near_rad: f32) -> vec4f {
    let shortest = min(abs(across), abs(turn_rad - abs(across)));
    let apart = sqrt(shortest * shortest + down * down);
    return smoothstep(vec4f(CIE_NEAR_FADE_START * near_rad), vec4f(near_rad), apart);
}

// What the broad level lacks of the veil's `share` of k.
fn steep_spread_per_sr(cosines: vec4f, share: vec4f, terms: array<f32, 5>) -> vec4f {
    let degrees2 = squared_angles(cosines);
    let lacking = far_spread_per_sr(degrees2, terms) * share - broad_spread_per_sr(degrees2, terms);
    return lacking * max(cosines, vec4f(0.0));
}

