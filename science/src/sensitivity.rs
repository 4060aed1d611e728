//! Contrast sensitivity: 1 over the least contrast that is seen, at u cycles a degree.
//!
//! The healthy eye's is castleCSF's for still, grey patterns (Ashraf et al. 2024), with HDR-VDP-3's neural loss with age
//! (Mantiuk et al. 2023). Low vision's is Chung and Legge's (2016). All three are as public implementations give them, and
//! their numbers are fitted.

/// Of a healthy young eye, for a pattern of that area.
pub fn young(cycles_per_deg: f32, luminance_cd_m2: f32, area_deg2: f32) -> f32 {
    let dimming = (1.0 + 7.54726 / luminance_cd_m2).powf(-0.144532);
    let dazzling = -(-5398.39 / luminance_cd_m2).exp_m1();
    let peak = 56.4947 * dimming * dazzling;
    let peak_cycles_per_deg = 1.78119 * (1.0 + 91.5718 / luminance_cd_m2).powf(-0.256682);

    let parabola = 10f32.powf(-(cycles_per_deg / peak_cycles_per_deg).log10().powi(2) / 1.000148);
    let shape = if cycles_per_deg < peak_cycles_per_deg { parabola.max(0.899793) } else { parabola };
    let critical_area_deg2 = 157.103 / (1.0 + (cycles_per_deg / 0.702338).powi(2));
    let summed_area_deg2 = critical_area_deg2 / (1.0 + critical_area_deg2 / area_deg2);
    peak * shape * cycles_per_deg * summed_area_deg2.sqrt()
}

/// The share of that which is left at an age.
pub fn left_by_age(cycles_per_deg: f32, age_years: f32) -> f32 {
    let loss_per_year = 0.00194536 * (cycles_per_deg + 0.748964).log2();
    10f32.powf(-loss_per_year * (age_years - 24.0).max(0.0)).min(1.0)
}

/// What a clinic measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LowVision {
    pub acuity_log_mar: f32,
    pub pelli_robson: f32,
}

impl LowVision {
    /// How fast the sensitivity falls on either side of its peak.
    const COARSE_SLOPE: f32 = 0.68;
    const FINE_SLOPE: f32 = 1.28;

    /// With the contrast sensitivity that usually goes with that acuity.
    pub fn of_acuity(acuity_log_mar: f32) -> Self {
        Self { acuity_log_mar, pelli_robson: 1.72 - 0.69 * acuity_log_mar }
    }

    fn peak(self) -> f32 {
        2.0 * 10f32.powf(self.pelli_robson) - 1.0
    }

    pub fn peak_cycles_per_deg(self) -> f32 {
        let finest_cycles_per_deg = 13.979 * 10f32.powf(-self.acuity_log_mar);
        finest_cycles_per_deg * 10f32.powf(-self.peak().log10().sqrt() / Self::FINE_SLOPE)
    }

    /// In good light.
    pub fn sensitivity(self, cycles_per_deg: f32) -> f32 {
        let decades = (cycles_per_deg / self.peak_cycles_per_deg()).log10();
        let slope = if decades < 0.0 { Self::COARSE_SLOPE } else { Self::FINE_SLOPE };
        self.peak() * 10f32.powf(-(slope * decades).powi(2))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_young_eye_has_its_reference_values() {
        for (cycles_per_deg, luminance_cd_m2, expected) in
            [(4.0, 100.0, 248.4), (16.0, 100.0, 42.69), (1.0, 0.01, 13.99)]
        {
            assert!((young(cycles_per_deg, luminance_cd_m2, 7.07) / expected - 1.0).abs() < 1e-3);
        }
    }

    #[test]
    fn age_takes_fine_detail_first_and_nothing_before_24() {
        assert_eq!(left_by_age(8.0, 20.0), 1.0);
        assert!([16.0, 4.0, 1.0, 0.1].map(|cycles_per_deg| left_by_age(cycles_per_deg, 70.0)).is_sorted());
    }

    #[test]
    fn low_vision_has_its_reference_values() {
        for (acuity_log_mar, at_one, at_four) in [(0.35, 47.23, 3.962), (0.75, 9.538, 0.193)] {
            let eye = LowVision::of_acuity(acuity_log_mar);
            assert!((eye.sensitivity(1.0) / at_one - 1.0).abs() < 3e-3);
            assert!((eye.sensitivity(4.0) / at_four - 1.0).abs() < 3e-3);
        }
    }
}
