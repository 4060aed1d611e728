//! The study: lighting options × viewpoints × observers, and which of those cases the viewer shows.

mod arrange;
mod case;
mod clock;
mod comparison;
mod observer;
mod option;
mod overlays;
mod plain_names;
mod presentation;
mod renew;
mod report;
mod sorting;
mod view;
mod viewpoint;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub use arrange::Placement;
pub use case::{Axis, Case, CaseId, ResolvedObserver, labels, labels_parted_by};
pub use clock::{Clock, Glance};
pub use comparison::{Against, Comparison, Layout};
use entoptic_pictures::{MeasureOptions, SAMPLES};
pub use observer::Observer;
pub use option::LightingOption;
pub use overlays::{FalseColour, Overlays};
pub use presentation::Presentation;
pub use report::{Firm, ReportSection, ReportSettings};
pub use view::{EYE_DISTANCE_M, HEAD_ROOM_M, Look, View};
pub use viewpoint::Viewpoint;

use crate::Task;
pub use crate::graphs::NamedGraph;
use crate::pictures::{Calibration, PictureSource};

/// It has at least one option, viewpoint and observer, and each option and viewpoint has at least one picture.
#[derive(Clone, Debug, PartialEq)]
pub struct Study {
    /// The report's heading. It may be empty, as the notes may.
    pub title: String,
    pub notes: String,
    pub report: ReportSettings,
    /// The calibration of every picture that has none of its own.
    pub calibration: Option<Calibration>,
    pub viewpoints: Vec<Viewpoint>,
    pub options: Vec<LightingOption>,
    pub observers: Vec<Observer>,
    /// The graph of every observer that has none of its own.
    pub graph: NamedGraph,
    pub task: Task,
    /// The light groups that are not the road's own, and do not count for the standard's threshold increment.
    pub left_out_groups: BTreeSet<String>,
    /// What is brighter than this is a source of glare.
    pub threshold_cd_m2: f32,
    /// The case on the viewer's first side, which is the one that is edited.
    pub shown: CaseId,
    pub comparison: Option<Comparison>,
    /// The adaptation that the viewer keeps while the options are flipped through, so that a dimmer one looks dimmer.
    pub held_adaptation_cd_m2: Option<f32>,
    pub overlays: Overlays,
}

impl Default for Study {
    /// The first sample through the first preset.
    fn default() -> Self {
        Self::of_picture(PictureSource::new(SAMPLES[0]))
    }
}

impl Study {
    pub const THRESHOLD_RANGE_CD_M2: [f32; 2] = [1e-6, 1e12];

    /// One case: a fully adapted observer who looks straight ahead through the first preset.
    pub fn of_picture(picture: PictureSource) -> Self {
        Self {
            title: String::new(),
            notes: String::new(),
            report: ReportSettings::default(),
            calibration: None,
            viewpoints: vec![Viewpoint::default()],
            options: vec![LightingOption::of_picture(picture)],
            observers: vec![Observer::default()],
            graph: NamedGraph::default(),
            task: Task::default(),
            left_out_groups: BTreeSet::new(),
            threshold_cd_m2: MeasureOptions::default().threshold_cd_m2,
            shown: CaseId::default(),
            comparison: None,
            held_adaptation_cd_m2: None,
            overlays: Overlays::default(),
        }
    }

    /// The viewpoint that is shown.
    pub fn viewpoint(&self) -> &Viewpoint {
        &self.viewpoints[self.shown.viewpoint]
    }

    pub fn viewpoint_mut(&mut self) -> &mut Viewpoint {
        &mut self.viewpoints[self.shown.viewpoint]
    }

    /// Whether it has several cases, other than a second side that is only there to compare with.
    pub fn has_several_cases(&self) -> bool {
        let options = self.options.iter().filter(|option| !option.is_temporary).count();
        let observers = self.observers.iter().filter(|observer| !observer.is_temporary).count();
        options.max(observers).max(self.viewpoints.len()) > 1
    }

    /// Every file that is read to evaluate it or to report it.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let pictures = self.pictures().flat_map(PictureSource::paths).map(Path::to_owned);
        let graphs = (0..self.observers.len()).map(|observer| self.graph_of(observer).graph);
        let kernels = graphs.flat_map(|graph| graph.picture_paths()).map(|(_, path)| PathBuf::from(path));
        pictures.chain(kernels).chain(self.report.firm.logo.clone()).collect()
    }
}
