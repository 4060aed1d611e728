//! How rods take over from cones as the light fails. `night.wgsl` is the twin.

use glam::{Vec3, vec3};

/// The blue-grey in which rods show white (Luidolt 2020).
pub const ROD_TINT: Vec3 = vec3(1.05, 0.97, 1.27);

/// The luminance at which rods and cones count alike.
pub const EVEN_CD_M2: f32 = 0.04;

/// The rods' part in seeing, `σ = 0.04/(0.04 + L)` (Krawczyk, Myszkowski and Seidel 2005).
#[inline]
pub fn rod_sensitivity(luminance_cd_m2: f32) -> f32 {
    EVEN_CD_M2 / (EVEN_CD_M2 + luminance_cd_m2)
}

/// The weights of colour and of grey in darkness, and how fast light lowers the second.
pub const COLOUR_WEIGHT: f32 = 0.069;
pub const GREY_WEIGHT: f32 = 1.409;
pub const GREY_DECAY_PER_CD_M2: f32 = 4.267;
/// Above this, no colour is lost.
pub const FULL_COLOUR_CD_M2: f32 = 3.0;

/// The share of a colour that is seen, `0.069/(0.069 + 1.409·exp(-4.267·L))` (Baranovič, equations 11 and 12).
#[inline]
pub fn colour_share(luminance_cd_m2: f32) -> f32 {
    if luminance_cd_m2 > FULL_COLOUR_CD_M2 {
        return 1.0;
    }
    let grey_weight = GREY_WEIGHT * (-GREY_DECAY_PER_CD_M2 * luminance_cd_m2).exp();
    COLOUR_WEIGHT / (COLOUR_WEIGHT + grey_weight)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rods_and_cones_count_alike_at_four_hundredths_of_a_cd_m2() {
        assert_eq!([0.0, 0.04].map(rod_sensitivity), [1.0, 0.5]);
    }

    /// The sign that Wernikowski's slides drop would turn this round.
    #[test]
    fn colour_fades_with_the_light() {
        assert!([0.0, 0.1, 1.0, 10.0].map(colour_share).is_sorted());
        assert!((colour_share(0.0) - 0.069 / (0.069 + 1.409)).abs() < 1e-6);
    }

    #[test]
    fn colour_has_no_step_where_its_formula_ends() {
        assert!(1.0 - colour_share(FULL_COLOUR_CD_M2) < 1e-4);
    }
}
