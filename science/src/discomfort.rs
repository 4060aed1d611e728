//! The ratings of discomfort glare.
//!
//! ```text
//! S = Σ L²·ω/P²          Ev = π·Lb + Ed
//! DGP = min(1, 5.87e-5·Ev + 0.092·log(1 + S/Ev^1.87) + 0.159)             Wienold and Christoffersen
//! UGR = 8·log(0.25·S/Lb)                                                  CIE 117
//! CGI = 8·log(2·S·(1 + Ed/500)/Ev)                                        Einhorn
//! DGI = 10·log(0.478·Σ L^1.6·(ω/P²)^0.8/(Lb + 0.07·√ω·L))                 Hopkinson and Chauvel
//! DGR = (Σ 0.5·L·(20.4ω + 1.52ω^0.2 - 0.075)/(P·F^0.44))^(n^-0.0914)      Guth
//! VCP = 50 + 50·erf((6.374 - 1.3227·ln DGR)/√2)
//! ```
//!
//! The sums run over the n sources, each with its luminance L, solid angle ω and position index P. Ed is their
//! illuminance at the eye, Lb the luminance of the rest, and F the mean of the whole field. The formulas are as public
//! implementations give them.

use std::f64::consts::{PI, SQRT_2};

use glam::{DVec3, Vec3};

/// Wienold and Christoffersen had no darker scenes, and no lower ratings, to fit DGP to.
pub const LEAST_DGP_ILLUMINANCE_LX: f64 = 380.0;
pub const LEAST_DGP: f64 = 0.2;
/// The upper limits of "imperceptible", "perceptible" and "disturbing".
pub const DGP_LIMITS: [f64; 3] = [0.35, 0.40, 0.45];
pub const UGR_LIMITS: [f64; 3] = [13.0, 22.0, 28.0];
/// One step of the UGR's scale, the least that people notice.
pub const UGR_STEP: f64 = 3.0;
/// Keeps a black picture from dividing by zero.
const LEAST_LIGHT: f64 = 1e-9;

/// A source of glare, as the ratings see it.
#[derive(Clone, Copy, Debug)]
pub struct Source {
    pub luminance_cd_m2: f64,
    pub solid_angle_sr: f64,
    pub position_index: f64,
    /// Its part of the illuminance at the eye.
    pub illuminance_lx: f64,
}

impl Source {
    /// Its term of the sum S, which DGP, UGR and CGI share.
    pub fn glare(&self) -> f64 {
        (self.luminance_cd_m2 / self.position_index).powi(2) * self.solid_angle_sr
    }
}

/// The hemisphere ahead of the observer. Without a source, UGR, CGI and DGI are 0, and VCP is 100.
#[derive(Clone, Debug)]
pub struct FieldOfView {
    pub sources: Vec<Source>,
    /// The illuminance at the eye from everything but the sources.
    pub background_lx: f64,
    /// The mean luminance by solid angle, with the sources.
    pub mean_cd_m2: f64,
}

impl FieldOfView {
    fn direct_lx(&self) -> f64 {
        self.sources.iter().map(|source| source.illuminance_lx).sum()
    }

    pub fn illuminance_lx(&self) -> f64 {
        self.background_lx + self.direct_lx()
    }

    pub fn background_cd_m2(&self) -> f64 {
        self.background_lx / PI
    }

    fn glare(&self) -> f64 {
        self.sources.iter().map(Source::glare).sum()
    }

    pub fn dgp(&self) -> f64 {
        let illuminance_lx = self.illuminance_lx();
        let contrast = self.glare() / illuminance_lx.max(LEAST_LIGHT).powf(1.87);
        (5.87e-5 * illuminance_lx + 0.092 * (1.0 + contrast).log10() + 0.159).min(1.0)
    }

    pub fn ugr(&self) -> f64 {
        (8.0 * (0.25 * self.glare() / self.background_cd_m2().max(LEAST_LIGHT)).log10()).max(0.0)
    }

    pub fn cgi(&self) -> f64 {
        let adaptation = (1.0 + self.direct_lx() / 500.0) / self.illuminance_lx().max(LEAST_LIGHT);
        (8.0 * (2.0 * adaptation * self.glare()).log10()).max(0.0)
    }

    pub fn dgi(&self) -> f64 {
        let term = |source: &Source| {
            let weighted_sr = source.solid_angle_sr / source.position_index.powi(2);
            let adaptation_cd_m2 =
                self.background_cd_m2() + 0.07 * source.solid_angle_sr.sqrt() * source.luminance_cd_m2;
            0.478 * source.luminance_cd_m2.powf(1.6) * weighted_sr.powf(0.8) / adaptation_cd_m2
        };
        (10.0 * self.sources.iter().map(term).sum::<f64>().log10()).max(0.0)
    }

    /// The share of people who would find the light comfortable.
    pub fn vcp_percent(&self) -> f64 {
        let sensation = |source: &Source| {
            let size = 20.4 * source.solid_angle_sr + 1.52 * source.solid_angle_sr.powf(0.2) - 0.075;
            0.5 * source.luminance_cd_m2 * size / (source.position_index * self.mean_cd_m2.powf(0.44))
        };
        // The size of a source below 0.3 µsr comes out negative, and would offset the glare of the others.
        let total: f64 = self.sources.iter().map(|source| sensation(source).max(0.0)).sum();
        let rating = total.powf((self.sources.len() as f64).powf(-0.0914));
        50.0 + 50.0 * libm::erf((6.374 - 1.3227 * rating.ln()) / SQRT_2)
    }
}

/// The usual word for a rating with these limits.
pub fn category(rating: f64, limits: [f64; 3]) -> &'static str {
    ["imperceptible", "perceptible", "disturbing", "intolerable"][limits.partition_point(|&limit| limit <= rating)]
}

/// Guth's index at and above the line of sight, and its extension below.
pub fn position_index(direction: Vec3) -> f64 {
    let DVec3 { x, y, z } = direction.as_dvec3();
    let off_axis = x.hypot(y).atan2(z);
    let around = x.abs().atan2(y);
    let theta = off_axis.to_degrees();
    let tau = around.to_degrees();
    let logarithm = if y >= 0.0 {
        (35.2 - 0.31889 * tau - 1.22 * (-2.0 * tau / 9.0).exp()) * theta / 1e3
            + (21.0 + 0.26667 * tau - 0.002963 * tau * tau) * theta * theta / 1e5
    } else {
        let beta = (off_axis.tan().abs() * (1.0 + 0.3225 * around.cos().powi(2)).sqrt()).atan().to_degrees();
        6.49 * beta / 1e3 + 21.0 * beta * beta / 1e5
    };
    logarithm.exp().min(16.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_position_index_has_its_reference_values() {
        for (theta, tau, index) in
            [(30f32, 0f32, 3.348), (30.0, 90.0, 1.468), (30.0, 180.0, 1.576), (60.0, 90.0, 3.146), (60.0, 180.0, 3.503)]
        {
            let (sine, cosine) = theta.to_radians().sin_cos();
            let (across, up) = tau.to_radians().sin_cos();
            assert!(
                (position_index(Vec3::new(sine * across, sine * up, cosine)) - index).abs() < 3e-3,
                "{theta}, {tau}"
            );
        }
    }

    /// A luminaire of 10,000 cd/m² and 0.01 sr before walls of 100 cd/m².
    fn office() -> FieldOfView {
        let source = Source { luminance_cd_m2: 1e4, solid_angle_sr: 0.01, position_index: 2.0, illuminance_lx: 80.0 };
        FieldOfView { sources: vec![source], background_lx: 100.0 * PI, mean_cd_m2: 116.0 }
    }

    #[test]
    fn one_luminaire_has_the_ratings_that_are_worked_out_by_hand() {
        // S is 250,000, Ev is 394.2 lx, DGI's term is 58.59, and Guth's DGR is 226.6.
        let field = office();
        let found = [field.ugr(), 100.0 * field.dgp(), field.cgi(), field.dgi(), field.vcp_percent()];
        for (found, expected) in found.into_iter().zip([22.37, 24.22, 25.34, 17.68, 21.2]) {
            assert!((found - expected).abs() < 0.05, "{found} for {expected}");
        }
    }

    #[test]
    fn a_field_without_sources_is_comfortable_even_if_it_is_black() {
        let black = FieldOfView { sources: Vec::new(), background_lx: 0.0, mean_cd_m2: 0.0 };
        for field in [black, FieldOfView { sources: Vec::new(), ..office() }] {
            assert_eq!([field.ugr(), field.cgi(), field.dgi(), field.vcp_percent()], [0.0, 0.0, 0.0, 100.0]);
        }
    }
}
