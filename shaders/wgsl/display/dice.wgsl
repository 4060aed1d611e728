// Interleaved tone curves. `overlap` is where the other eye's view starts and ends, the steepness
// of the fade there, and this eye's first slope less one.
// Uses: colour

const CORNER = 0.1;

// The triangle wave at `depth` below white, with a slope of ±1 and rounded corners.
fn wave(depth: f32) -> f32 {
    let last = round(params.range / params.segment);
    let corner = min(round(depth / params.segment), last);
    let away = depth - corner * params.segment;
    let bend = max(CORNER / 2.0 - abs(away), 0.0);
    let rounded = abs(away) + bend * bend / CORNER;
    let inner = select(rounded, params.segment - rounded, corner % 2.0 == 1.0);
    return select(select(inner, (rounded - away) / 2.0, corner == last), depth, corner == 0.0);
}

fn pixel(p: vec2u) -> vec3f {
    let rgb = colour(p);
    let seen = overlap(ONLY);
    let x = (f32(p.x) + 0.5) / f32(output_size().x);
    let both_see = saturate(min(x - seen.x, seen.y - x) * seen.z);
    let gain = exp10(both_see * seen.w * wave(-log10(clamp(luminance_of(rgb), 1e-9, 1.0))));
    return rgb * min(gain, 1.0 / clamp(max(rgb.r, max(rgb.g, rgb.b)), 1e-9, 1.0));
}
