// How rods take over from cones as the light fails. `science/src/night.rs` explains, and is the twin.

fn rod_sensitivity(luminance_cd_m2: f32) -> f32 {
    return NIGHT_EVEN_CD_M2 / (NIGHT_EVEN_CD_M2 + luminance_cd_m2);
}

fn colour_share(luminance_cd_m2: f32) -> f32 {
    let grey_weight = NIGHT_GREY_WEIGHT * exp(-NIGHT_GREY_DECAY_PER_CD_M2 * luminance_cd_m2);
    let share = NIGHT_COLOUR_WEIGHT / (NIGHT_COLOUR_WEIGHT + grey_weight);
    return select(share, 1.0, luminance_cd_m2 > NIGHT_FULL_COLOUR_CD_M2);
}
