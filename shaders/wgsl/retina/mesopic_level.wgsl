// Mesopic luminance and the cones' share. `science/src/mesopic.rs` explains.
// Uses: colour, maths

fn rod_luminance(xyz: vec3f) -> f32 {
    let blueness = (xyz.y + xyz.z) / max(xyz.x, MESOPIC_LEAST_DIVISOR_CD_M2);
    return xyz.y * (MESOPIC_ROD_GAIN * (1.0 + blueness) - MESOPIC_ROD_OFFSET);
}

fn luminance(cone_share: f32, cone_cd_m2: f32, rod_cd_m2: f32) -> f32 {
    let rod_weight = (1.0 - cone_share) * MESOPIC_ROD_WEIGHT;
    return (cone_share * cone_cd_m2 + rod_weight * rod_cd_m2) / (cone_share + rod_weight);
}

fn refined_share(cone_share: f32, cone_cd_m2: f32, rod_cd_m2: f32) -> f32 {
    let mesopic_cd_m2 = max(luminance(cone_share, cone_cd_m2, rod_cd_m2), MESOPIC_DARKEST_CD_M2);
    let miss = MESOPIC_SHARE_AT_1_CD_M2 + MESOPIC_SHARE_PER_DECADE * log10(mesopic_cd_m2) - cone_share;
    let gain_cd_m2 = cone_cd_m2 - MESOPIC_ROD_WEIGHT * rod_cd_m2 - (1.0 - MESOPIC_ROD_WEIGHT) * mesopic_cd_m2;
    let rise = MESOPIC_SHARE_PER_E_FOLD * gain_cd_m2;
    let run = mesopic_cd_m2 * (cone_share + (1.0 - cone_share) * MESOPIC_ROD_WEIGHT);
    return saturate(cone_share + miss * run / (run - rise));
}

fn pixel(p: vec2u) -> vec2f {
    let xyz = xyz_of(max(light(p), vec3f(0.0)));
    let cone_cd_m2 = xyz.y * params.cone_gain;
    let rod_cd_m2 = rod_luminance(xyz) * params.rod_gain;
    // Written out, because wgpu guards each loop with a counter that can keep a driver from unrolling it.
    const_assert MESOPIC_ROUNDS == 3u;
    var share = refined_share(MESOPIC_FIRST_SHARE, cone_cd_m2, rod_cd_m2);
    share = refined_share(share, cone_cd_m2, rod_cd_m2);
    share = refined_share(share, cone_cd_m2, rod_cd_m2);
    return vec2f(luminance(share, cone_cd_m2, rod_cd_m2) / params.cone_gain, share);
}
