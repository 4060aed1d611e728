//! What a picture says of an edge, whoever looks.
//!
//! Nobody draws a line to the pixel, so the edge is first looked for near it. Each side is then the median of a strip
//! that leaves out the pixels which the edge crosses. The veil is taken as for a target, with the gaze on the edge's middle.

use std::fmt;
use std::ops::Range;

use entoptic_pictures::{CoarseLight, Picture, Sight};
use entoptic_science::road::Roof;
use entoptic_science::veil::Veiling;

use super::profile::{LONGEST_RAMP, Step, is_narrow};
use super::ribbon::{Ribbon, STEPS_PER_PIXEL};
use super::{EdgeDiagnostic, michelson_contrast};
use crate::Region;
use crate::target::{SURROUND_DEG, TargetDiagnostic};

/// The edge is looked for within this share of the view that the line was drawn in, which is a few pixels of a screen.
const REACH_SHARE: f32 = 0.004;
const REACH_PIXELS: Range<f32> = 4.0..32.0;
/// A strip is up to this wide, which still fits on a nosing of 55 mm from 5 m.
const STRIP_DEG: f32 = 0.15;
const STRIP_PIXELS: Range<f32> = 2.0..32.0;
/// A shorter line has no direction to speak of.
const SHORTEST_PIXELS: f32 = 4.0;
/// Less contrast than this is no clear step, and no cause for doubt.
const NOTICED_CONTRAST: f64 = 0.05;
/// Nor is a step with less than this share of the strongest one's contrast, such as the overshoot of a sharpening filter.
const NOTICED_SHARE: f64 = 0.2;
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

/// Of the steps that count, the one that is nearest to the drawn line, and the others.
fn chosen(mut steps: Vec<Step>, drawn_offset: f32) -> Option<(Step, Vec<Step>)> {
    let strongest = steps.iter().map(|step| step.contrast).fold(0.0, f64::max);
    let least_contrast = (NOTICED_SHARE * strongest).max(NOTICED_CONTRAST).min(strongest);
    steps.retain(|step| step.contrast >= least_contrast);
    let distance = |index: &usize| (steps[*index].middle() - drawn_offset).abs();
    let nearest = (0..steps.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    Some((steps.remove(nearest), steps))
}

/// How far from its line an edge is looked for, and how wide a strip beside it is, in the ribbon's steps.
fn reach_and_width(edge: &Region, picture: &Picture) -> (i32, i32) {
    let pixels_per_deg = picture.projection.pixels_per_degree(picture.size.into()).max_element();
    let steps = |angle_deg: f32, pixels: Range<f32>| {
        ((angle_deg * pixels_per_deg).clamp(pixels.start, pixels.end) * STEPS_PER_PIXEL).round() as i32
    };
    let reach_deg = REACH_SHARE * edge.surface_extent(picture).max_element().to_degrees();
    (steps(reach_deg, REACH_PIXELS), steps(STRIP_DEG, STRIP_PIXELS))
}

impl EdgeMeasurements {
    pub fn of(edge: &Region, light: &CoarseLight<'_>, roof: Option<Roof>) -> Result<Self, EdgeError> {
        let picture = light.picture();
        let direction_of = edge.directions_in(picture).ok_or(EdgeError::NotShown)?;
        let ends = edge.shape.corners();
        let direction_at = |share: f32| direction_of(ends[0].lerp(ends[1], share));

        let (reach, width) = reach_and_width(edge, picture);
        let ribbon = Ribbon::along(picture, direction_at, 2 * reach + LONGEST_RAMP + width);
        let course = ribbon.find_edge(reach);
        let profile = ribbon.profile(course);
        let drawn_offset = -course.offset();
        let in_reach = drawn_offset as i32 - reach - 1..=drawn_offset as i32 + reach + 1;
        let (step, others) = chosen(profile.steps(in_reach), drawn_offset).ok_or(EdgeError::OneSide)?;
        let strips = profile.strips(&step, width).ok_or(EdgeError::OneSide)?;

        let sides_cd_m2 = |crossings: Range<usize>| {
            let [before, after] = strips.clone().map(|strip| ribbon.median_cd_m2(course, crossings.clone(), strip));
            before.zip(after)
        };
        let (a_cd_m2, b_cd_m2) = sides_cd_m2(ribbon.whole()).ok_or(EdgeError::OneSide)?;
        let contrast = michelson_contrast(a_cd_m2, b_cd_m2);
        let count = ribbon.whole().len();
        let parts = (0..PARTS).filter_map(|part| sides_cd_m2(part * count / PARTS..(part + 1) * count / PARTS));
        let least_contrast = parts.map(|(a, b)| michelson_contrast(a, b)).fold(1.0, f64::min);
        let is_unclear = step.is_shading || strips.iter().any(is_narrow);
        let another = others.iter().find(|other| (other.contrast - contrast).abs() > NOTICED_CONTRAST);

        let sight = Sight { gaze: picture.direction_at(ribbon.middle_of(course, step.middle())), roof };
        let diagnostics = [
            (!picture.is_trusted()).then_some(EdgeDiagnostic::AsOfTarget(TargetDiagnostic::UntrustedPicture)),
            (ribbon.length_pixels < SHORTEST_PIXELS).then_some(EdgeDiagnostic::FewPixels),
            (contrast < NOTICED_CONTRAST)
                .then_some(EdgeDiagnostic::NoStep { reach_pixels: reach as f32 / STEPS_PER_PIXEL }),
            (is_unclear && contrast >= NOTICED_CONTRAST).then_some(EdgeDiagnostic::NarrowOrSoft),
            another.map(|other| EdgeDiagnostic::Another { contrast: other.contrast as f32 }),
            (least_contrast < contrast / 2.0 - NOTICED_CONTRAST).then_some(EdgeDiagnostic::Uneven),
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
