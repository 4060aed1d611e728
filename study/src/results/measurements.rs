//! What is measured in a picture's pixels, at its full size. Of the observer and the graph, only the dimming of their
//! glass bears on it.

use std::cell::LazyCell;

use anyhow::Result;
use entoptic_pictures::{CoarseLight, MeasureOptions, Measures};
use entoptic_science::road::Roof;
use glam::Vec3;

use super::region_meter::RegionMeter;
use super::regions::RegionMeasurements;
use super::road::{LeftOut, Road};
use crate::edge::{EdgeDiagnostic, EdgeError, EdgeMeasurements};
use crate::pictures::{LoadedPicture, PictureSource, SpRatios};
use crate::target::{TargetDiagnostic, TargetError, TargetMeasurements};
use crate::{Case, Framing, Look, Region};

/// All of a case that bears on its measurements, other than the picture. Equal requests have equal answers.
#[derive(Clone, Debug, PartialEq)]
pub struct MeasureRequest {
    look: Look,
    aspect: f32,
    threshold_cd_m2: f32,
    /// Of the observer's glass, which acts as a dimmer does.
    transmission: Vec3,
    cutoff_deg: Option<f32>,
    /// It is there for a driver who has a region to rate.
    left_out: Option<LeftOut>,
    sp_ratios: Option<SpRatios>,
    /// The moment at which a moving picture is measured.
    pub time_s: f64,
    /// The picture in which the marks lie, if that is another one.
    reference: Option<PictureSource>,
    /// These three have no names, since a name changes no number.
    pub regions: Vec<Region>,
    pub targets: Vec<Region>,
    pub edges: Vec<Region>,
}

#[derive(Clone, Debug)]
pub struct Measurements {
    pub request: MeasureRequest,
    pub(super) measures: Measures,
    pub(super) road: Option<Road>,
    pub(super) regions: Vec<RegionMeasurements>,
    pub(super) targets: Vec<Result<TargetMeasurements, TargetError>>,
    pub(super) edges: Vec<Result<EdgeMeasurements, EdgeError>>,
}

impl MeasureRequest {
    pub fn of(case: &Case) -> Self {
        let viewpoint = &case.viewpoint;
        Self {
            look: viewpoint.look,
            aspect: viewpoint.aspect,
            threshold_cd_m2: case.threshold_cd_m2,
            transmission: case.observer.eyesight.as_ref().map_or(Vec3::ONE, |eyesight| eyesight.glass.transmission),
            cutoff_deg: case.task.cutoff_deg,
            left_out: (case.task.is_driving() && !viewpoint.regions.is_empty()).then(|| LeftOut::of(case)),
            sp_ratios: case.sp_ratios.clone(),
            time_s: viewpoint.clock.time_s(),
            reference: case.reference.as_ref().map(PictureSource::directions_only),
            regions: viewpoint.regions.iter().map(Region::unnamed).collect(),
            targets: viewpoint.targets.iter().map(Region::unnamed).collect(),
            edges: viewpoint.edges.iter().map(Region::unnamed).collect(),
        }
    }

    /// Asks for a case's measures without its marks.
    pub fn of_whole_view(case: &Case) -> Self {
        Self { regions: Vec::new(), targets: Vec::new(), edges: Vec::new(), left_out: None, ..Self::of(case) }
    }

    pub fn is_same_but_for_time(&self, other: &Self) -> bool {
        *self == Self { time_s: self.time_s, ..other.clone() }
    }

    /// Measures a still. What `earlier` measurements of that same still have already is taken from them.
    pub fn measure(&self, bare: &LoadedPicture, earlier: Option<&Measurements>) -> Result<Measurements> {
        let frame = &bare.behind_glass(self.transmission);
        let roof = self.cutoff_deg.map(|cutoff_deg| frame.heading(self.look.view).roof(cutoff_deg));
        let sight_of = |request: &Self| (request.transmission, request.cutoff_deg.map(|own| (own, request.look.view)));
        let earlier = earlier.filter(|earlier| sight_of(&earlier.request) == sight_of(self));
        let view_of = |request: &Self| (request.look, request.aspect, request.threshold_cd_m2);
        let of_same_view = earlier.filter(|earlier| view_of(&earlier.request) == view_of(self));
        let measures = match of_same_view {
            Some(earlier) => earlier.measures.clone(),
            None => self.measure_view(frame, roof)?,
        };

        let of_same_lamps = earlier
            .filter(|earlier| earlier.request.left_out == self.left_out && earlier.request.sp_ratios == self.sp_ratios);
        let regions = self.measure_regions(frame, bare, of_same_lamps)?;
        let road = match (of_same_view.filter(|earlier| earlier.request.left_out == self.left_out), &self.left_out) {
            (Some(earlier), _) => earlier.road.clone(),
            // The standard's driver has no glass.
            (None, Some(left_out)) => Some(left_out.measure(bare, self.look.view, self.threshold_cd_m2)?),
            (None, None) => None,
        };

        let light = LazyCell::new(|| CoarseLight::of(frame.picture()));
        let target = |target: &Region| {
            let known = earlier.and_then(|earlier| known(target, &earlier.request.targets, &earlier.targets));
            known.unwrap_or_else(|| measure_target(target, frame, &light, roof))
        };
        let edge = |edge: &Region| {
            let known = earlier.and_then(|earlier| known(edge, &earlier.request.edges, &earlier.edges));
            known.unwrap_or_else(|| measure_edge(edge, frame, &light, roof))
        };
        Ok(Measurements {
            request: self.clone(),
            measures,
            road,
            regions,
            targets: self.targets.iter().map(target).collect(),
            edges: self.edges.iter().map(edge).collect(),
        })
    }

    /// `bare` is the frame without the glass.
    fn measure_regions(
        &self,
        frame: &LoadedPicture,
        bare: &LoadedPicture,
        earlier: Option<&Measurements>,
    ) -> Result<Vec<RegionMeasurements>> {
        let known =
            |region: &Region| earlier.and_then(|earlier| known(region, &earlier.request.regions, &earlier.regions));
        // Mixing light groups anew is slow, so it waits for a region that needs it.
        if let Some(all) = self.regions.iter().map(known).collect() {
            return Ok(all);
        }
        let meter = RegionMeter::new(frame, bare, self.left_out.as_ref(), self.sp_ratios.as_ref())?;
        Ok(self.regions.iter().map(|region| known(region).unwrap_or_else(|| meter.measure(region))).collect())
    }

    fn measure_view(&self, frame: &LoadedPicture, roof: Option<Roof>) -> Result<Measures> {
        let picture = frame.picture();
        let mut options = MeasureOptions::default();
        let mut projection = picture.projection;
        if let Some(Framing { view, aspect }) = Framing::of(frame, self.look.view, self.aspect) {
            options.yaw_deg = view.yaw_deg;
            options.pitch_deg = view.pitch_deg;
            projection = view.projection(aspect)?;
        }
        options.threshold_cd_m2 = self.threshold_cd_m2;
        options.roof = roof;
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

fn measure_target(
    target: &Region,
    frame: &LoadedPicture,
    light: &CoarseLight<'_>,
    roof: Option<Roof>,
) -> Result<TargetMeasurements, TargetError> {
    let mut measured = TargetMeasurements::of(&frame.locate(target), light, roof)?;
    measured.diagnostics.extend(frame.has_other_camera().then_some(TargetDiagnostic::OtherCamera));
    Ok(measured)
}

fn measure_edge(
    edge: &Region,
    frame: &LoadedPicture,
    light: &CoarseLight<'_>,
    roof: Option<Roof>,
) -> Result<EdgeMeasurements, EdgeError> {
    let mut measured = EdgeMeasurements::of(&frame.locate(edge), light, roof)?;
    let of_camera = EdgeDiagnostic::AsOfTarget(TargetDiagnostic::OtherCamera);
    measured.diagnostics.extend(frame.has_other_camera().then_some(of_camera));
    Ok(measured)
}
