//! The veiling luminance and the threshold increment of CIE 140, and the glare rating of CIE 112.
//!
//! ```text
//! Lv = Σ 9.86(1 + (A/66.4)⁴)·E/θ²  for 1.5° < θ ≤ 60°,  Σ E(10/θ³ + 5(1 + (A/62.5)⁴)/θ²)  from 0.1°
//! TI = 65·Lv/L^0.8  up to 5 cd/m²,  95·Lv/L^1.05  above
//! GR = 27 + 24·log(Lvl/(0.035·L)^0.9)      Lvl = Σ 10·E/θ²  for 1.5° < θ ≤ 60°
//! ```
//!
//! E is a source's illuminance at the eye in lux, θ its angle from the gaze in degrees, A the age in years, and L the
//! mean luminance of the road or the pitch in cd/m².

use std::iter::Sum;
use std::ops::{Add, Mul};

/// Nearer than this the formula does not hold, and light does not count.
pub const NEAREST_DEG: f64 = 0.1;
/// Nor does light from further off.
pub const FURTHEST_DEG: f64 = 60.0;
const STEEP_UP_TO_DEG: f64 = 1.5;

/// A veiling luminance, for any age.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Veiling {
    newborn_cd_m2: f64,
    /// Times the fourth power of the age in years.
    ageing_cd_m2: f64,
    /// CIE 112's `10·Σ E/θ²`, which knows no age.
    outdoor_cd_m2: f64,
}

impl Veiling {
    pub fn cd_m2(&self, age_years: f32) -> f64 {
        (self.newborn_cd_m2 + self.ageing_cd_m2 * f64::from(age_years).powi(4)).max(0.0)
    }

    /// CIE 112's glare rating over a pitch of that mean luminance, and no less than 0. `None` if the pitch is black, or
    /// if no light comes from between 1.5° and 60°.
    pub fn glare_rating(&self, pitch_cd_m2: f64) -> Option<f64> {
        let rating = 27.0 + 24.0 * (self.outdoor_cd_m2 / (0.035 * pitch_cd_m2).powf(0.9)).log10();
        rating.is_finite().then_some(rating.max(0.0))
    }

    /// The veil of one lux at the eye that comes from this angle to the gaze.
    #[inline]
    pub fn per_lux(angle_deg: f64) -> Self {
        let inverse_square = angle_deg.powi(-2);
        match angle_deg {
            ..=NEAREST_DEG => Self::default(),
            ..=STEEP_UP_TO_DEG => Self {
                newborn_cd_m2: (10.0 / angle_deg + 5.0) * inverse_square,
                ageing_cd_m2: 5.0 / 62.5f64.powi(4) * inverse_square,
                outdoor_cd_m2: 0.0,
            },
            ..=FURTHEST_DEG => Self {
                newborn_cd_m2: 9.86 * inverse_square,
                ageing_cd_m2: 9.86 / 66.4f64.powi(4) * inverse_square,
                outdoor_cd_m2: 10.0 * inverse_square,
            },
            _ => Self::default(),
        }
    }
}

impl Add for Veiling {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            newborn_cd_m2: self.newborn_cd_m2 + other.newborn_cd_m2,
            ageing_cd_m2: self.ageing_cd_m2 + other.ageing_cd_m2,
            outdoor_cd_m2: self.outdoor_cd_m2 + other.outdoor_cd_m2,
        }
    }
}

impl Mul<f64> for Veiling {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self {
            newborn_cd_m2: self.newborn_cd_m2 * factor,
            ageing_cd_m2: self.ageing_cd_m2 * factor,
            outdoor_cd_m2: self.outdoor_cd_m2 * factor,
        }
    }
}

impl Sum for Veiling {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), Add::add)
    }
}

/// A black region has no threshold increment.
pub fn threshold_increment_percent(veil_cd_m2: f64, region_cd_m2: f64) -> Option<f64> {
    let (factor, exponent) = if region_cd_m2 <= 5.0 { (65.0, 0.8) } else { (95.0, 1.05) };
    (region_cd_m2 > 0.0).then(|| factor * veil_cd_m2 / region_cd_m2.powf(exponent))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_veil_falls_with_the_square_of_the_angle_and_doubles_at_66_years() {
        let veil = Veiling::per_lux(10.0) * 100.0;
        assert!((veil.cd_m2(0.0) - 9.86).abs() < 1e-9 && (veil.cd_m2(66.4) - 2.0 * 9.86).abs() < 1e-4);
        assert_eq!([0.05, 61.0].map(|angle_deg| Veiling::per_lux(angle_deg).cd_m2(25.0)), [0.0; 2]);
    }

    #[test]
    fn equal_veils_of_the_lamps_and_the_pitch_rate_27() {
        let rating = (Veiling::per_lux(10.0) * 10.0).glare_rating(1.0 / 0.035);
        assert!((rating.unwrap() - 27.0).abs() < 1e-9);
    }

    #[test]
    fn a_veil_of_a_tenth_of_a_road_of_one_candela_is_an_increment_of_6_5_per_cent() {
        assert_eq!([1.0, 0.0].map(|road_cd_m2| threshold_increment_percent(0.1, road_cd_m2)), [Some(6.5), None]);
    }
}
