//! What a picture says of a target, whoever looks.
//!
//! Adrian's observers saw their targets on an even field. So the veil here is what the scene adds to that of such a
//! field, with the gaze on the target: every pixel counts by how much brighter than the background it is. The sources of
//! the measures were turned down for this. They start at a fixed luminance, so a dimmed street would lose its veil at once.

use std::fmt;

use entoptic_pictures::{CoarseLight, Picture, Sight};
use entoptic_science::adrian::LARGEST_ARCMIN;
use entoptic_science::road::Roof;
use entoptic_science::veil::Veiling;
use glam::{DVec3, UVec2, Vec3};
use rayon::prelude::*;

use super::TargetDiagnostic;
use crate::Region;
use crate::region::{Part, Patch, Zone};

/// A lamp or a pool of light that touches a little of the outline. It veils the target, but would pass for the background
/// of all of it.
const HIGHLIGHT: Outlier = Outlier { times: 3.0, percentile: 75 };
/// A lamp that a loose outline takes in. A white shirt is none.
const LAMP: Outlier = Outlier { times: 30.0, percentile: 90 };
/// Lamps rule a target if they raise its mean by this factor.
const RULING_RATIO: f64 = 1.25;
/// A background is uneven if its brightest tenth starts at this many times the luminance at which its darkest ends.
const UNEVEN_RATIO: f64 = 4.0;
/// A target is uneven if a tenth of it differs from the background by this many times what its mean does.
const HIDDEN_RATIO: f64 = 3.0;
/// Less than this contrast is texture or noise.
const LEAST_HIDDEN_CONTRAST: f64 = 0.2;
/// That of a square of three pixels, less a little for rounding. Below it, a renderer's blur takes over a fifth of the contrast.
const LEAST_THICKNESS_PIXELS: f32 = 1.45;
/// Road lighting counts the lamps up to this angle from the line of sight.
pub(crate) const SURROUND_DEG: f32 = 20.0;

#[derive(Clone, Debug, PartialEq)]
pub struct TargetMeasurements {
    pub luminance_cd_m2: f64,
    pub background_cd_m2: f64,
    /// The side of a square of the same solid angle.
    pub size_arcmin: f64,
    pub(super) veiling: Veiling,
    pub(crate) diagnostics: Vec<TargetDiagnostic>,
}

/// Why a target has no numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TargetError {
    NotShown,
    NoArea,
    NoBackground,
}

impl fmt::Display for TargetError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::NotShown => "the picture does not show all of the target",
            Self::NoArea => "the target covers nothing of the picture",
            Self::NoBackground => "the target leaves no background around it",
        })
    }
}

impl TargetMeasurements {
    pub fn of(target: &Region, light: &CoarseLight<'_>, roof: Option<Roof>) -> Result<Self, TargetError> {
        let picture = light.picture();
        let [inside, band] = target.patches(picture, [Zone::Inside, Zone::Band]).ok_or(TargetError::NotShown)?;
        let mean_cd_m2 = inside.luminances().ok_or(TargetError::NoArea)?.mean_cd_m2;
        let is_uneven = is_uneven(&band);
        let background_cd_m2 = HIGHLIGHT.left_out_of(band).luminances().ok_or(TargetError::NoBackground)?.mean_cd_m2;
        let luminance_cd_m2 = inside.unmixed_cd_m2(background_cd_m2);
        let size_arcmin = inside.solid_angle_sr().sqrt().to_degrees() * 60.0;

        let sight = Sight { gaze: centroid(&inside, picture), roof };
        // In a pixel that it shares with its background, the target's own excess is diluted by its share.
        let own_excess = |part: &Part| {
            let share = f64::from(part.share);
            share * (part.luminance_cd_m2 - background_cd_m2 + (1.0 - share) * (luminance_cd_m2 - background_cd_m2))
        };
        let own_light = inside.parts().par_iter().map(|part| (part.pixel, -own_excess(part)));
        let veiling = light.veil_over_surround(sight, background_cd_m2) + picture.veil_of(sight, own_light);

        let pixels: f32 = inside.parts().iter().map(|part| part.share).sum();
        let hides_parts = hides_parts(&inside, luminance_cd_m2, background_cd_m2);
        let rest_cd_m2 = LAMP.left_out_of(inside).luminances().map_or(0.0, |rest| rest.mean_cd_m2);
        let diagnostics = [
            (!picture.is_trusted()).then_some(TargetDiagnostic::UntrustedPicture),
            picture.has_guessed_angles().then_some(TargetDiagnostic::GuessedAngles),
            (size_arcmin > LARGEST_ARCMIN).then_some(TargetDiagnostic::TooLarge),
            (target.thickness_pixels(picture, pixels) < LEAST_THICKNESS_PIXELS).then_some(TargetDiagnostic::FewPixels),
            (mean_cd_m2 > RULING_RATIO * rest_cd_m2).then_some(TargetDiagnostic::HoldsLamp),
            hides_parts.then_some(TargetDiagnostic::UnevenTarget),
            is_uneven.then_some(TargetDiagnostic::UnevenBackground),
            (!picture.shows_around(sight, SURROUND_DEG)).then_some(TargetDiagnostic::CutSurround),
        ];
        Ok(Self {
            luminance_cd_m2,
            background_cd_m2,
            size_arcmin,
            veiling,
            diagnostics: diagnostics.into_iter().flatten().collect(),
        })
    }
}

/// What is more than so many times as bright as a percentile of its patch.
struct Outlier {
    times: f64,
    percentile: u8,
}

impl Outlier {
    fn left_out_of(&self, patch: Patch) -> Patch {
        let rest_cd_m2 = patch.percentile_cd_m2(self.percentile).unwrap_or(0.0);
        patch.up_to(self.times * rest_cd_m2)
    }
}

fn is_uneven(background: &Patch) -> bool {
    let ends = background.percentile_cd_m2(10).zip(background.percentile_cd_m2(90));
    ends.is_some_and(|(dark_cd_m2, bright_cd_m2)| bright_cd_m2 > UNEVEN_RATIO * dark_cd_m2)
}

/// As in a loose outline, or where light and dark parts cancel.
fn hides_parts(target: &Patch, mean_cd_m2: f64, background_cd_m2: f64) -> bool {
    let noticed_cd_m2 =
        (HIDDEN_RATIO * (mean_cd_m2 - background_cd_m2).abs()).max(LEAST_HIDDEN_CONTRAST * background_cd_m2);
    let mut ends = [10, 90].into_iter().filter_map(|percent| target.percentile_cd_m2(percent));
    ends.any(|end_cd_m2| (end_cd_m2 - background_cd_m2).abs() > noticed_cd_m2)
}

fn centroid(patch: &Patch, picture: &Picture) -> Vec3 {
    let size = UVec2::from(picture.size).as_vec2();
    let direction_of = |pixel: UVec2| picture.projection.direction((pixel.as_vec2() + 0.5) / size).as_dvec3();
    let moment: DVec3 = patch.parts().iter().map(|part| direction_of(part.pixel) * part.solid_angle_sr).sum();
    moment.normalize_or(DVec3::Z).as_vec3()
}
