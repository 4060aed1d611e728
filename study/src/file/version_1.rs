//! Version 1 of a study's file: one picture and perhaps a second side. It opens as one or two cases.

use serde::Deserialize;

use super::Reading;
use super::graph::GraphEntry;
use super::picture::PictureEntry;
use super::version_2::middle;
use super::viewpoint::{GlanceEntry, RegionEntry, ViewpointEntry};
use crate::Task;
use crate::graphs::observers::ExampleObserver;
use crate::graphs::roles::AGE_RANGE_YEARS;
use crate::pictures::Dimmers;
use crate::ranges::checked;
use crate::{Comparison, DrawnIn, Layout, Observer, Overlays, Study, View};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StudyFile<'a> {
    pub version: u32,
    #[serde(default)]
    title: String,
    #[serde(default)]
    notes: String,
    picture: PictureEntry,
    #[serde(default)]
    view: View,
    aspect: Option<f32>,
    gaze: Option<[f32; 2]>,
    adapted_to_cd_m2: Option<f32>,
    #[serde(default)]
    past: Vec<GlanceEntry>,
    #[serde(default)]
    regions: Vec<RegionEntry>,
    #[serde(default)]
    targets: Vec<RegionEntry>,
    #[serde(default)]
    task: Task,
    #[serde(default)]
    overlays: Overlays,
    #[serde(borrow)]
    comparison: Option<ComparisonEntry<'a>>,
    #[serde(borrow)]
    graph: GraphEntry<'a>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ComparisonEntry<'a> {
    #[serde(default)]
    layout: Layout,
    #[serde(default = "middle")]
    wipe: f32,
    #[serde(default)]
    locks_adaptation: bool,
    #[serde(borrow)]
    against: AgainstEntry<'a>,
}

#[derive(Deserialize)]
enum AgainstEntry<'a> {
    /// The age is in years.
    Age(f32),
    Observer(ExampleObserver),
    Graph(#[serde(borrow)] GraphEntry<'a>),
    Picture(Box<PictureEntry>),
    Dimmed(Dimmers),
}

impl StudyFile<'_> {
    pub fn into_study(self, reading: &mut Reading<'_>) -> Result<Study, String> {
        let usual = ViewpointEntry::default();
        let viewpoint = ViewpointEntry {
            view: self.view,
            aspect: self.aspect.unwrap_or(usual.aspect),
            gaze: self.gaze.unwrap_or(usual.gaze),
            adapted_to_cd_m2: self.adapted_to_cd_m2,
            past: self.past,
            regions: self.regions,
            targets: self.targets,
            ..usual
        };
        let mut study = Study {
            title: self.title,
            notes: self.notes,
            viewpoints: vec![viewpoint.try_into()?],
            graph: self.graph.into_graph(reading)?,
            task: self.task,
            overlays: self.overlays,
            ..Study::of_picture(self.picture.into_source(reading.folder)?)
        };
        if let Some(ComparisonEntry { layout, wipe, locks_adaptation, against }) = self.comparison {
            against.add_to(&mut study, reading)?;
            study.comparison = study.against().map(|against| Comparison { against, layout, wipe, locks_adaptation });
        }
        Ok(study)
    }
}

impl AgainstEntry<'_> {
    fn add_to(self, study: &mut Study, reading: &mut Reading<'_>) -> Result<(), String> {
        match self {
            Self::Age(age_years) => {
                let age_years = checked(age_years, AGE_RANGE_YEARS).map_err(|cause| format!("`Age`: {cause}"))?;
                study.compare_with_observer(Observer::aged(age_years));
            }
            Self::Observer(example) => study.compare_with_observer(Observer::example(example)),
            Self::Graph(entry) => study.compare_with_observer(Observer::with_graph(entry.into_graph(reading)?)),
            Self::Dimmed(dimmers) => study.compare_with_dimmed(dimmers),
            Self::Picture(entry) => {
                study.compare_with_picture(entry.into_source(reading.folder)?);
                // A region is drawn on both sides, so it has to stay where this version put it.
                for region in
                    study.viewpoint_mut().regions.iter_mut().filter(|region| region.drawn_in == DrawnIn::Picture)
                {
                    region.drawn_in = DrawnIn::EachPicture;
                }
            }
        }
        Ok(())
    }
}
