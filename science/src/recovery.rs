//! How the threshold falls after the light goes out (Wernikowski, Mantiuk and Piórkowski 2019).
//!
//! ```text
//! cone = 5.659·t^-0.051 - 7.431     rod = -5.766·exp(-0.0053t) + 9.694·exp(-0.1648t)
//! remaining = (min(cone, rod) - rod(20))/6
//! ```
//!
//! t is in minutes, and a "level" is the logarithm of a threshold. Cones recover first, and rods
//! overtake them. The 20 minutes and the 6 decades are fitted to the table in the authors' slides.
//!
//! That course holds for one fall, from 1000 cd/m². For any other past, the eye's state is taken as four parts that each
//! follow the light with a time constant of their own. Their sum is fitted to that course, so a dimmer or a briefer light
//! leaves less behind in proportion.

use glam::{Vec4, vec4};

pub const PART_SHARES: Vec4 = vec4(0.9528, 0.04, 0.005, 0.0022);
pub const PART_TIMES_S: Vec4 = vec4(0.1, 1.2, 15.0, 140.0);

pub const CONE_GAIN: f32 = 5.659;
pub const CONE_EXPONENT: f32 = -0.051;
pub const CONE_FLOOR_LEVEL: f32 = -7.431;

pub const ROD_SLOW_GAIN: f32 = -5.766;
pub const ROD_SLOW_PER_MINUTE: f32 = 0.0053;
pub const ROD_FAST_GAIN: f32 = 9.694;
pub const ROD_FAST_PER_MINUTE: f32 = 0.1648;

pub const COURSE_MINUTES: f32 = 20.0;
pub const COURSE_DECADES: f32 = 6.0;
/// rod(20): where the course ends.
pub const FINAL_LEVEL: f32 = -4.827;
/// The cones' curve has a pole at zero.
pub const EARLIEST_MINUTES: f32 = 1e-9;

fn threshold_level(minutes: f32) -> f32 {
    let cone = CONE_GAIN * minutes.powf(CONE_EXPONENT) + CONE_FLOOR_LEVEL;
    let rod_slow = ROD_SLOW_GAIN * (-ROD_SLOW_PER_MINUTE * minutes).exp();
    let rod_fast = ROD_FAST_GAIN * (-ROD_FAST_PER_MINUTE * minutes).exp();
    cone.min(rod_slow + rod_fast)
}

/// The share of the fall, in the logarithm, that is left after the share `progress` of the course.
pub fn remaining(progress: f32) -> f32 {
    if progress >= 1.0 {
        return 0.0;
    }
    let minutes = (COURSE_MINUTES * progress).max(EARLIEST_MINUTES);
    ((threshold_level(minutes) - FINAL_LEVEL) / COURSE_DECADES).clamp(0.0, 1.0)
}

/// The share of a change of light that the eye has not yet followed.
pub fn lingering_share(since_s: f64) -> f64 {
    let left = PART_TIMES_S.as_dvec4().map(|time_s| (-since_s / time_s).exp());
    left.dot(PART_SHARES.as_dvec4())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_final_level_is_where_the_course_ends() {
        assert!((threshold_level(COURSE_MINUTES) - FINAL_LEVEL).abs() < 5e-4);
    }

    #[test]
    fn the_four_parts_follow_that_course_within_half_at_first_and_a_factor_of_three_later() {
        assert!((lingering_share(0.0) - 1.0).abs() < 1e-6);
        for time_s in 1..=1200u16 {
            let published = -3.0 + 6.0 * remaining(f32::from(time_s) / 1200.0);
            let fitted = (0.001 + 999.999 * lingering_share(time_s.into())).log10() as f32;
            let factor = 10f32.powf((fitted - published).abs());
            assert!(factor <= if time_s <= 120 { 1.5 } else { 3.0 }, "{time_s} s: {factor}");
        }
    }

    #[test]
    fn the_course_follows_the_table_in_the_slides() {
        for (progress, adaptation_cd_m2) in [(0.0, 1000f32), (0.25, 0.421), (0.5, 0.016), (0.75, 0.002), (1.0, 0.001)] {
            let level = -3.0 + 6.0 * remaining(progress);
            assert!((level - adaptation_cd_m2.log10()).abs() < 0.15, "{progress}");
        }
    }
}
