// Interleaved tone curves. `overlap` is where the other eye's view starts and ends, the steepness
// of the fade there, and this eye's first slope less one.
// Uses: colour, maths

// The triangle wave at `depth` decades below white, with a slope of ±1 and rounded corners.
fn wave(depth: f32) -> f32 {
    let corner = min(round(depth / params.segment_decades), params.segments);
    let away = depth - corner * params.segment_decades;
    let bend = max(CORNER_DECADES / 2.0 - abs(away), 0.0);
    let rounded = abs(away) + bend * bend / CORNER_DECADES;
    if corner == 0.0 {
        return depth;
    }
    if corner == params.segments {
        // Below the display's black the wave stays at zero.
        return (rounded - away) / 2.0;
    }
    let is_peak = corner % 2.0 == 1.0;
    return select(rounded, params.segment_decades - rounded, is_peak);
}

fn pixel(p: vec2u) -> vec3f {
    let start = overlap(ONLY).x;
    let end = overlap(ONLY).y;
    let steepness = overlap(ONLY).z;
    let excess = overlap(ONLY).w;
    let x = point_of(p, output_size()).x;
    let both_see = saturate(min(x - start, end - x) * steepness);

    let rgb = colour(p);
    let depth = -log10(clamp(luminance_of(rgb), DARKEST, 1.0));
    let gain = exp10(both_see * excess * wave(depth));
    let headroom = 1.0 / clamp(brightest_channel(rgb), DARKEST, 1.0);
    return rgb * min(gain, headroom);
}
