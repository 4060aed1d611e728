//! Mesopic luminance and the cones' share m, in cd/m²: CIE 191 as public implementations give it,
//! with Larson's rod luminance.
//!
//! ```text
//! Ls = Y(1.33(1 + (Y + Z)/X) - 1.68)          v = 683/1699
//! Lmes = (m·Y + (1 - m)·v·Ls)/(m + (1 - m)v)  m = clamp(0.767 + 0.3334·log Lmes, 0, 1)
//! ```
//!
//! Cones alone see above 5 cd/m², rods alone below 0.005.

use glam::Vec3;

use crate::fast::{self, at_least};

/// Larson's fit of the rods' luminance to XYZ.
pub const ROD_GAIN: f32 = 1.33;
pub const ROD_OFFSET: f32 = 1.68;
/// Keeps black from dividing by zero.
pub const LEAST_DIVISOR_CD_M2: f32 = 1e-30;

/// v: the rods' sensitivity at 555 nm, which is the cones' peak efficacy over the rods', in lm/W.
pub const ROD_WEIGHT: f32 = 683.0 / 1699.0;
/// m at 1 cd/m², and its slope: from 0 to 1 over the three decades of the mesopic range.
pub const SHARE_AT_1_CD_M2: f32 = 0.767;
pub const SHARE_PER_DECADE: f32 = 0.3334;
pub const SHARE_PER_E_FOLD: f32 = SHARE_PER_DECADE * std::f32::consts::LOG10_E;
/// From here up, m is 1.
pub const PHOTOPIC_CD_M2: f32 = 5.0;
/// Keeps the logarithm finite.
pub const DARKEST_CD_M2: f32 = 1e-9;

/// m and Lmes depend on each other, so m is refined this many times from a first guess, by Newton's method.
/// Putting m back into the formula, as the standard does, takes a dozen rounds in red light.
pub const ROUNDS: u32 = 3;
/// Low, where the formula bends most.
pub const FIRST_SHARE: f32 = 0.1;

/// Ls.
#[inline(always)]
pub fn rod_luminance(xyz: Vec3) -> f32 {
    let blueness = (xyz.y + xyz.z) / at_least(xyz.x, LEAST_DIVISOR_CD_M2);
    xyz.y * (ROD_GAIN * (1.0 + blueness) - ROD_OFFSET)
}

/// Lmes, for a given m.
#[inline(always)]
pub fn luminance(cone_share: f32, cone_cd_m2: f32, rod_cd_m2: f32) -> f32 {
    let rod_weight = (1.0 - cone_share) * ROD_WEIGHT;
    (cone_share * cone_cd_m2 + rod_weight * rod_cd_m2) / (cone_share + rod_weight)
}

/// One round: a better m from the last one.
#[inline(always)]
pub fn refined_share(cone_share: f32, cone_cd_m2: f32, rod_cd_m2: f32) -> f32 {
    let mesopic_cd_m2 = at_least(luminance(cone_share, cone_cd_m2, rod_cd_m2), DARKEST_CD_M2);
    let miss = SHARE_AT_1_CD_M2 + SHARE_PER_DECADE * fast::log10(mesopic_cd_m2) - cone_share;
    // The formula's slope in m is `rise / run`. It is below 0.55 for any colour.
    let gain_cd_m2 = cone_cd_m2 - ROD_WEIGHT * rod_cd_m2 - (1.0 - ROD_WEIGHT) * mesopic_cd_m2;
    let rise = SHARE_PER_E_FOLD * gain_cd_m2;
    let run = mesopic_cd_m2 * (cone_share + (1.0 - cone_share) * ROD_WEIGHT);
    fast::clamp(cone_share + miss * run / (run - rise), 0.0, 1.0)
}

/// m, for `N` places side by side, which the compiler turns into vector instructions.
#[inline(always)]
pub fn cone_shares<const N: usize>(cone_cd_m2: [f32; N], rod_cd_m2: [f32; N]) -> [f32; N] {
    let mut shares = [FIRST_SHARE; N];
    for _ in 0..ROUNDS {
        for lane in 0..N {
            shares[lane] = refined_share(shares[lane], cone_cd_m2[lane], rod_cd_m2[lane]);
        }
    }
    shares
}

/// Lmes of a light whose S/P ratio is known, which is its scotopic luminance over its photopic one.
pub fn of_ratio(cone_cd_m2: f32, sp_ratio: f32) -> f32 {
    let rod_cd_m2 = cone_cd_m2 * sp_ratio;
    let [cone_share] = cone_shares([cone_cd_m2], [rod_cd_m2]);
    luminance(cone_share, cone_cd_m2, rod_cd_m2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_colour_gets_the_luminance_that_the_standards_rounds_end_at() {
        for primary in [Vec3::X, Vec3::Y, Vec3::Z, Vec3::ONE] {
            let xyz = crate::colour::xyz_of(primary);
            for step in -200..=60 {
                let cone_cd_m2 = 10f32.powf(step as f32 / 50.0);
                let rod_cd_m2 = cone_cd_m2 * rod_luminance(xyz) / xyz.y;
                let at = |share: f32| luminance(share, cone_cd_m2, rod_cd_m2);
                let settled = (0..100).fold(0.5, |share, _| (0.767 + 0.3334 * at(share).log10()).clamp(0.0, 1.0));
                let [share] = cone_shares([cone_cd_m2], [rod_cd_m2]);
                assert!((at(share) / at(settled) - 1.0).abs() < 1e-3, "{primary} at {cone_cd_m2}");
            }
        }
    }

    #[test]
    fn mesopic_luminance_has_its_reference_values() {
        for (cone_cd_m2, ratio, expected_cd_m2, expected_share) in
            [(0.03, 0.65, 0.0239, 0.2265), (0.1, 2.0, 0.131, 0.4727), (1.0, 2.0, 1.1013, 0.781)]
        {
            let rod_cd_m2 = cone_cd_m2 * ratio;
            let [share] = cone_shares([cone_cd_m2], [rod_cd_m2]);
            assert!((share - expected_share).abs() < 5e-4, "{share}");
            assert!((luminance(share, cone_cd_m2, rod_cd_m2) / expected_cd_m2 - 1.0).abs() < 3e-3);
        }
    }
}
