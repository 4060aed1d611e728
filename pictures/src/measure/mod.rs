//! Measures a picture: finds its sources of glare, and rates them by the formulas in `entoptic-science`.

mod blocks;
mod coarse_light;
mod grouping;
mod hemisphere;
mod measures;
mod sources;
mod veil;

use std::f64::consts::PI;

pub use coarse_light::CoarseLight;
use entoptic_science::discomfort::FieldOfView;
use entoptic_science::road::{DRIVER_YEARS, Roof};
use entoptic_science::veil::FURTHEST_DEG;
use glam::{Quat, UVec2, Vec3};
use hemisphere::Hemisphere;
pub use measures::Measures;
use rayon::prelude::*;
pub use sources::GlareSource;
pub use veil::Sight;

use crate::bad_pixels::BadPixel;
use crate::{Diagnostic, Picture};

/// The share of the projected hemisphere that counts as all of it. A fisheye's rim loses a little to its pixels.
const WHOLE_HEMISPHERE: f64 = 0.995;
/// A picture of 120° has all of the veil, though the gaze lies a little off its middle.
const VEIL_SLACK_DEG: f32 = 2.0;
/// Whatever is this many times brighter than the mean may be a lamp. It is evalglare's rule where no threshold is given.
pub(crate) const LAMP_OVER_MEAN: f64 = 5.0;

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
    /// What it hides gives no veil.
    #[doc(hidden)]
    pub roof: Option<Roof>,
    /// Nothing dimmer is suspected of being a lamp that the threshold leaves out.
    #[doc(hidden)]
    pub dimmest_lamp_cd_m2: f32,
}

impl Default for MeasureOptions {
    fn default() -> Self {
        Self {
            yaw_deg: 0.0,
            pitch_deg: 0.0,
            gaze: [0.0, 0.0, 1.0],
            age_years: 25.0,
            threshold_cd_m2: 2000.0,
            roof: None,
            dimmest_lamp_cd_m2: 0.0,
        }
    }
}

impl Picture {
    /// Measures the hemisphere around a line of sight.
    pub fn measure(&self, options: &MeasureOptions) -> Measures {
        let threshold_cd_m2 = f64::from(options.threshold_cd_m2);
        let (mut measures, lamps_cd_m2) = self.measure_above(threshold_cd_m2, options);
        let lamps_cd_m2 = lamps_cd_m2.max(options.dimmest_lamp_cd_m2.into());
        if lamps_cd_m2 < threshold_cd_m2 {
            measures.with_dim_lamps = Some(self.measure_above(lamps_cd_m2, options).0.into());
        }
        measures.for_observer(options.age_years, None)
    }

    /// Also gives the luminance above which anything in this view may be a lamp.
    fn measure_above(&self, threshold_cd_m2: f64, options: &MeasureOptions) -> (Measures, f64) {
        let to_view = Quat::from_rotation_x(options.pitch_deg.to_radians())
            * Quat::from_rotation_y(-options.yaw_deg.to_radians());
        let hemisphere = Hemisphere::survey(self, to_view, threshold_cd_m2);
        let size = UVec2::from(self.size);
        let locate = |direction: Vec3| self.projection.locate(to_view.conjugate() * direction) * size.as_vec2();
        let gaze = to_view.conjugate() * Vec3::from(options.gaze).normalize_or(Vec3::Z);
        let sight = Sight { gaze, roof: options.roof };
        let bright = &hemisphere.bright;
        let veils: Vec<_> =
            bright.par_iter().map(|pixel| self.veil_of_pixel(sight, pixel.place) * pixel.luminance).collect();
        let wrap_width = self.projection.wraps().then_some(size.x);

        let mut sources = sources::gather(bright, &veils, grouping::leaders(bright, wrap_width), locate);
        sources.sort_by(|a, b| b.rated().glare().total_cmp(&a.rated().glare()));
        let field = FieldOfView {
            sources: sources.iter().map(GlareSource::rated).collect(),
            background_lx: hemisphere.background_lx,
            mean_cd_m2: hemisphere.mean_cd_m2(),
        };
        let veiling = veils.iter().copied().sum();
        let diagnostics = self.diagnostics_in(&hemisphere, sight);
        let mut measures = Measures::new(&field, sources, threshold_cd_m2, veiling, diagnostics);
        measures.diagnostics.extend(measures.small_lamp_diagnostic(self));
        if measures.is_night() || sight.roof.is_some() {
            let mut lamps = sources::gather(bright, &veils, grouping::leaders_of_lamps(bright, wrap_width), locate);
            // One age ranks them for every observer, so that a lamp keeps its number.
            lamps.sort_by(|a, b| b.veiling.cd_m2(DRIVER_YEARS).total_cmp(&a.veiling.cd_m2(DRIVER_YEARS)));
            measures.lamps = Some(lamps);
        }
        (measures, LAMP_OVER_MEAN * field.illuminance_lx() / hemisphere.projected_sr)
    }

    /// The picture's diagnostics, except for bad pixels that lie behind the observer.
    fn diagnostics_in(&self, hemisphere: &Hemisphere, sight: Sight) -> Vec<Diagnostic> {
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
            let percent = (100.0 * hemisphere.projected_sr / PI).floor();
            let has_whole_veil = self.shows_around(sight, FURTHEST_DEG as f32 - VEIL_SLACK_DEG);
            // A driver's picture is seldom wider than a windscreen, and the lamps that count most lie ahead.
            let spares_veil = has_whole_veil || sight.roof.is_some();
            diagnostics.push(Diagnostic::PartOfHemisphere { percent, spares_veil });
            diagnostics.extend((spares_veil && !has_whole_veil).then_some(Diagnostic::PartOfVeil));
        }
        diagnostics
    }
}
