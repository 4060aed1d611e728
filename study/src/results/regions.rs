//! A region's luminances, and what the veil of the view comes to over it.

use std::fmt;

use entoptic_pictures::{Diagnostic, Measures, Severity};
use entoptic_science::text::sentence;
use entoptic_science::veil;

use super::road::Road;
use super::section::merged;
use super::{Results, Section, measures};
use crate::target::TargetDiagnostic;
use crate::{Luminances, Mark};

#[derive(Clone, Debug)]
pub struct RegionMeasurements {
    /// `None` if the picture does not show all of the region.
    pub luminances: Option<Luminances>,
    /// For a driver: its mean under the road's own lighting.
    pub(super) road_cd_m2: Option<f64>,
    /// Of its light, if the user has stated those of the lamps.
    pub(super) sp_ratio: Option<f64>,
    pub(super) diagnostics: Vec<RegionDiagnostic>,
}

#[derive(Clone, Debug)]
pub struct RegionResults {
    pub measurements: RegionMeasurements,
    pub threshold_increment_percent: Option<f64>,
    pub standard_increment_percent: Option<f64>,
    pub glare_rating: Option<f64>,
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
    /// The picture shows only a part of what veils.
    PartOfVeil,
    /// The same for the standard's driver.
    PartOfRoadVeil,
    LostOutline,
    EmptyOutline,
}

impl RegionDiagnostic {
    /// How much it weighs on the region's luminances.
    pub fn severity(self) -> Severity {
        let is_of_region = matches!(self, Self::NotShown | Self::UntrustedPicture | Self::OtherCamera);
        if is_of_region { Severity::NotValid } else { Severity::Warning }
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
            Self::PartOfVeil => {
                write!(out, "its threshold increment and GR are lower bounds, as the veil of the whole view is")
            }
            Self::EmptyOutline => write!(out, "an outline that is left out holds no lamp"),
            Self::PartOfRoadVeil => {
                write!(
                    out,
                    "the standard's TI is a lower bound, because the picture ends within 60° of the driver's gaze"
                )
            }
            Self::LostOutline => write!(
                out,
                "the standard's TI is not valid, because the picture does not show all of an outline that is left out"
            ),
        }
    }
}

impl RegionResults {
    pub(super) fn new(measurements: &RegionMeasurements, view: &Measures, road: Option<&Road>) -> Self {
        let mean_cd_m2 = measurements.luminances.map(|luminances| luminances.mean_cd_m2);
        let threshold_increment_percent = mean_cd_m2.and_then(|mean| view.threshold_increment_percent(mean));
        let standard_increment_percent = road
            .zip(measurements.road_cd_m2)
            .and_then(|(road, mean)| veil::threshold_increment_percent(road.veil_cd_m2, mean));

        let mut diagnostics = measurements.diagnostics.clone();
        if threshold_increment_percent.is_some() {
            diagnostics.extend((!view.is_veil_valid()).then_some(RegionDiagnostic::Veil));
            diagnostics
                .extend(view.diagnostics.contains(&Diagnostic::PartOfVeil).then_some(RegionDiagnostic::PartOfVeil));
        }
        if let Some(road) = road.filter(|_| standard_increment_percent.is_some()) {
            diagnostics.extend(&road.diagnostics);
        }
        Self {
            measurements: measurements.clone(),
            threshold_increment_percent,
            standard_increment_percent,
            glare_rating: mean_cd_m2.and_then(|mean| view.glare_rating(mean)),
            diagnostics,
        }
    }

    pub fn is_valid(&self) -> bool {
        self.diagnostics.iter().all(|diagnostic| diagnostic.severity() == Severity::Warning)
    }
}

impl Results {
    /// What the standard's threshold increment of a region rests on, if it has one.
    pub(super) fn road_in_words(&self, region: &RegionResults) -> Option<String> {
        region.standard_increment_percent.and(self.road.as_ref()).map(|road| road.in_words(&self.case))
    }

    fn sentences_of_region(&self, index: usize) -> Vec<String> {
        let Some(region) = self.regions.get(index) else { return Vec::new() };
        region.diagnostics.iter().map(sentence).chain(self.road_in_words(region)).collect()
    }
}

impl Section {
    /// The cases share their viewpoint, of which this is the region `index`.
    pub fn of_region(cases: &[Results], index: usize) -> Self {
        let title = cases[0].case.viewpoint.regions[index].title(Mark::Region, index);
        let regions: Vec<_> = cases.iter().map(|results| results.regions.get(index)).collect();
        let sentences: Vec<_> = cases.iter().map(|results| results.sentences_of_region(index)).collect();
        Self { diagnostics: merged(cases, &sentences), ..Self::new(title, &measures::REGION, &regions) }
    }
}
