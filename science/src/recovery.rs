//! How the threshold falls after the light goes out (Wernikowski, Mantiuk and Piórkowski 2019).
//!
//! ```text
//! cone = 5.659·t^-0.051 - 7.431     rod = -5.766·exp(-0.0053t) + 9.694·exp(-0.1648t)
//! remaining = (min(cone, rod) - rod(20))/6
//! ```
//!
//! t is in minutes, and a "level" is the logarithm of a threshold. Cones recover first, and rods
//! overtake them. The 20 minutes and the 6 decades are fitted to the table in the authors' slides.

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_final_level_is_where_the_course_ends() {
        assert!((threshold_level(COURSE_MINUTES) - FINAL_LEVEL).abs() < 5e-4);
    }

    #[test]
    fn the_course_follows_the_table_in_the_slides() {
        for (progress, adaptation_cd_m2) in [(0.0, 1000f32), (0.25, 0.421), (0.5, 0.016), (0.75, 0.002), (1.0, 0.001)] {
            let level = -3.0 + 6.0 * remaining(progress);
            assert!((level - adaptation_cd_m2.log10()).abs() < 0.15, "{progress}");
        }
    }
}
