//! The least difference of luminance at which a target is seen: Adrian's model, in the form of IES RP-8, as public
//! implementations give it.
//!
//! ```text
//! ΔL = 2.6·(f/α + w)² · (a + t)/t · AF · F        VL = (Lt - Lb)/ΔL
//! ```
//!
//! α is the target's size in arcminutes and t the viewing time. f and w are the thresholds of a tiny and of a large target,
//! AF grows with age, and F lowers the threshold of a dark target. The numbers below are fitted, and have no meaning of
//! their own.

use std::ops::RangeInclusive;

/// What the model was fitted on.
pub const AGES_YEARS: RangeInclusive<f64> = 23.0..=75.0;
pub const LARGEST_ARCMIN: f64 = 60.0;
/// The glance that road lighting is designed for.
pub const USUAL_VIEWING_TIME_S: f32 = 0.2;

/// Keeps the logarithm finite. No eye sees below it.
const DARKEST_CD_M2: f64 = 1e-6;
/// The time for which the thresholds of dark targets were measured.
const POLARITY_TIME_S: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Polarity {
    Lighter,
    Darker,
}

/// One look at one target.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewing {
    /// The background and the veil together.
    pub adaptation_cd_m2: f64,
    /// The side of a square of the target's solid angle.
    pub size_arcmin: f64,
    pub time_s: f64,
    pub age_years: f64,
}

impl Viewing {
    /// VL, which is negative for a target that is darker than its background.
    pub fn level(&self, difference_cd_m2: f64) -> f64 {
        let polarity = if difference_cd_m2 < 0.0 { Polarity::Darker } else { Polarity::Lighter };
        difference_cd_m2 / self.threshold_cd_m2(polarity)
    }

    /// ΔL.
    pub fn threshold_cd_m2(&self, polarity: Polarity) -> f64 {
        let lighter_cd_m2 = self.young_threshold_cd_m2(self.time_s) * self.age_factor();
        match polarity {
            Polarity::Lighter => lighter_cd_m2,
            Polarity::Darker => lighter_cd_m2 * self.dark_factor(),
        }
    }

    fn luminance_cd_m2(&self) -> f64 {
        self.adaptation_cd_m2.max(DARKEST_CD_M2)
    }

    fn young_threshold_cd_m2(&self, time_s: f64) -> f64 {
        let (tiny, large) = self.root_thresholds();
        let at_leisure_cd_m2 = 2.6 * (tiny / self.size_arcmin + large).powi(2);
        at_leisure_cd_m2 * (self.summation_time_s() + time_s) / time_s
    }

    /// f and w.
    fn root_thresholds(&self) -> (f64, f64) {
        let luminance = self.luminance_cd_m2();
        let level = luminance.log10();
        if luminance >= 0.6 {
            let tiny = (4.2841 * luminance.powf(0.1556)).log10() + 0.1684 * luminance.powf(0.5867);
            return (tiny, 0.05946 * luminance.powf(0.466));
        }
        let (log_tiny, log_large) = if luminance > 0.00418 {
            (-0.072 + 0.3372 * level + 0.0866 * level * level, -1.256 + 0.319 * level)
        } else {
            (0.028 + 0.173 * level, -0.891 + 0.5275 * level + 0.0227 * level * level)
        };
        (10f64.powf(log_tiny), 10f64.powf(log_large))
    }

    /// a.
    fn summation_time_s(&self) -> f64 {
        let size = self.size_arcmin.log10() + 0.523;
        let by_size = 0.36 - 0.0972 * size * size / (size * size - 2.513 * size + 2.7895);
        let level = self.luminance_cd_m2().log10() + 6.0;
        let by_level = 0.355 - 0.1217 * level * level / (level * level - 10.4 * level + 52.28);
        by_size.hypot(by_level) / 2.1
    }

    /// AF.
    fn age_factor(&self) -> f64 {
        if self.age_years <= 64.0 {
            (self.age_years - 19.0).powi(2) / 2160.0 + 0.99
        } else {
            (self.age_years - 56.6).powi(2) / 116.3 + 1.43
        }
    }

    /// F.
    fn dark_factor(&self) -> f64 {
        let luminance = self.luminance_cd_m2();
        let level = luminance.log10();
        if level <= -2.4 {
            return 0.5;
        }
        let steepness = if level >= -1.0 { 0.125 } else { 0.075 };
        let strength = 10f64.powf(-10f64.powf(-(steepness * (level + 1.0).powi(2) + 0.0245)));
        let by_size = self.size_arcmin.powf(-0.6 * luminance.powf(-0.1488));
        1.0 - strength * by_size / (2.4 * self.young_threshold_cd_m2(POLARITY_TIME_S))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thresholds_have_their_reference_values() {
        for (adaptation_cd_m2, size_arcmin, time_s, age_years, lighter, darker) in [
            (1.0, 7.45, 0.2, 60.0, 0.21261, 0.14535),
            (0.3, 7.45, 0.2, 70.0, 0.18262, 0.12188),
            (100.0, 10.0, 0.2, 23.0, 2.8782, 2.6236),
            (0.01, 30.0, 2.0, 40.0, 0.0022621, 0.00087214),
        ] {
            let viewing = Viewing { adaptation_cd_m2, size_arcmin, time_s, age_years };
            assert!((viewing.level(lighter) - 1.0).abs() < 1e-3, "{viewing:?}");
            assert!((viewing.level(-darker) + 1.0).abs() < 1e-3, "{viewing:?}");
        }
    }

    #[test]
    fn a_dark_target_of_any_size_has_a_threshold_above_zero() {
        for size_arcmin in (-10..=40).map(|step| 10f64.powf(f64::from(step) / 10.0)) {
            for adaptation_cd_m2 in (-70..=90).map(|step| 10f64.powf(f64::from(step) / 10.0)) {
                let viewing = Viewing { adaptation_cd_m2, size_arcmin, time_s: 0.2, age_years: 25.0 };
                assert!((0.05..=1.0).contains(&viewing.dark_factor()), "{viewing:?}: {}", viewing.dark_factor());
            }
        }
    }
}
