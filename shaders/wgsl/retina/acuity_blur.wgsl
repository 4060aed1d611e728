// Blurs lightness along one axis, by as much as the eye fails to resolve at that lightness.
// Uses: lab, maths

// `science/src/acuity.rs` explains.
fn resolved_cycles_per_deg(luminance_cd_m2: f32) -> f32 {
    let level = log10(max(luminance_cd_m2, ACUITY_DARKEST_CD_M2));
    let swing = atan(ACUITY_SLOPE_PER_DECADE * level + ACUITY_OFFSET);
    return ACUITY_SWING_CYCLES_PER_DEG * swing + ACUITY_MIDDLE_CYCLES_PER_DEG;
}

fn sigma_deg(own_lightness: f32) -> f32 {
    if ACUITY == ACUITY_THESIS {
        return max(1.0 - LAB_LIGHTNESS_SCALE * own_lightness, 0.0) / ACUITY_THESIS_PIXELS_PER_DEG;
    }
    let luminance_cd_m2 = LAB_WHITE_CD_M2.y * lab_expanded(own_lightness);
    return 1.0 / (ACUITY_SIGMAS_PER_CYCLE * resolved_cycles_per_deg(luminance_cd_m2));
}

fn pixel(p: vec2u) -> f32 {
    let centre = lightness(p);
    if centre >= params.sharp_lightness {
        return centre;
    }
    let wanted = sigma_deg(centre) * params.pixels_per_degree / LOWERED_WIDTH;
    let sigma = clamp(wanted, LEAST_SIGMA_PIXELS, MOST_SIGMA_PIXELS);
    let radius = u32(REACH_SIGMAS * sigma);

    let lowering = bell(REACH_SIGMAS);
    var sum = centre * (1.0 - lowering);
    var weights = 1.0 - lowering;
    for (var away = 1u; away <= radius; away++) {
        let offset = params.axis * away;
        let before = lightness(max(p, offset) - offset);
        let after = lightness(min(p + offset, lightness_size() - 1u));
        let weight = bell(f32(away) / sigma) - lowering;
        sum += weight * (before + after);
        weights += weight * 2.0;
    }
    return sum / weights;
}
