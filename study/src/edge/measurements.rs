//! What a picture says of an edge, whoever looks.
//!
//! Nobody draws a line to the pixel, so the edge is first looked for near it. Each side is then the median of a strip
//! that leaves out the pixels which the edge crosses. The veil is taken as for a target, with the gaze on the edge's middle.

use std::fmt;
use std::ops::Range;

use entoptic_pictures::{CoarseLight, Sight};
use entoptic_science::road::Roof;
use entoptic_science::veil::Veiling;
use glam::UVec2;

use super::ribbon::{Course, Ribbon, STEPS_PER_PIXEL};
use super::{EdgeDiagnostic, michelson_contrast};
use crate::Region;
use crate::target::{SURROUND_DEG, TargetDiagnostic};

/// The edge is looked for within this share of the view that the line was drawn in, which is a few pixels of a screen.
const REACH_SHARE: f32 = 0.004;
const REACH_PIXELS: Range<f32> = 4.0..32.0;
/// A strip begins this far from the edge.
const GAP_PIXELS: f32 = 1.0;
/// It ends at this angle, which still fits on a nosing of 55 mm from 5 m, but no nearer than so many pixels.
const STRIP_DEG: f32 = 0.2;
const STRIP_PIXELS: Range<f32> = 3.0..32.0;
/// A shorter line has no direction to speak of.
const SHORTEST_PIXELS: f32 = 4.0;
/// Less contrast than this is no cause for doubt.
const NOTICED_CONTRAST: f64 = 0.05;
/// The strips miss something if the luminance near the edge spans this many times their contrast.
const MISSED_RATIO: f64 = 1.25;
/// A line is uneven if one of so many parts has less than half of its contrast.
const PARTS: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub struct EdgeMeasurements {
    pub darker_cd_m2: f64,
    pub lighter_cd_m2: f64,
    pub(super) veiling: Veiling,
    pub(crate) diagnostics: Vec<EdgeDiagnostic>,
}

/// Why an edge has no numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EdgeError {
    NotShown,
    OneSide,
}

impl fmt::Display for EdgeError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::NotShown => "the picture does not show all of the edge",
            Self::OneSide => "the picture does not show both sides of the edge",
        })
    }
}

/// An edge that has been found, and the offsets between which the strips beside it lie.
struct Strips {
    ribbon: Ribbon,
    course: Course,
    inner: i32,
    outer: i32,
}

impl Strips {
    fn sides_cd_m2(&self, crossings: Range<usize>) -> Option<[f64; 2]> {
        let Self { ribbon, course, inner, outer } = self;
        let before_cd_m2 = ribbon.median_cd_m2(*course, crossings.clone(), -outer..=-inner)?;
        Some([before_cd_m2, ribbon.median_cd_m2(*course, crossings, *inner..=*outer)?])
    }

    /// The contrast between the darkest and the lightest offset, out to the strips' ends.
    fn greatest_contrast(&self) -> f64 {
        let at = |offset: i32| self.ribbon.median_cd_m2(self.course, self.ribbon.whole(), offset..=offset);
        let profile: Vec<f64> = (-self.outer..=self.outer).filter_map(at).collect();
        michelson_contrast(
            profile.iter().copied().fold(f64::MAX, f64::min),
            profile.iter().copied().fold(0.0, f64::max),
        )
    }

    fn least_contrast_of_parts(&self) -> f64 {
        let count = self.ribbon.whole().len();
        let parts = (0..PARTS).filter_map(|part| self.sides_cd_m2(part * count / PARTS..(part + 1) * count / PARTS));
        parts.map(|[a, b]| michelson_contrast(a, b)).fold(1.0, f64::min)
    }
}

impl EdgeMeasurements {
    pub fn of(edge: &Region, light: &CoarseLight<'_>, roof: Option<Roof>) -> Result<Self, EdgeError> {
        let picture = light.picture();
        let direction_of = edge.directions_in(picture).ok_or(EdgeError::NotShown)?;
        let ends = edge.shape.corners();
        let direction_at = |share: f32| direction_of(ends[0].lerp(ends[1], share));

        let pixels_per_rad = (UVec2::from(picture.size).as_vec2() / picture.projection.extent()).max_element();
        let steps = |angle_rad: f32, pixels: Range<f32>| {
            ((angle_rad * pixels_per_rad).clamp(pixels.start, pixels.end) * STEPS_PER_PIXEL).round() as i32
        };
        let reach = steps(REACH_SHARE * edge.surface_extent(picture).max_element(), REACH_PIXELS);
        let outer = steps(STRIP_DEG.to_radians(), STRIP_PIXELS);
        let ribbon = Ribbon::along(picture, direction_at, 2 * reach + outer);
        let strips =
            Strips { course: ribbon.find_edge(reach), ribbon, inner: (GAP_PIXELS * STEPS_PER_PIXEL) as i32, outer };

        let [a_cd_m2, b_cd_m2] = strips.sides_cd_m2(strips.ribbon.whole()).ok_or(EdgeError::OneSide)?;
        let contrast = michelson_contrast(a_cd_m2, b_cd_m2);
        let sight = Sight { gaze: picture.direction_at(strips.ribbon.middle_of(strips.course)), roof };
        let diagnostics = [
            (!picture.is_trusted()).then_some(EdgeDiagnostic::AsOfTarget(TargetDiagnostic::UntrustedPicture)),
            (strips.ribbon.length_pixels < SHORTEST_PIXELS).then_some(EdgeDiagnostic::FewPixels),
            (strips.greatest_contrast() > MISSED_RATIO * contrast + NOTICED_CONTRAST)
                .then_some(EdgeDiagnostic::NarrowOrSoft),
            (strips.least_contrast_of_parts() < contrast / 2.0 - NOTICED_CONTRAST).then_some(EdgeDiagnostic::Uneven),
            (!picture.shows_around(sight, SURROUND_DEG)).then_some(EdgeDiagnostic::CutSurround),
        ];
        Ok(Self {
            darker_cd_m2: a_cd_m2.min(b_cd_m2),
            lighter_cd_m2: a_cd_m2.max(b_cd_m2),
            veiling: light.veil_over_surround(sight, a_cd_m2.midpoint(b_cd_m2)),
            diagnostics: diagnostics.into_iter().flatten().collect(),
        })
    }
}
