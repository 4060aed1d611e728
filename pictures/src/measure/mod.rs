//! The measures of glare that designers sign off on.
//!
//! ```text
//! Ev = Σ L·ω·cos θ          S = Σ over sources of L²·ω/P²          Lb = (Ev - Ev of the sources)/π
//! DGP = min(1, 5.87e-5·Ev + 0.092·log(1 + S/Ev^1.87) + 0.159)      UGR = 8·log(0.25·S/Lb)
//! Lv = Σ 9.86(1 + (A/66.4)⁴)·E/θ²  for 1.5° < θ ≤ 60°,  Σ E(10/θ³ + 5(1 + (A/62.5)⁴)/θ²)  from 0.1°
//! ```
//!
//! After Wienold and Christoffersen, CIE 117 and CIE 140, as public implementations give them.
//! L is in cd/m², E in lux, θ in degrees from the line of sight, and A is the age in years.

mod sources;

use std::f64::consts::PI;

use entoptic_science::degrees_between;
use glam::{Quat, UVec2, Vec2, Vec3};
use rayon::prelude::*;
pub use sources::GlareSource;
use sources::SourcePixel;

use crate::notice::{TOO_DARK_FOR_DGP, TOO_LOW_FOR_DGP};
use crate::{Notice, Picture, Voids};

/// Wienold and Christoffersen had no darker scenes, and no lower ratings, to fit DGP to.
const LEAST_DGP_ILLUMINANCE_LX: f64 = 380.0;
const LEAST_DGP: f64 = 0.2;
/// The share of the projected hemisphere that counts as all of it. A fisheye's rim loses a little to its pixels.
const WHOLE_HEMISPHERE: f64 = 0.995;

/// Who looks where.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeasureOptions {
    /// The line of sight, to the right of the picture's own.
    pub yaw_deg: f32,
    /// The line of sight, above the picture's own.
    pub pitch_deg: f32,
    /// Where the veil is taken, as a direction with x to the right, y up and z along the line of sight.
    pub gaze: [f32; 3],
    /// Enters the veiling luminance only.
    pub age_years: f32,
    /// What is brighter than this is a source of glare.
    pub threshold_cd_m2: f32,
}

impl Default for MeasureOptions {
    fn default() -> Self {
        Self { yaw_deg: 0.0, pitch_deg: 0.0, gaze: [0.0, 0.0, 1.0], age_years: 25.0, threshold_cd_m2: 2000.0 }
    }
}

/// The light and the glare in one direction of view.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measures {
    /// On the plane at the eye that faces the line of sight.
    pub vertical_illuminance_lx: f64,
    /// Daylight glare probability, from 0 to 1.
    pub dgp: f64,
    /// Unified glare rating; 0 without a source.
    pub ugr: f64,
    /// Of everything but the sources.
    pub background_luminance_cd_m2: f64,
    /// What the sources scatter onto the point of gaze.
    pub veiling_luminance_cd_m2: f64,
    /// The worst first.
    pub sources: Vec<GlareSource>,
    /// Why none of these numbers is valid for this picture; empty if they are.
    pub caveats: Vec<String>,
    /// What `caveats` puts in words, and what voids the DGP alone.
    #[doc(hidden)]
    pub findings: Vec<Notice>,
}

impl Measures {
    /// The usual word for the DGP.
    pub fn dgp_category(&self) -> &'static str {
        ["imperceptible", "perceptible", "disturbing", "intolerable"]
            [[0.35, 0.40, 0.45].partition_point(|&limit| limit <= self.dgp)]
    }

    /// The usual word for the UGR.
    pub fn ugr_category(&self) -> &'static str {
        ["imperceptible", "perceptible", "disturbing", "intolerable"]
            [[13.0, 22.0, 28.0].partition_point(|&limit| limit <= self.ugr)]
    }

    /// Why the DGP, in particular, is outside the range that it was fitted on.
    pub fn dgp_caveat(&self) -> Option<&'static str> {
        self.doubt_of_dgp().map(|doubt| if doubt == Notice::TooDarkForDgp { TOO_DARK_FOR_DGP } else { TOO_LOW_FOR_DGP })
    }

    fn doubt_of_dgp(&self) -> Option<Notice> {
        if self.vertical_illuminance_lx < LEAST_DGP_ILLUMINANCE_LX {
            Some(Notice::TooDarkForDgp)
        } else {
            (self.dgp < LEAST_DGP).then_some(Notice::TooLowForDgp)
        }
    }

    /// Whether no finding voids all of the numbers.
    #[doc(hidden)]
    pub fn is_valid(&self) -> bool {
        self.findings.iter().all(|notice| notice.voids() != Voids::Everything)
    }

    #[doc(hidden)]
    pub fn is_dgp_valid(&self) -> bool {
        self.findings.iter().all(|notice| notice.voids() == Voids::Nothing)
    }

    /// Threshold increment in per cent, over a region of that mean luminance. `None` if it is black.
    pub fn threshold_increment_percent(&self, region_cd_m2: f64) -> Option<f64> {
        let (factor, exponent) = if region_cd_m2 <= 5.0 { (65.0, 0.8) } else { (95.0, 1.05) };
        (region_cd_m2 > 0.0).then(|| factor * self.veiling_luminance_cd_m2 / region_cd_m2.powf(exponent))
    }
}

/// One row's part of the sums.
#[derive(Default)]
struct Row {
    background_lx: f64,
    projected_sr: f64,
    bright: Vec<SourcePixel>,
}

impl Picture {
    /// Measures the hemisphere around a line of sight.
    pub fn measure(&self, options: &MeasureOptions) -> Measures {
        let size = UVec2::from(self.size);
        let threshold = f64::from(options.threshold_cd_m2);
        let to_view = Quat::from_rotation_x(options.pitch_deg.to_radians())
            * Quat::from_rotation_y(-options.yaw_deg.to_radians());
        let survey_row = |y: u32| {
            let mut row = Row::default();
            for place in (0..size.x).map(|x| UVec2::new(x, y)) {
                let point = (place.as_vec2() + 0.5) / size.as_vec2();
                let direction = to_view * self.projection.direction(point);
                if direction.z > 0.0 {
                    let luminance = self.luminance_cd_m2(place);
                    let solid_angle = f64::from(self.projection.solid_angle_sr(point, size));
                    row.projected_sr += solid_angle * f64::from(direction.z);
                    match luminance > threshold && solid_angle > 0.0 {
                        true => row.bright.push(SourcePixel { place, direction, luminance, solid_angle }),
                        false => row.background_lx += luminance * solid_angle * f64::from(direction.z),
                    }
                }
            }
            row
        };
        let rows: Vec<Row> = (0..size.y).into_par_iter().map(survey_row).collect();
        let (background_lx, projected_sr) =
            rows.iter().fold((0.0, 0.0), |sum, row| (sum.0 + row.background_lx, sum.1 + row.projected_sr));
        let bright: Vec<SourcePixel> = rows.into_iter().flat_map(|row| row.bright).collect();

        let locate =
            |direction: Vec3| -> Vec2 { self.projection.locate(to_view.conjugate() * direction) * size.as_vec2() };
        let sources = sources::gather(&bright, self.projection.wraps().then_some(size.x), locate);
        let illuminance = background_lx + sources.iter().map(|source| source.illuminance_lx).sum::<f64>();
        let glare: f64 = sources.iter().map(GlareSource::glare).sum();
        let background = background_lx / PI;
        let gaze = Vec3::from(options.gaze).normalize_or(Vec3::Z);

        let mut findings = Vec::from_iter(self.doubt_of_scale());
        if projected_sr < WHOLE_HEMISPHERE * PI {
            findings.push(Notice::PartOfHemisphere { percent: (100.0 * projected_sr / PI).floor() });
        }
        let mut measures = Measures {
            vertical_illuminance_lx: illuminance,
            dgp: (5.87e-5 * illuminance + 0.092 * (1.0 + glare / illuminance.max(1e-9).powf(1.87)).log10() + 0.159)
                .min(1.0),
            ugr: (8.0 * (0.25 * glare / background.max(1e-9)).log10()).max(0.0),
            background_luminance_cd_m2: background,
            veiling_luminance_cd_m2: bright
                .iter()
                .fold(0.0, |sum, pixel| sum + veil_cd_m2(pixel, gaze, options.age_years.into())),
            sources,
            caveats: findings.iter().map(Notice::to_string).collect(),
            findings,
        };
        measures.findings.extend(measures.doubt_of_dgp());
        measures
    }
}

fn veil_cd_m2(pixel: &SourcePixel, gaze: Vec3, age_years: f64) -> f64 {
    let angle = f64::from(degrees_between(pixel.direction, gaze));
    let per_lux = match angle {
        ..=0.1 => 0.0,
        ..=1.5 => 10.0 / angle.powi(3) + 5.0 * (1.0 + (age_years / 62.5).powi(4)) / angle.powi(2),
        ..=60.0 => 9.86 * (1.0 + (age_years / 66.4).powi(4)) / angle.powi(2),
        _ => 0.0,
    };
    per_lux * pixel.luminance * pixel.solid_angle * angle.to_radians().cos()
}
