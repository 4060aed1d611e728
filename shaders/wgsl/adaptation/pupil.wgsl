// The pupil's diameter in mm, unless a tracker gives it.
// Uses: maths

// `science/src/pupil.rs` explains.
fn diameter_mm(luminance_cd_m2: f32, area_deg2: f32, age_years: f32) -> f32 {
    let flux = max(luminance_cd_m2 * area_deg2, PUPIL_LEAST_FLUX_CD_M2_DEG2);
    let drive = pow(flux / PUPIL_UNIT_FLUX_CD_M2_DEG2, PUPIL_FLUX_EXPONENT);
    let young_mm = PUPIL_DARK_MM - PUPIL_NARROWING_MM * drive / (drive + PUPIL_HALF_DRIVE);
    let change_mm_per_year = PUPIL_GROWTH_MM_PER_YEAR - PUPIL_SHRINKING_PER_YEAR * young_mm;
    return young_mm + (age_years - PUPIL_REFERENCE_YEARS) * change_mm_per_year;
}

fn moon_spencer_mm(luminance_cd_m2: f32) -> f32 {
    let level = log10(max(luminance_cd_m2, PUPIL_LEAST_FLUX_CD_M2_DEG2));
    return PUPIL_MOON_MIDDLE_MM - PUPIL_MOON_SWING_MM * tanh(PUPIL_MOON_SLOPE_PER_DECADE * (level + 1.0));
}

fn pixel(p: vec2u) -> f32 {
    let age_years = observer(ONLY).x;
    var modelled_mm = diameter_mm(adaptation(p), params.area_deg2, age_years);
    if FORMULA == FORMULA_MOON_SPENCER {
        modelled_mm = moon_spencer_mm(adaptation(p));
    }
    let tracked_mm = tracked(ONLY).x;
    return select(modelled_mm, tracked_mm, tracked_mm > 0.0);
}
