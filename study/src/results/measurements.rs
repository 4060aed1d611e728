//! What is measured in a picture's pixels, at its full size. Of the observer and the graph, only the dimming of their
//! glass bears on it.

use std::cell::LazyCell;
use std::fmt;

use anyhow::Result;
use entoptic_pictures::{CoarseLight, MeasureOptions, Measures, Severity};
use glam::Vec3;

use crate::pictures::{LoadedPicture, PictureSource};
use crate::target::{TargetDiagnostic, TargetError, TargetMeasurements};
use crate::{Case, Framing, Look, Luminances, Region};

/// All of a case that bears on its measurements, other than the picture. Equal requests have equal answers.
#[derive(Clone, Debug, PartialEq)]
pub struct MeasureRequest {
    look: Look,
    aspect: f32,
    threshold_cd_m2: f32,
    /// Of the observer's glass, which acts as a dimmer does.
    transmission: Vec3,
    /// The moment at which a moving picture is measured.
    pub time_s: f64,
    /// The picture in which the marks lie, if that is another one.
    reference: Option<PictureSource>,
    /// These two have no names, since a name changes no number.
    pub regions: Vec<Region>,
    pub targets: Vec<Region>,
}

#[derive(Clone, Debug)]
pub struct Measurements {
    pub request: MeasureRequest,
    pub(super) measures: Measures,
    pub(super) regions: Vec<RegionMeasurements>,
    pub(super) targets: Vec<Result<TargetMeasurements, TargetError>>,
}

#[derive(Clone, Debug)]
pub(super) struct RegionMeasurements {
    pub luminances: Option<Luminances>,
    pub diagnostics: Vec<RegionDiagnostic>,
}

/// Why a region's numbers may be wrong. It displays as its cause, in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RegionDiagnostic {
    NotShown,
    UntrustedPicture,
    OtherCamera,
    /// It lies at the same shares of a picture of another height.
    Shifted,
    /// The veil of the whole view is not valid.
    Veil,
}

impl RegionDiagnostic {
    /// How much it weighs on the region's luminances.
    pub fn severity(self) -> Severity {
        if matches!(self, Self::Shifted | Self::Veil) { Severity::Warning } else { Severity::NotValid }
    }
}

impl fmt::Display for RegionDiagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotShown => write!(out, "the picture does not show all of it"),
            Self::UntrustedPicture => write!(out, "{}", TargetDiagnostic::UntrustedPicture.labelled()),
            Self::OtherCamera => write!(out, "{}", TargetDiagnostic::OtherCamera.labelled()),
            Self::Shifted => write!(
                out,
                "it lies at the same shares of a picture of another shape, and so covers other directions; mark it again"
            ),
            Self::Veil => {
                write!(out, "its threshold increment and GR are not valid, because the veil of the whole view is not")
            }
        }
    }
}

impl MeasureRequest {
    pub fn of(case: &Case) -> Self {
        let viewpoint = &case.viewpoint;
        Self {
            look: viewpoint.look,
            aspect: viewpoint.aspect,
            threshold_cd_m2: case.threshold_cd_m2,
            transmission: case.observer.eyesight.as_ref().map_or(Vec3::ONE, |eyesight| eyesight.glass.transmission),
            time_s: viewpoint.clock.time_s(),
            reference: case.reference.as_ref().map(PictureSource::directions_only),
            regions: viewpoint.regions.iter().map(Region::unnamed).collect(),
            targets: viewpoint.targets.iter().map(Region::unnamed).collect(),
        }
    }

    /// Asks for a case's measures without its regions and its targets.
    pub fn of_whole_view(case: &Case) -> Self {
        Self { regions: Vec::new(), targets: Vec::new(), ..Self::of(case) }
    }

    pub fn is_same_but_for_time(&self, other: &Self) -> bool {
        *self == Self { time_s: self.time_s, ..other.clone() }
    }

    /// Measures a still. What `earlier` measurements of that same still have already is taken from them.
    pub fn measure(&self, frame: &LoadedPicture, earlier: Option<&Measurements>) -> Result<Measurements> {
        let frame = &frame.behind_glass(self.transmission);
        let earlier = earlier.filter(|earlier| earlier.request.transmission == self.transmission);
        let view_of = |request: &Self| (request.look, request.aspect, request.threshold_cd_m2);
        let measures = match earlier.filter(|earlier| view_of(&earlier.request) == view_of(self)) {
            Some(earlier) => earlier.measures.clone(),
            None => self.measure_view(frame)?,
        };
        let region = |region: &Region| {
            let known = earlier.and_then(|earlier| known(region, &earlier.request.regions, &earlier.regions));
            known.unwrap_or_else(|| measure_region(region, frame))
        };
        let light = LazyCell::new(|| CoarseLight::of(frame.picture()));
        let target = |target: &Region| {
            let known = earlier.and_then(|earlier| known(target, &earlier.request.targets, &earlier.targets));
            known.unwrap_or_else(|| measure_target(target, frame, &light))
        };
        Ok(Measurements {
            request: self.clone(),
            measures,
            regions: self.regions.iter().map(region).collect(),
            targets: self.targets.iter().map(target).collect(),
        })
    }

    fn measure_view(&self, frame: &LoadedPicture) -> Result<Measures> {
        let picture = frame.picture();
        let mut options = MeasureOptions::default();
        let mut projection = picture.projection;
        if let Some(Framing { view, aspect }) = Framing::of(frame, self.look.view, self.aspect) {
            options.yaw_deg = view.yaw_deg;
            options.pitch_deg = view.pitch_deg;
            projection = view.projection(aspect)?;
        }
        options.threshold_cd_m2 = self.threshold_cd_m2;
        options.gaze = projection.direction(frame.gaze(self.look, self.aspect).into()).into();
        let mut measures = picture.measure(&options);
        measures.diagnostics.extend(frame.reference_diagnostic(self.look.view));
        Ok(measures)
    }
}

impl Measurements {
    /// The measures of the whole view. Their veil is of no observer in particular.
    pub fn measures(&self) -> &Measures {
        &self.measures
    }
}

fn known<Answer: Clone>(mark: &Region, asked: &[Region], answers: &[Answer]) -> Option<Answer> {
    asked.iter().position(|earlier| earlier == mark).map(|index| answers[index].clone())
}

fn measure_region(region: &Region, frame: &LoadedPicture) -> RegionMeasurements {
    let luminances = frame.locate(region).luminances(frame.picture());
    let diagnostics = [
        (!frame.picture().is_trusted()).then_some(RegionDiagnostic::UntrustedPicture),
        frame.has_other_camera().then_some(RegionDiagnostic::OtherCamera),
        frame.shifts(region).then_some(RegionDiagnostic::Shifted),
    ];
    match luminances {
        Some(_) => RegionMeasurements { luminances, diagnostics: diagnostics.into_iter().flatten().collect() },
        None => RegionMeasurements { luminances, diagnostics: vec![RegionDiagnostic::NotShown] },
    }
}

fn measure_target(
    target: &Region,
    frame: &LoadedPicture,
    light: &CoarseLight<'_>,
) -> Result<TargetMeasurements, TargetError> {
    let mut measured = TargetMeasurements::of(&frame.locate(target), light)?;
    measured.diagnostics.extend(frame.has_other_camera().then_some(TargetDiagnostic::OtherCamera));
    Ok(measured)
}
