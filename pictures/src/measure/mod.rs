//! The measures of glare that designers sign off on.
//!
//! ```text
//! Ev = Σ L·ω·cos θ          S = Σ over sources of L²·ω/P²          Lb = (Ev - Ev of the sources)/π
//! DGP = min(1, 5.87e-5·Ev + 0.092·log(1 + S/Ev^1.87) + 0.159)      UGR = 8·log(0.25·S/Lb)
//! Lv = Σ 9.86(1 + (A/66.4)⁴)·E/θ²  for 1.5° < θ ≤ 60°,  Σ E(10/θ³ + 5(1 + (A/62.5)⁴)/θ²)  from 0.1°
//! GR = 27 + 24·log(Lvl/(0.035·Lav)^0.9)      Lvl = Σ 10·E/θ²  for 1.5° < θ ≤ 60°
//! ```
//!
//! After Wienold and Christoffersen, CIE 112, CIE 117 and CIE 140, as public implementations give them.
//! L is in cd/m², E in lux, θ in degrees from the line of sight, and A is the age in years.

mod grouping;
mod hemisphere;
mod sources;
mod veil;

use std::f64::consts::PI;

use glam::{Quat, UVec2, Vec2, Vec3};
use hemisphere::Hemisphere;
use rayon::prelude::*;
pub use sources::GlareSource;
pub use veil::Veiling;

use crate::bad_pixels::BadPixel;
use crate::diagnostic::{TOO_DARK_FOR_DGP, TOO_LOW_FOR_DGP};
use crate::{Diagnostic, Invalidates, Picture};

/// Wienold and Christoffersen had no darker scenes, and no lower ratings, to fit DGP to.
const LEAST_DGP_ILLUMINANCE_LX: f64 = 380.0;
const LEAST_DGP: f64 = 0.2;
/// The share of the projected hemisphere that counts as all of it. A fisheye's rim loses a little to its pixels.
const WHOLE_HEMISPHERE: f64 = 0.995;
/// The upper limits of "imperceptible", "perceptible" and "disturbing".
const DGP_LIMITS: [f64; 3] = [0.35, 0.40, 0.45];
const UGR_LIMITS: [f64; 3] = [13.0, 22.0, 28.0];
/// Whatever is this many times brighter than the mean may be a lamp. It is evalglare's rule where no threshold is given.
pub(crate) const LAMP_OVER_MEAN: f64 = 5.0;
/// One step of the UGR's scale, the least that people notice.
const UGR_STEP: f64 = 3.0;
/// Dim lamps matter to the veil if they raise it by this factor, and by this share of the background.
const NOTICED_VEIL_RATIO: f64 = 1.25;
const NOTICED_VEIL_SHARE: f64 = 0.1;
/// Or by that factor, and by this much of a threshold increment, whose limit is commonly 10%.
const NOTICED_INCREMENT_PERCENT: f64 = 1.0;
/// Keeps a black picture from dividing by zero.
const LEAST_LIGHT: f64 = 1e-9;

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
    /// The mean luminance of the darkest region whose threshold increment is wanted. A fainter veil matters over it.
    #[doc(hidden)]
    pub darkest_region_cd_m2: Option<f64>,
}

impl Default for MeasureOptions {
    fn default() -> Self {
        Self {
            yaw_deg: 0.0,
            pitch_deg: 0.0,
            gaze: [0.0, 0.0, 1.0],
            age_years: 25.0,
            threshold_cd_m2: 2000.0,
            darkest_region_cd_m2: None,
        }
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
    /// Every doubt of the picture and of these numbers, those in `caveats` among them.
    #[doc(hidden)]
    pub diagnostics: Vec<Diagnostic>,
    /// The same if whatever may be a lamp counts as a source. `None` if the threshold lets all of that count.
    #[doc(hidden)]
    pub with_dim_lamps: Option<Box<Measures>>,
    veiling: Veiling,
}

fn category(rating: f64, limits: [f64; 3]) -> &'static str {
    ["imperceptible", "perceptible", "disturbing", "intolerable"][limits.partition_point(|&limit| limit <= rating)]
}

fn threshold_increment_percent(veil_cd_m2: f64, region_cd_m2: f64) -> Option<f64> {
    let (factor, exponent) = if region_cd_m2 <= 5.0 { (65.0, 0.8) } else { (95.0, 1.05) };
    (region_cd_m2 > 0.0).then(|| factor * veil_cd_m2 / region_cd_m2.powf(exponent))
}

impl Measures {
    /// The usual word for the DGP, whether or not that is valid.
    pub fn dgp_category(&self) -> &'static str {
        category(self.dgp, DGP_LIMITS)
    }

    /// The usual word for the UGR, whether or not that is valid.
    pub fn ugr_category(&self) -> &'static str {
        category(self.ugr, UGR_LIMITS)
    }

    /// Why the DGP, in particular, is outside the range that it was fitted on.
    pub fn dgp_caveat(&self) -> Option<&'static str> {
        self.dgp_diagnostic()
            .map(|diagnostic| if diagnostic == Diagnostic::TooDarkForDgp { TOO_DARK_FOR_DGP } else { TOO_LOW_FOR_DGP })
    }

    fn dgp_diagnostic(&self) -> Option<Diagnostic> {
        if self.vertical_illuminance_lx < LEAST_DGP_ILLUMINANCE_LX {
            Some(Diagnostic::TooDarkForDgp)
        } else {
            (self.dgp < LEAST_DGP).then_some(Diagnostic::TooLowForDgp)
        }
    }

    /// Where lamps below the threshold would raise the UGR or the veil enough to matter. `all` counts them.
    fn left_out_beside(&self, all: &Self, threshold_cd_m2: f32, region_cd_m2: Option<f64>) -> Vec<Diagnostic> {
        let has_sources = !self.sources.is_empty();
        let raise_ugr = all.ugr > self.ugr + UGR_STEP && (all.ugr >= UGR_LIMITS[0] || !has_sources);
        let veil_cd_m2 = all.veiling_luminance_cd_m2;
        let added_cd_m2 = veil_cd_m2 - self.veiling_luminance_cd_m2;
        let added_percent = region_cd_m2.and_then(|region| threshold_increment_percent(added_cd_m2, region));
        let is_noticed = added_cd_m2 > NOTICED_VEIL_SHARE * all.background_luminance_cd_m2
            || added_percent > Some(NOTICED_INCREMENT_PERCENT);
        let raise_veil = is_noticed && veil_cd_m2 > NOTICED_VEIL_RATIO * self.veiling_luminance_cd_m2;
        let of_ugr = raise_ugr.then_some(Diagnostic::DimSources { threshold_cd_m2, ugr: all.ugr, has_sources });
        of_ugr.into_iter().chain(raise_veil.then_some(Diagnostic::DimVeil { threshold_cd_m2, veil_cd_m2 })).collect()
    }

    fn invalidates(&self, measure: Invalidates) -> bool {
        self.diagnostics.iter().any(|diagnostic| [measure, Invalidates::Everything].contains(&diagnostic.invalidates()))
    }

    /// Whether no finding voids all of the numbers.
    #[doc(hidden)]
    pub fn is_valid(&self) -> bool {
        !self.invalidates(Invalidates::Everything)
    }

    /// The DGP's word, if it is valid.
    #[doc(hidden)]
    pub fn dgp_verdict(&self) -> Option<&'static str> {
        (!self.invalidates(Invalidates::Dgp)).then(|| self.dgp_category())
    }

    /// The UGR's word, if it is valid.
    #[doc(hidden)]
    pub fn ugr_verdict(&self) -> Option<&'static str> {
        (!self.invalidates(Invalidates::Ugr)).then(|| self.ugr_category())
    }

    /// Whether the veil, and what follows from it, leaves out no lamp that matters.
    #[doc(hidden)]
    pub fn is_veil_valid(&self) -> bool {
        !self.invalidates(Invalidates::Veil)
    }

    /// Threshold increment in per cent, over a region of that mean luminance. `None` if it is black.
    pub fn threshold_increment_percent(&self, region_cd_m2: f64) -> Option<f64> {
        threshold_increment_percent(self.veiling_luminance_cd_m2, region_cd_m2)
    }

    /// CIE 112's glare rating at the gaze, over a pitch of that mean luminance. Its scale runs from 10 to 90, and it is
    /// given as no less than 0. `None` if the pitch is black, or if no source lies between 1.5° and 60°.
    pub fn glare_rating(&self, pitch_cd_m2: f64) -> Option<f64> {
        let lamps_cd_m2 = self.veiling.outdoor_cd_m2;
        let rating = 27.0 + 24.0 * (lamps_cd_m2 / (0.035 * pitch_cd_m2).powf(0.9)).log10();
        rating.is_finite().then_some(rating.max(0.0))
    }
}

/// The hemisphere, with its bright pixels gathered into sources.
struct Scene {
    hemisphere: Hemisphere,
    sources: Vec<GlareSource>,
}

impl Scene {
    fn new(picture: &Picture, to_view: Quat, threshold_cd_m2: f64) -> Self {
        let size = UVec2::from(picture.size);
        let projection = picture.projection;
        let hemisphere = Hemisphere::survey(picture, to_view, threshold_cd_m2);
        let locate = |direction: Vec3| -> Vec2 { projection.locate(to_view.conjugate() * direction) * size.as_vec2() };
        let sources = sources::gather(&hemisphere.bright, projection.wraps().then_some(size.x), locate);
        Self { hemisphere, sources }
    }

    fn illuminance_lx(&self) -> f64 {
        self.hemisphere.background_lx + self.sources.iter().map(|source| source.illuminance_lx).sum::<f64>()
    }

    fn background_cd_m2(&self) -> f64 {
        self.hemisphere.background_lx / PI
    }

    fn glare(&self) -> f64 {
        self.sources.iter().map(GlareSource::glare).sum()
    }

    fn dgp(&self) -> f64 {
        let illuminance_lx = self.illuminance_lx();
        let contrast = self.glare() / illuminance_lx.max(LEAST_LIGHT).powf(1.87);
        (5.87e-5 * illuminance_lx + 0.092 * (1.0 + contrast).log10() + 0.159).min(1.0)
    }

    fn ugr(&self) -> f64 {
        (8.0 * (0.25 * self.glare() / self.background_cd_m2().max(LEAST_LIGHT)).log10()).max(0.0)
    }
}

impl Picture {
    /// Measures the hemisphere around a line of sight.
    pub fn measure(&self, options: &MeasureOptions) -> Measures {
        let to_view = Quat::from_rotation_x(options.pitch_deg.to_radians())
            * Quat::from_rotation_y(-options.yaw_deg.to_radians());
        let threshold_cd_m2 = f64::from(options.threshold_cd_m2);
        let scene = Scene::new(self, to_view, threshold_cd_m2);
        let lamps_cd_m2 = LAMP_OVER_MEAN * scene.illuminance_lx() / scene.hemisphere.projected_sr;
        let mut measures = self.measures_of(scene, to_view, options);
        if lamps_cd_m2 < threshold_cd_m2 {
            let with_dim_lamps = self.measures_of(Scene::new(self, to_view, lamps_cd_m2), to_view, options);
            let left_out = measures.left_out_beside(&with_dim_lamps, lamps_cd_m2 as f32, options.darkest_region_cd_m2);
            measures.diagnostics.extend(left_out);
            measures.with_dim_lamps = Some(with_dim_lamps.into());
        }
        measures
    }

    fn measures_of(&self, scene: Scene, to_view: Quat, options: &MeasureOptions) -> Measures {
        let gaze = to_view.conjugate() * Vec3::from(options.gaze).normalize_or(Vec3::Z);
        let veiling =
            self.veil_of(gaze, scene.hemisphere.bright.par_iter().map(|pixel| (pixel.place, pixel.luminance)));
        let diagnostics = self.diagnostics_in(&scene.hemisphere);
        let voiding = diagnostics.iter().filter(|diagnostic| diagnostic.invalidates() == Invalidates::Everything);
        let mut measures = Measures {
            vertical_illuminance_lx: scene.illuminance_lx(),
            dgp: scene.dgp(),
            ugr: scene.ugr(),
            background_luminance_cd_m2: scene.background_cd_m2(),
            veiling_luminance_cd_m2: veiling.cd_m2(options.age_years),
            veiling,
            sources: scene.sources,
            caveats: voiding.map(Diagnostic::to_string).collect(),
            diagnostics,
            with_dim_lamps: None,
        };
        measures.diagnostics.extend(measures.dgp_diagnostic());
        measures
    }

    /// The picture's own, except for bad pixels that lie behind the observer.
    fn diagnostics_in(&self, hemisphere: &Hemisphere) -> Vec<Diagnostic> {
        let applies = |diagnostic: &&Diagnostic| match diagnostic {
            // A caller may have set the scale since the picture was read.
            Diagnostic::NotCalibrated { .. } | Diagnostic::GuessedScale { .. } => false,
            // The measures take every pixel at its true direction.
            Diagnostic::SqueezedLamps => false,
            _ if diagnostic.is_of_scale() => !self.is_calibrated,
            _ => {
                BadPixel::of(diagnostic) == BadPixel::None || hemisphere.bad_pixels.contains(&BadPixel::of(diagnostic))
            }
        };
        let mut diagnostics: Vec<Diagnostic> = self.diagnostics.iter().filter(applies).cloned().collect();
        diagnostics.extend(self.scale_diagnostic());
        if hemisphere.projected_sr < WHOLE_HEMISPHERE * PI {
            diagnostics.push(Diagnostic::PartOfHemisphere { percent: (100.0 * hemisphere.projected_sr / PI).floor() });
        }
        diagnostics
    }
}
