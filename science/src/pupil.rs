//! The pupil's diameter in mm for two eyes (Watson and Yellott 2012), fitted from 20 to 83 years.
//!
//! ```text
//! x = (F/846)^0.41     d = 7.75 - 5.75x/(x + 2)     diameter = d + (A - 28.58)(0.021323 - 0.0095623d)
//! ```
//!
//! F is luminance in cd/m² times the field's area in deg², and A the age in years.

/// d in darkness, and how far light can narrow it. Both are Stanley and Davies's.
pub const DARK_MM: f32 = 7.75;
pub const NARROWING_MM: f32 = 5.75;
/// The F at which x is 1.
pub const UNIT_FLUX_CD_M2_DEG2: f32 = 846.0;
pub const FLUX_EXPONENT: f32 = 0.41;
/// The x at which the pupil has narrowed by half of what it can.
pub const HALF_DRIVE: f32 = 2.0;
/// The age for which d holds as it is.
pub const REFERENCE_YEARS: f32 = 28.58;
/// Each year adds this much to the diameter, and takes away this share of d.
pub const GROWTH_MM_PER_YEAR: f32 = 0.021_323;
pub const SHRINKING_PER_YEAR: f32 = 0.009_562_3;
/// WGSL has no power of zero.
pub const LEAST_FLUX_CD_M2_DEG2: f32 = 1e-12;

/// Moon and Spencer's diameter is `4.9 - 3·tanh(0.4(log L + 1))`, as Ritschel et al. give it.
pub const MOON_MIDDLE_MM: f32 = 4.9;
pub const MOON_SWING_MM: f32 = 3.0;
pub const MOON_SLOPE_PER_DECADE: f32 = 0.4;

pub fn moon_spencer_mm(luminance_cd_m2: f32) -> f32 {
    let level = luminance_cd_m2.max(LEAST_FLUX_CD_M2_DEG2).log10();
    MOON_MIDDLE_MM - MOON_SWING_MM * (MOON_SLOPE_PER_DECADE * (level + 1.0)).tanh()
}

/// The area of a round field, taken as flat.
pub fn field_area_deg2(width_deg: f32) -> f32 {
    std::f32::consts::FRAC_PI_4 * width_deg * width_deg
}

pub fn diameter_mm(luminance_cd_m2: f32, area_deg2: f32, age_years: f32) -> f32 {
    let flux = (luminance_cd_m2 * area_deg2).max(LEAST_FLUX_CD_M2_DEG2);
    let drive = (flux / UNIT_FLUX_CD_M2_DEG2).powf(FLUX_EXPONENT);
    let young_mm = DARK_MM - NARROWING_MM * drive / (drive + HALF_DRIVE);
    let change_mm_per_year = GROWTH_MM_PER_YEAR - SHRINKING_PER_YEAR * young_mm;
    young_mm + (age_years - REFERENCE_YEARS) * change_mm_per_year
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_diameter_has_its_reference_values() {
        for (age_years, diameters_mm) in [(30.0, [7.57, 5.12, 2.89, 2.16]), (70.0, [5.50, 4.00, 2.63, 2.19])] {
            for (luminance_cd_m2, expected_mm) in [1e-4, 1.0, 100.0, 1e4].into_iter().zip(diameters_mm) {
                let found_mm = diameter_mm(luminance_cd_m2, field_area_deg2(60.0), age_years);
                assert!((found_mm - expected_mm).abs() < 6e-3, "{age_years} years, {luminance_cd_m2} cd/m²");
            }
        }
    }
}
