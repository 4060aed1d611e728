//! The fields of a study's file as this release writes it, and how they map to a [`Study`].

use std::collections::BTreeSet;
use std::path::Path;

use entoptic_nodes::ParameterValue;
use entoptic_science::text;
use serde::{Deserialize, Serialize};

use super::calibration::CalibrationEntry;
use super::entries::Entries;
use super::graph::GraphEntry;
use super::picture::PictureEntry;
use super::report::ReportEntry;
use super::viewpoint::ViewpointEntry;
use super::{Reading, VERSION, ranges};
use crate::Task;
use crate::pictures::{Dimmers, SpRatios};
use crate::{Against, Axis, Comparison, Layout, LightingOption, Observer, Overlays, Study, Viewpoint};

/// How many levels a graph's text is indented by: in the study itself, and in one of its observers.
const GRAPH_DEPTH: usize = 2;
const OBSERVERS_GRAPH_DEPTH: usize = 4;

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct StudyFile<'a> {
    pub version: u32,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    title: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    notes: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    report: Option<ReportEntry>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    calibration: Option<CalibrationEntry>,
    #[serde(default)]
    viewpoints: Vec<ViewpointEntry>,
    options: Vec<OptionEntry>,
    #[serde(borrow, default)]
    observers: Vec<ObserverEntry<'a>>,
    #[serde(default, skip_serializing_if = "Task::is_usual")]
    task: Task,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    left_out_groups: BTreeSet<String>,
    #[serde(default)]
    threshold_cd_m2: Option<f32>,
    #[serde(default)]
    shown: ShownEntry,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    comparison: Option<ComparisonEntry>,
    #[serde(default)]
    overlays: Overlays,
    #[serde(borrow, default)]
    graph: Option<GraphEntry<'a>>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct OptionEntry {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    name: String,
    /// Each picture stands under the name of its viewpoint.
    pictures: Entries<PictureEntry>,
    #[serde(default, skip_serializing_if = "Dimmers::are_untouched")]
    dimmers: Dimmers,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    sp_ratios: Option<SpRatios>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_temporary: bool,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct ObserverEntry<'a> {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    name: String,
    #[serde(default)]
    set: Entries<ValueEntry>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_temporary: bool,
    #[serde(borrow, default, skip_serializing_if = "Option::is_none")]
    graph: Option<GraphEntry<'a>>,
}

#[derive(Deserialize, Serialize)]
#[serde(untagged, expecting = "expected a number, true, false, or text between quotes")]
enum ValueEntry {
    Switch(bool),
    Number(f32),
    Text(String),
}

/// An option, a viewpoint or an observer, by its name or counted from 1.
#[derive(Deserialize, Serialize)]
#[serde(untagged, expecting = "expected a name between quotes, or a number from 1")]
enum Choice {
    Number(usize),
    Name(String),
}

#[derive(Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields, default)]
struct ShownEntry {
    option: Option<Choice>,
    viewpoint: Option<Choice>,
    observer: Option<Choice>,
    #[serde(skip_serializing_if = "Option::is_none")]
    held_adaptation_cd_m2: Option<f32>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct ComparisonEntry {
    against: AgainstEntry,
    #[serde(default)]
    layout: Layout,
    #[serde(default = "middle")]
    wipe: f32,
    #[serde(default)]
    locks_adaptation: bool,
}

#[derive(Deserialize, Serialize)]
enum AgainstEntry {
    Option(Choice),
    Observer(Choice),
}

pub fn middle() -> f32 {
    Comparison::MIDDLE
}

impl StudyFile<'_> {
    pub fn new(study: &Study, folder: Option<&Path>) -> Result<Self, String> {
        let shown = |axis: Axis| Some(Choice::new(study, axis, study.shown.along(axis)));
        let options = study.options.iter().map(|option| OptionEntry::new(option, &study.viewpoints, folder));
        // A group may have been removed since it was left out.
        let left_out = study.group_names().into_iter().filter(|name| study.left_out_groups.contains(*name));
        Ok(Self {
            version: VERSION,
            title: study.title.clone(),
            notes: study.notes.clone(),
            report: ReportEntry::new(&study.report, folder)?,
            calibration: study.calibration.as_ref().map(|shared| CalibrationEntry::new(shared, folder)).transpose()?,
            viewpoints: study.viewpoints.iter().map(ViewpointEntry::from).collect(),
            options: options.collect::<Result<_, _>>()?,
            observers: study
                .observers
                .iter()
                .map(|observer| ObserverEntry::new(observer, folder))
                .collect::<Result<_, _>>()?,
            task: study.task,
            left_out_groups: left_out.map(str::to_owned).collect(),
            threshold_cd_m2: Some(study.threshold_cd_m2),
            shown: ShownEntry {
                option: shown(Axis::Option),
                viewpoint: shown(Axis::Viewpoint),
                observer: shown(Axis::Observer),
                held_adaptation_cd_m2: study.held_adaptation_cd_m2,
            },
            comparison: study.comparison.map(|comparison| ComparisonEntry::new(comparison, study)),
            overlays: study.overlays,
            graph: Some(GraphEntry::new(&study.graph, folder, GRAPH_DEPTH)?),
        })
    }

    pub fn into_study(mut self, reading: &mut Reading<'_>) -> Result<Study, String> {
        if self.viewpoints.is_empty() {
            self.viewpoints = self.viewpoints_of_pictures();
        }
        ranges::counts([self.options.len(), self.viewpoints.len(), self.observers.len()])?;
        let usual = Study::default();
        let viewpoints: Vec<Viewpoint> =
            self.viewpoints.into_iter().map(Viewpoint::try_from).collect::<Result<_, _>>()?;
        let options = self.options.into_iter().map(|entry| entry.into_option(&viewpoints, reading.folder));
        let options = options.collect::<Result<_, _>>()?;
        let observers: Vec<Observer> =
            self.observers.into_iter().map(|entry| entry.into_observer(reading)).collect::<Result<_, _>>()?;
        let mut study = Study {
            title: self.title,
            notes: self.notes,
            report: self.report.map_or(Ok(usual.report), |entry| entry.into_settings(reading.folder))?,
            calibration: self.calibration.map(|entry| entry.into_calibration(reading.folder)).transpose()?,
            viewpoints,
            options,
            observers: if observers.is_empty() { usual.observers } else { observers },
            graph: self.graph.map_or(Ok(reading.usual_graph.clone()), |entry| entry.into_graph(reading))?,
            task: self.task,
            left_out_groups: self.left_out_groups,
            threshold_cd_m2: self.threshold_cd_m2.unwrap_or(usual.threshold_cd_m2),
            held_adaptation_cd_m2: self.shown.held_adaptation_cd_m2,
            overlays: self.overlays,
            ..usual
        };
        ranges::structure(&study)?;
        study.check_left_out_groups().map_err(|cause| format!("in `left_out_groups`, {cause}"))?;
        self.shown.apply(&mut study).map_err(|cause| format!("in `shown`, {cause}"))?;
        let comparison = self.comparison.map(|entry| entry.into_comparison(&study)).transpose();
        study.comparison = comparison.map_err(|cause| format!("in the `comparison`, {cause}"))?;
        Ok(study)
    }

    /// A study that lists no viewpoints has those under which its pictures stand.
    fn viewpoints_of_pictures(&self) -> Vec<ViewpointEntry> {
        let mut viewpoints: Vec<ViewpointEntry> = Vec::new();
        for (name, _) in self.options.iter().flat_map(|option| &option.pictures.0) {
            if viewpoints.len() <= Axis::Viewpoint.max_count() && viewpoints.iter().all(|known| known.name != *name) {
                viewpoints.push(ViewpointEntry { name: name.clone(), ..ViewpointEntry::default() });
            }
        }
        viewpoints
    }
}

impl OptionEntry {
    fn new(option: &LightingOption, viewpoints: &[Viewpoint], folder: Option<&Path>) -> Result<Self, String> {
        let mut pictures = Vec::new();
        for (viewpoint, picture) in viewpoints.iter().zip(&option.pictures) {
            if let Some(picture) = picture {
                pictures.push((viewpoint.name.clone(), PictureEntry::new(picture, folder)?));
            }
        }
        let LightingOption { name, dimmers, sp_ratios, is_temporary, .. } = option.clone();
        Ok(Self { name, pictures: Entries(pictures), dimmers, sp_ratios, is_temporary })
    }

    fn into_option(self, viewpoints: &[Viewpoint], folder: &Path) -> Result<LightingOption, String> {
        let names = || viewpoints.iter().map(|viewpoint| viewpoint.name.as_str());
        let mut pictures = vec![None; viewpoints.len()];
        for (name, entry) in self.pictures.0 {
            let place = names().position(|known| known == name).ok_or_else(|| {
                format!(
                    "a picture stands under `{name}`, and there is no such viewpoint; {}",
                    text::suggest(&name, names())
                )
            })?;
            let picture = entry.into_source(folder)?;
            if !picture.dimmers.are_untouched() {
                return Err(format!("{} has `dimmers`, which belong to its option, beside `pictures`", picture.name()));
            }
            pictures[place] = Some(picture);
        }
        let Self { name, dimmers, sp_ratios, is_temporary, .. } = self;
        Ok(LightingOption { name, pictures, dimmers, sp_ratios, is_temporary })
    }
}

impl ObserverEntry<'_> {
    fn new(observer: &Observer, folder: Option<&Path>) -> Result<Self, String> {
        let entry = |value: &ParameterValue| match value {
            ParameterValue::Switch(is_on) => ValueEntry::Switch(*is_on),
            ParameterValue::Number(number) => ValueEntry::Number(*number),
            other => ValueEntry::Text(other.to_string()),
        };
        Ok(Self {
            name: observer.name.clone(),
            set: Entries(observer.settings.iter().map(|(key, value)| (key.clone(), entry(value))).collect()),
            is_temporary: observer.is_temporary,
            graph: observer
                .graph
                .as_ref()
                .map(|own| GraphEntry::new(own, folder, OBSERVERS_GRAPH_DEPTH))
                .transpose()?,
        })
    }

    fn into_observer(self, reading: &mut Reading<'_>) -> Result<Observer, String> {
        let value = |entry: ValueEntry| match entry {
            ValueEntry::Switch(is_on) => ParameterValue::Switch(is_on),
            ValueEntry::Number(number) => ParameterValue::Number(number),
            ValueEntry::Text(text) => ParameterValue::Text(text),
        };
        Ok(Observer {
            name: self.name,
            settings: self.set.0.into_iter().map(|(key, entry)| (key, value(entry))).collect(),
            graph: self.graph.map(|entry| entry.into_graph(reading)).transpose()?,
            is_temporary: self.is_temporary,
        })
    }
}

fn stored_name(study: &Study, axis: Axis, index: usize) -> &str {
    match axis {
        Axis::Option => &study.options[index].name,
        Axis::Viewpoint => &study.viewpoints[index].name,
        Axis::Observer => &study.observers[index].name,
    }
}

impl Choice {
    fn new(study: &Study, axis: Axis, index: usize) -> Self {
        match stored_name(study, axis, index) {
            "" => Self::Number(index + 1),
            name => Self::Name(name.to_owned()),
        }
    }

    fn index(&self, study: &Study, axis: Axis) -> Result<usize, String> {
        let count = study.count(axis);
        match self {
            // The name that is shown may have a number added, if a generated one is the same.
            Self::Name(name) => {
                let stored = (0..count).find(|&index| !name.is_empty() && stored_name(study, axis, index) == name);
                stored.map_or_else(|| study.find(axis, name), Ok)
            }
            Self::Number(number) if (1..=count).contains(number) => Ok(number - 1),
            Self::Number(number) => Err(format!("there is no {} {number}; they run from 1 to {count}", axis.name())),
        }
    }
}

impl ShownEntry {
    /// What is not chosen is the first that makes a case.
    fn apply(&self, study: &mut Study) -> Result<(), String> {
        let mut ids = study.case_ids();
        for (axis, choice) in Axis::ALL.into_iter().zip([&self.option, &self.viewpoint, &self.observer]) {
            if let Some(choice) = choice {
                let index = choice.index(study, axis)?;
                ids.retain(|id| id.along(axis) == index);
            }
        }
        study.shown = *ids.first().ok_or("that option has no picture for that viewpoint")?;
        Ok(())
    }
}

impl ComparisonEntry {
    fn new(Comparison { against, layout, wipe, locks_adaptation }: Comparison, study: &Study) -> Self {
        let against = match against {
            Against::Option(index) => AgainstEntry::Option(Choice::new(study, Axis::Option, index)),
            Against::Observer(index) => AgainstEntry::Observer(Choice::new(study, Axis::Observer, index)),
        };
        Self { against, layout, wipe, locks_adaptation }
    }

    fn into_comparison(self, study: &Study) -> Result<Comparison, String> {
        let against = match &self.against {
            AgainstEntry::Option(choice) => Against::Option(choice.index(study, Axis::Option)?),
            AgainstEntry::Observer(choice) => Against::Observer(choice.index(study, Axis::Observer)?),
        };
        let (axis, index) = against.place();
        if index == study.shown.along(axis) {
            return Err(format!("both sides have the same {}; choose the first side's with `shown`", axis.name()));
        }
        Ok(Comparison { against, layout: self.layout, wipe: self.wipe, locks_adaptation: self.locks_adaptation })
    }
}
