//! A case's numbers, and every form in which they are read.
//!
//! ```text
//! Case ── MeasureRequest ── measure ──▶ Measurements ── Results::new ──▶ Results
//!         (what is slow, and the same for every eye)                       │ the table of measures
//!                                                                          ▼
//!                              JSON and CSV, text, the sections of a panel, the overview of all cases, a client's ranking
//! ```
//!
//! Every form goes through [`measures`], so no two can disagree on a name, a rounding or a validity.

pub mod ages;
pub mod approach;
mod column;
pub mod conclusion;
mod contest;
mod edges;
pub mod json;
mod judged;
pub mod limits;
mod measurements;
pub mod measures;
pub mod overview;
pub mod ranking;
pub mod reading;
mod region_meter;
mod regions;
mod remarks;
mod road;
mod section;
pub mod sources;
pub mod spreadsheet;
pub mod suited;
mod targets;
pub mod text;
mod view;

use anyhow::Result;
pub use column::{Column, Subject};
pub use edges::EdgeResults;
use entoptic_pictures::{Diagnostic, Measures};
use entoptic_science::eyesight::Eyesight;
pub use measurements::{MeasureRequest, Measurements};
pub use measures::{Cell, Quantity};
pub use regions::{RegionDiagnostic, RegionResults};
use road::Road;
pub use section::{Conclusion, Row, Section, Sections};
pub use targets::TargetResults;

use crate::Case;
use crate::edge::EdgeError;
use crate::pictures::{LoadedPicture, PictureSource};
use crate::target::TargetError;

/// All the numbers of one case.
#[derive(Clone, Debug)]
pub struct Results {
    pub case: Case,
    pub eyesight: Eyesight,
    pub measures: Measures,
    /// There is one for each region that was measured.
    pub regions: Vec<RegionResults>,
    /// There is one for each target that was measured.
    pub targets: Vec<Result<TargetResults, TargetError>>,
    pub edges: Vec<Result<EdgeResults, EdgeError>>,
    road: Option<Road>,
}

/// Turns cases into results. Cases that follow each other and differ only in their observer are measured once.
#[derive(Default)]
pub struct Analyser {
    last: Option<(PictureSource, Measurements)>,
}

impl Analyser {
    /// Measures a case's picture, at the viewpoint's moment if it moves, and judges that for the case's observer.
    pub fn analyse(&mut self, case: &Case, picture: &LoadedPicture) -> Result<Results> {
        let request = MeasureRequest::of(case);
        let is_known =
            |(source, known): &(PictureSource, Measurements)| *source == case.picture && known.request == request;
        let measurements = match self.last.take().filter(is_known) {
            Some((_, known)) => known,
            None => request.measure(&picture.frame_at(request.time_s)?, None)?,
        };
        let results = Results::new(case, &measurements);
        self.last = Some((case.picture.clone(), measurements));
        results
    }
}

impl Results {
    /// Why its picture does not show what the viewpoint's first one does, so that the two cannot be ranked.
    fn other_view(&self) -> Option<Diagnostic> {
        let is_of_view =
            |known: &&Diagnostic| matches!(known, Diagnostic::OtherCamera(_) | Diagnostic::OtherDirection(_));
        self.measures.diagnostics.iter().find(is_of_view).cloned()
    }

    /// Judges measurements for the case's observer and task. It touches no pixel, and so is quick.
    pub fn new(case: &Case, measurements: &Measurements) -> Result<Self> {
        let eyesight = case.observer.eyesight.clone()?;
        let means_cd_m2 = measurements.regions.iter().filter_map(|region| Some(region.luminances?.mean_cd_m2));
        let darkest_cd_m2 = means_cd_m2.filter(|&mean| mean > 0.0).reduce(f64::min);
        let measures = measurements.measures.clone().for_observer(eyesight.scatter_age_years(), darkest_cd_m2);
        let road = measurements.road.clone();
        let targets = measurements.targets.iter().map(|target| Ok(TargetResults::new(case, target.clone()?, eyesight)));
        let edges = measurements.edges.iter().map(|edge| Ok(EdgeResults::new(case, edge.clone()?, &eyesight)));
        Ok(Self {
            case: case.clone(),
            eyesight,
            regions: measurements.regions.iter().map(|own| RegionResults::new(own, &measures, road.as_ref())).collect(),
            targets: targets.collect(),
            edges: edges.collect(),
            measures,
            road,
        })
    }

    /// The same, as if whatever may be a lamp counted as a source.
    fn with_dim_lamps(&self) -> Self {
        let measures = self.measures.with_dim_lamps.as_deref().unwrap_or(&self.measures).clone();
        let region = |region: &RegionResults| RegionResults::new(&region.measurements, &measures, self.road.as_ref());
        Self { regions: self.regions.iter().map(region).collect(), measures, ..self.clone() }
    }
}
