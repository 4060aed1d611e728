// A line on each edge that is not seen, or hardly. `lost_edges/mod.rs` explains.
// Uses: maths

// The edge that is nearest to a place.
struct Edge {
    distance_elements: f32,
    // From 0 to 1. At 0 there is none.
    clearness: f32,
    step_cd_m2: f32,
    retina_cd_m2: f32,
}

// The differences between an element's neighbours, across and down, over their mean.
fn contrasts_around(own: vec2u) -> vec2f {
    let before = max(own, vec2u(1u)) - 1u;
    let after = min(own + 1u, luminances_size() - 1u);
    let ahead = vec2f(luminances(vec2u(after.x, own.y)).x, luminances(vec2u(own.x, after.y)).x);
    let behind = vec2f(luminances(vec2u(before.x, own.y)).x, luminances(vec2u(own.x, before.y)).x);
    return (ahead - behind) / max(dot(ahead + behind, vec2f(0.25)), TABLE_DARKEST_CD_M2);
}

fn scene_at(position: vec2f) -> f32 {
    return luminances_smooth(position).x;
}

fn edge_near(position: vec2f) -> Edge {
    let contrasts = contrasts_around(vec2u(position));
    if length(contrasts) < FLAT_CONTRAST {
        return Edge();
    }
    let uphill = normalize(contrasts);
    let lowest = scene_at(position - 2.0 * uphill);
    let highest = scene_at(position + 2.0 * uphill);
    let contrast = (highest - lowest) / max(0.5 * (highest + lowest), TABLE_DARKEST_CD_M2);
    if contrast < FAINT_CONTRAST {
        return Edge();
    }

    let middle = scene_at(position);
    let below = (middle - lowest) / 2.0;
    let here = (scene_at(position + uphill) - scene_at(position - uphill)) / 2.0;
    let above = (highest - middle) / 2.0;
    let bend = 2.0 * here - below - above;
    if here <= 0.0 || bend * SOFTEST_VARIANCE <= here || abs(above - below) >= 2.0 * bend * REACH_ELEMENTS {
        return Edge();
    }
    let offset = (above - below) / (2.0 * bend);
    let steepest = here + offset * (above - below) / 4.0;
    let variance = steepest / bend;

    let steepness = smoothstep(FLAT_CONTRAST, 2.0 * FLAT_CONTRAST, length(contrasts));
    let sharpness = 1.0 - smoothstep(SOFT_VARIANCE, SOFTEST_VARIANCE, variance);
    let clearness = smoothstep(FAINT_CONTRAST, CLEAR_CONTRAST, contrast) * steepness * sharpness;
    let step_cd_m2 = steepest * sqrt(TAU * max(variance - FITTED_VARIANCE, FITTED_VARIANCE));
    let retina_cd_m2 = max(luminances_smooth(position + offset * uphill).y, TABLE_DARKEST_CD_M2);
    return Edge(abs(offset), clearness, step_cd_m2, retina_cd_m2);
}

// 0 well below a level, and 1 well above it.
fn past(level: f32, own: f32) -> f32 {
    return smoothstep(1.0 - LEVEL_FADE, 1.0 + LEVEL_FADE, own / level);
}

fn pixel(p: vec2u) -> vec3f {
    let edge = edge_near((vec2f(p) + 0.5) / params.pixels_per_element);
    if edge.clearness == 0.0 {
        return colour(p);
    }
    let line = log10(edge.retina_cd_m2 / TABLE_DARKEST_CD_M2) * TABLE_ROWS_PER_DECADE;
    let gain = sensitivity_smooth(vec2f(0.0, line) + 0.5);
    let own = field(p) * min(visibility(p), gain * edge.step_cd_m2 / edge.retina_cd_m2);

    let distance_pixels = edge.distance_elements * params.pixels_per_element;
    let coverage = saturate((params.width_pixels + 1.0) / 2.0 - distance_pixels);
    let opacity = coverage * edge.clearness * (1.0 - past(HARD_OVER_LOST * params.level, own));
    let mark = mix(MARKS_LOST_COLOUR, MARKS_HARD_COLOUR, past(params.level, own));
    // Squared, so that a line's side is an even ramp once it is encoded for the display.
    return mix(colour(p), mark, opacity * opacity);
}
