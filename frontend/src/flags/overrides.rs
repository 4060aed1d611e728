//! The one way from flags to a study. `render`, `measure`, `report` and the player all take it, so that a flag means
//! the same in each.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, anyhow};
use entoptic_science::cie::{LEAST_LOG_STRAYLIGHT, MOST_LOG_STRAYLIGHT};
use entoptic_study::graphs::roles::AGE_RANGE_YEARS;
use entoptic_study::graphs::{self, UncheckedGraph, Use, warnings};
use entoptic_study::pictures::PictureSource;
use entoptic_study::{
    Axis, Case, CaseId, Clock, Framing, Mark, NamedGraph, Region, Shape, Study, View, Viewpoint, file,
};

use super::{PictureFlags, TaskFlags, line, shape, shares, view, within};
use crate::loader::Loader;
use crate::wildcards;

#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Choosing among a study's cases")]
pub struct CaseFlags {
    /// Only this lighting option, by its name or its number
    #[arg(long, value_name = "NAME")]
    pub option: Option<String>,
    /// Only this viewpoint
    #[arg(long, value_name = "NAME")]
    pub viewpoint: Option<String>,
    /// Only this observer
    #[arg(long, value_name = "NAME")]
    pub observer: Option<String>,
}

#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Who looks, where, and at what")]
pub struct Overrides {
    /// A preset or a graph file [default: eye, and glance for a report]
    #[arg(short, long, value_name = "NAME|FILE", long_help = graph_help(), value_parser = wildcards::one())]
    pub graph: Option<PathBuf>,
    /// Sets a parameter, as in observer.age=70; repeatable
    #[arg(long, value_name = "NODE.PARAM=VALUE")]
    pub set: Vec<String>,
    /// The observer's age [default: 25]
    #[arg(long, value_name = "YEARS", value_parser = within(AGE_RANGE_YEARS), allow_negative_numbers = true)]
    pub age: Option<f32>,
    /// The observer's measured straylight [default: that of the age]
    #[arg(long, value_name = "LOG_S", value_parser = within([LEAST_LOG_STRAYLIGHT, MOST_LOG_STRAYLIGHT]))]
    pub straylight: Option<f32>,
    /// The adaptation that the observer arrives with, at time zero [default: fully adapted]
    #[arg(long, value_name = "CD_M2", value_parser = within(Clock::ADAPTATION_RANGE_CD_M2), allow_negative_numbers = true)]
    pub adapted_to: Option<f32>,
    /// Where to look in a panorama or any other picture, in degrees; from 180° wide it is a fisheye. The measures take in
    /// the hemisphere, whatever the width [default: 0,0,90]
    #[arg(long, value_name = "YAW,PITCH,FOV", value_parser = view, allow_hyphen_values = true)]
    pub view: Option<View>,
    /// Where the eye rests in that view, from 0 to 1 from the top left [default: 0.5,0.5]
    #[arg(long, value_name = "X,Y", value_parser = shares::<2>)]
    pub gaze: Option<[f32; 2]>,
    /// A rectangle whose luminances, threshold increment and glare rating are wanted, from 0 to 1 from the top left
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = shares::<4>)]
    pub region: Option<[f32; 4]>,
    /// A rectangle whose visibility level is wanted, or a polygon with more corners; repeatable
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = shape)]
    pub target: Vec<Shape>,
    /// A line along a step or a kerb, whose contrast and visibility are wanted; repeatable
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = line)]
    pub edge: Vec<Shape>,
    /// A rectangle or a polygon around lamps that do not count for the standard's threshold increment; repeatable
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = shape)]
    pub leave_out: Vec<Shape>,
    /// What is brighter than this is a source of glare [default: 2000]
    #[arg(long, value_name = "CD_M2", value_parser = within(Study::THRESHOLD_RANGE_CD_M2), allow_negative_numbers = true)]
    pub threshold: Option<f32>,
    /// A second picture to compare with, which is read like the first
    #[arg(long, value_name = "PICTURE", value_parser = wildcards::one())]
    pub against: Option<PathBuf>,
    #[command(flatten)]
    pub task: TaskFlags,
    #[command(flatten)]
    pub cases: CaseFlags,
    #[command(flatten)]
    pub reading: PictureFlags,
}

fn graph_help() -> String {
    let presets: String =
        entoptic_graphs::ALL.iter().map(|preset| format!("\n  {:<16}{}", preset.name, preset.summary)).collect();
    format!("A graph file, or one of the presets [default: eye, and glance for a report]:{presets}")
}

/// A study as the flags leave it, and which of its cases they ask for.
pub struct Job {
    pub study: Study,
    ids: Vec<CaseId>,
}

impl Job {
    pub fn cases(&self) -> Vec<Case> {
        self.study.reported_cases(&self.ids)
    }
}

impl CaseFlags {
    /// Has the study show what is chosen, and gives every case that fits the choice.
    fn apply(&self, study: &mut Study) -> Result<Vec<CaseId>> {
        let mut ids = study.case_ids();
        for (axis, typed) in Axis::ALL.into_iter().zip([&self.option, &self.viewpoint, &self.observer]) {
            let Some(typed) = typed else { continue };
            let index = study.find(axis, typed).map_err(|cause| anyhow!("--{}: {cause}", axis.name()))?;
            ids.retain(|id| id.along(axis) == index);
            study.comparison.take_if(|comparison| comparison.against.place().0 == axis);
        }
        let differences =
            |id: &CaseId| Axis::ALL.iter().filter(|&&axis| id.along(axis) != study.shown.along(axis)).count();
        let nearest =
            ids.iter().copied().min_by_key(differences).context("that option has no picture for that viewpoint")?;
        if self.option.is_some() || nearest != study.shown {
            study.held_adaptation_cd_m2 = None;
        }
        study.show(nearest);
        Ok(ids)
    }
}

impl Overrides {
    /// Opens a study, or begins one from a picture, and applies the flags to it.
    pub fn open(&self, path: &Path, loader: &mut Loader) -> Result<Job> {
        self.open_with(path, NamedGraph::default(), loader)
    }

    /// The same, with the graph that is used if neither a study nor the flags name one.
    pub fn open_with(&self, path: &Path, usual_graph: NamedGraph, loader: &mut Loader) -> Result<Job> {
        self.apply(file::open_or_begin(path, usual_graph)?, path, loader)
    }

    /// Errors name `opened`, the study's or the picture's file. A few flags depend on what a picture holds, and have it read.
    pub fn apply(&self, mut study: Study, opened: &Path, loader: &mut Loader) -> Result<Job> {
        let mut ids = self.cases.apply(&mut study).with_context(|| opened.display().to_string())?;
        study.correct(&self.reading.corrections());
        loader.fit_meters(&mut study)?;
        if let Some(path) = &self.against {
            if ids.len() > 1 && study.has_several_cases() {
                log::warn!(
                    "{}: of its {} cases, --against compares only the shown one; choose another with --option, --viewpoint and --observer",
                    opened.display(),
                    ids.len()
                );
            }
            self.compare_with(path, &mut study, loader)?;
            ids = [study.shown].into_iter().chain(study.compared()).collect();
        }
        self.apply_to_graph(&mut study, opened)?;
        self.apply_to_observers(&mut study)
            .with_context(|| self.graph_origin(opened, &study.graph).display().to_string())?;
        self.apply_to_viewpoints(&mut study);
        self.mark(&mut study, &ids, loader)?;
        self.task.apply(&mut study).with_context(|| opened.display().to_string())?;
        anyhow::ensure!(
            study.task.is_driving() || self.leave_out.is_empty() && !self.task.leaves_out_groups(),
            "what is left out bears only on the standard's threshold increment; add --task driver"
        );
        study.threshold_cd_m2 = self.threshold.unwrap_or(study.threshold_cd_m2);
        Ok(Job { study, ids })
    }

    fn compare_with(&self, path: &Path, study: &mut Study, loader: &mut Loader) -> Result<()> {
        let corrections = self.reading.corrections();
        let mut other = PictureSource::new(path);
        other.correct(&corrections);
        loader.inherit(&mut other, &study.model_for_new_pictures())?;
        other.correct(&corrections);
        let before = study.clone();
        study.stop_comparing();
        // A picture that cannot be read is reported by its case.
        study.keep_marks_in_place(&before, |picture| loader.geometry(picture).ok());
        study.compare_with_picture(other);
        study.held_adaptation_cd_m2 = None;
        Ok(())
    }

    /// What an error in the shown observer's graph names.
    pub fn graph_origin(&self, opened: &Path, graph: &NamedGraph) -> PathBuf {
        let own = if file::is_study(opened) { opened } else { graph.name.as_ref() };
        self.graph.as_deref().unwrap_or(own).to_owned()
    }

    fn apply_to_graph(&self, study: &mut Study, opened: &Path) -> Result<()> {
        if self.graph.is_none() && self.set.is_empty() {
            return Ok(());
        }
        let origin = self.graph_origin(opened, &study.graph);
        let shown = study.shown.observer;
        let base = study.base_graph_mut(shown);
        let unchecked = self.graph.as_deref().map_or_else(|| Ok(UncheckedGraph::from(&*base)), graphs::find)?;
        let before = unchecked.graph.clone();
        *base = unchecked.ready(&origin, &self.set, Use::Picture)?;
        let paths: HashSet<&str> =
            self.set.iter().filter_map(|setting| Some(setting.split_once('=')?.0.trim())).collect();
        for path in paths {
            study.give_to_shown_observer(path, &before);
        }
        for observer in 0..study.observers.len() {
            study.check_settings(observer).with_context(|| format!("{}: an observer's `set`", opened.display()))?;
        }
        Ok(())
    }

    /// The flags describe the shown observer, and any other one who is only another graph for the same person.
    fn apply_to_observers(&self, study: &mut Study) -> Result<()> {
        study.unify_setting_keys();
        for (index, observer) in study.observers.iter_mut().enumerate() {
            let is_same_person = observer.is_temporary && observer.graph.is_some() && observer.settings.is_empty();
            if index != study.shown.observer && !is_same_person {
                continue;
            }
            for (parameter, value) in [("age", self.age), ("straylight", self.straylight)] {
                if let Some(value) = value {
                    observer.set(parameter, value);
                }
            }
        }
        Ok((0..study.observers.len()).try_for_each(|observer| study.check_settings(observer))?)
    }

    fn apply_to_viewpoints(&self, study: &mut Study) {
        if let Some(view) = self.view {
            study.look_at(view);
        }
        for viewpoint in &mut study.viewpoints {
            viewpoint.look.gaze = self.gaze.unwrap_or(viewpoint.look.gaze);
            if self.adapted_to.is_some() {
                viewpoint.clock = Clock::starting(self.adapted_to);
            }
        }
        if self.view.is_some() || self.gaze.is_some() || self.adapted_to.is_some() {
            study.held_adaptation_cd_m2 = None;
        }
    }

    /// The flags' marks take the place of each viewpoint's of that kind, and lie in the view of its first picture.
    fn mark(&self, study: &mut Study, ids: &[CaseId], loader: &mut Loader) -> Result<()> {
        let region = self.region.map(|[left, top, right, bottom]| Shape::Rectangle([[left, top], [right, bottom]]));
        let mut given = vec![
            (Mark::Region, "--region", region.as_slice()),
            (Mark::Target, "--target", &self.target),
            (Mark::Edge, "--edge", &self.edge),
            (Mark::LeftOut, "--leave-out", &self.leave_out),
        ];
        given.retain(|(.., shapes)| !shapes.is_empty());
        if let Some((_, flag, _)) = given.iter().find(|(.., shapes)| shapes.len() > Viewpoint::MAX_MARKS) {
            anyhow::bail!("{flag} may be given at most {} times", Viewpoint::MAX_MARKS);
        }
        if given.is_empty() {
            return Ok(());
        }
        for index in (0..study.viewpoints.len()).filter(|&index| ids.iter().any(|id| id.viewpoint == index)) {
            let first = study.first_picture(index).context("a viewpoint has no picture")?;
            let viewpoint = &mut study.viewpoints[index];
            let framing = Framing { view: viewpoint.look.view, aspect: viewpoint.aspect };
            let drawn_in = loader.geometry(&first)?.is_looked_into.then_some(framing);
            for &(mark, _, shapes) in &given {
                *viewpoint.marked_mut(mark) = shapes.iter().map(|shape| Region::new(shape.clone(), drawn_in)).collect();
            }
        }
        Ok(())
    }

    /// Refuses cases whose graphs would not run, and logs what a graph leaves out.
    pub fn check_graphs(&self, job: &Job, cases: &[Case], opened: &Path) -> Result<()> {
        let mut checked = HashSet::new();
        for case in cases.iter().filter(|case| checked.insert(case.id.observer)) {
            let named = &case.observer.graph;
            let origin =
                if case.id.observer == job.study.shown.observer { &self.graph_origin(opened, named) } else { opened };
            UncheckedGraph::from(named).ready(origin, &[], Use::Picture)?;
            for warning in warnings::of_picture(&named.graph) {
                log::warn!("{}: {warning}", named.name);
            }
        }
        Ok(())
    }
}
