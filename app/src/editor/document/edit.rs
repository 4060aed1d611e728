//! Every change that a user can make to a study.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context as _, Result, anyhow};
use entoptic_study::Task;
use entoptic_study::pictures::{Calibration, Corrections, Dimmers, PictureSource, SpRatios};
use entoptic_study::{
    Against, Axis, CaseId, Clock, Comparison, Mark, NamedGraph, Observer, Overlays, Placement, Region, ReportSettings,
    Study, View, file,
};

use super::graph::{GraphEdit, GroupEdit};
use super::pictures;
use super::placing::place_nodes;

/// An edit of the view, the time or the marks is one of the viewpoint that is shown.
#[derive(Clone, Debug)]
pub enum Edit {
    Graph(GraphEdit),
    /// Gives the shown observer this graph, which may have a file.
    OpenGraph(NamedGraph, Option<PathBuf>),
    /// Begins another study with these pictures, in which the view, the time and all that is marked or noted start again.
    Begin(Vec<PictureSource>),
    /// Adds these pictures where their names suggest.
    AddPictures(Vec<PictureSource>),
    Arrange(Vec<Placement>),
    /// Applies all of these in turn, or none of them.
    Several(Vec<Edit>),
    /// Corrects a case's picture, or its dimmers.
    Picture(CaseId, PictureSource),
    /// Corrects every picture.
    Correct(Corrections),
    /// Without a calibration, the case's picture uses the study's again.
    OwnCalibration(CaseId, Option<Calibration>),
    CalibrateAll(Option<Calibration>),
    /// Gives the other pictures of the case's viewpoint its lens.
    ShareLens(CaseId),
    Show(CaseId),
    /// Holds the adaptation at so many cd/m², or else lets it follow the light again.
    Hold(Option<f32>),
    AddObserver(Observer),
    /// Puts an observer in the place of the one with this index.
    Observer(usize, Observer),
    RemoveObserver(usize),
    View(View),
    /// Gives the view this width over height.
    Reshape(f32),
    Gaze([f32; 2]),
    /// Goes back to time zero, adapted to so many cd/m², or else fully.
    Restart(Option<f32>),
    /// Lets so many seconds pass.
    Wait(f64),
    /// Goes to this moment.
    Seek(f64),
    /// Adds a mark under the first name that is free.
    Add(Mark, Region),
    /// Gives the last region this shape.
    Redraw(Region),
    Name(Mark, usize, String),
    Remove(Mark, usize),
    Task(Task),
    /// Says how far the viewpoint is from its targets, in metres.
    Distance(Option<f32>),
    /// Leaves these light groups out of the standard's threshold increment.
    LeaveOut(BTreeSet<String>),
    /// States those of the option with this index.
    SpRatios(usize, Option<SpRatios>),
    /// Counts what is brighter than so many cd/m² as a source of glare.
    Threshold(f32),
    Overlays(Overlays),
    /// The layout of an earlier comparison stays.
    CompareWith(SecondSide),
    Comparison(Comparison),
    StopComparing,
    Swap,
    /// Sets the report's heading and what stands under it.
    Describe {
        title: String,
        notes: String,
    },
    Report(ReportSettings),
}

/// What the shown case is compared with. All but the first kind last only as long as the comparison.
#[derive(Clone, Debug)]
pub enum SecondSide {
    OfStudy(Against),
    Picture(PictureSource),
    Dimmed(Dimmers),
    Observer(Observer),
}

impl From<GraphEdit> for Edit {
    fn from(edit: GraphEdit) -> Self {
        Self::Graph(edit)
    }
}

impl Edit {
    pub(super) fn is_opening(&self) -> bool {
        matches!(self, Self::OpenGraph(..) | Self::Begin(_))
    }

    /// Whether a viewpoint may have another first picture afterwards, so that its marks have to be carried over.
    pub fn may_move_pictures(&self) -> bool {
        matches!(
            self,
            Self::AddPictures(_) | Self::Arrange(_) | Self::Several(_) | Self::CompareWith(_) | Self::StopComparing
        )
    }

    /// Whether it sorts pictures into a job by their names, which the user is then told.
    pub fn sorts_pictures(&self) -> bool {
        matches!(self, Self::AddPictures(_)) || matches!(self, Self::Begin(sources) if sources.len() > 1)
    }

    /// A held adaptation belongs to one eye, one view and one moment. Any edit that may change those lets it go.
    fn keeps_held_adaptation(&self, study: &Study) -> bool {
        match self {
            Self::Show(id) => CaseId { option: study.shown.option, ..*id } == study.shown,
            Self::Add(..) | Self::Redraw(_) | Self::Name(..) | Self::Remove(..) => true,
            Self::Distance(_) | Self::LeaveOut(_) | Self::SpRatios(..) => true,
            Self::Task(_) | Self::Threshold(_) | Self::Overlays(_) | Self::Comparison(_) => true,
            Self::Describe { .. } | Self::Report(_) => true,
            _ => false,
        }
    }

    /// Gives the ids of the nodes that it added or renamed. After an error, `study` is of no use.
    pub fn apply(self, study: &mut Study) -> Result<Vec<String>> {
        if !self.keeps_held_adaptation(study) {
            study.held_adaptation_cd_m2 = None;
        }
        let look = study.viewpoint().look;
        match self {
            Self::Graph(edit) => return edit_graph(study, edit),
            Self::OpenGraph(mut named, _) => {
                place_nodes(Arc::make_mut(&mut named.graph));
                study.set_shown_graph(named);
            }
            Self::Begin(sources) => *study = pictures::begin(study, sources).map_err(|cause| anyhow!(cause))?,
            Self::AddPictures(sources) => pictures::add(study, &sources).map_err(|cause| anyhow!(cause))?,
            Self::Arrange(placements) => study.arrange(&placements).map_err(|cause| anyhow!(cause))?,
            Self::Several(edits) => {
                edits.into_iter().try_for_each(|edit| edit.apply(study).map(drop))?;
                // Two names may be the same while one of them is still being typed, but no file could hold them.
                file::check_structure(study).map_err(anyhow::Error::msg)?;
            }
            Self::Picture(id, corrected) => study.set_picture(id, corrected),
            Self::Correct(corrections) => study.correct(&corrections),
            Self::OwnCalibration(id, calibration) => study.set_own_calibration(id, calibration),
            Self::CalibrateAll(calibration) => study.calibrate_all(calibration),
            Self::ShareLens(id) => study.share_lens(id),
            Self::Show(id) => study.show(id),
            Self::Hold(adaptation_cd_m2) => study.held_adaptation_cd_m2 = adaptation_cd_m2,
            Self::AddObserver(observer) => study.add_observer(observer),
            Self::Observer(index, changed) => {
                if let Some(observer) = study.observers.get_mut(index) {
                    *observer = changed;
                }
            }
            Self::RemoveObserver(index) => study.remove_observer(index),
            Self::View(view) => study.viewpoint_mut().look.view = view,
            Self::Reshape(aspect) => study.viewpoint_mut().reshape(aspect),
            Self::Gaze(gaze) => study.viewpoint_mut().look.gaze = gaze,
            Self::Restart(adapted_to_cd_m2) => study.viewpoint_mut().clock = Clock::starting(adapted_to_cd_m2),
            Self::Wait(step_s) => study.viewpoint_mut().clock.advance(step_s, look),
            Self::Seek(time_s) => study.viewpoint_mut().clock.seek(time_s, look),
            Self::Add(mark, region) => add(study.viewpoint_mut().marked_mut(mark), mark, region),
            Self::Redraw(region) => {
                if let Some(last) = study.viewpoint_mut().regions.last_mut() {
                    *last = Region { name: std::mem::take(&mut last.name), ..region };
                }
            }
            Self::Name(mark, index, name) => {
                if let Some(region) = study.viewpoint_mut().marked_mut(mark).get_mut(index) {
                    region.name = name;
                }
            }
            Self::Remove(mark, index) => {
                let marked = study.viewpoint_mut().marked_mut(mark);
                if index < marked.len() {
                    marked.remove(index);
                }
            }
            Self::Task(task) => study.task = task,
            Self::Distance(distance_m) => study.viewpoint_mut().distance_m = distance_m,
            Self::LeaveOut(names) => study.left_out_groups = names,
            Self::SpRatios(index, ratios) => {
                if let Some(option) = study.options.get_mut(index) {
                    option.sp_ratios = ratios;
                }
            }
            Self::Threshold(threshold_cd_m2) => study.threshold_cd_m2 = threshold_cd_m2,
            Self::Overlays(overlays) => study.overlays = overlays,
            Self::CompareWith(second) => compare(study, second),
            Self::Comparison(comparison) => study.comparison = Some(comparison),
            Self::StopComparing => study.stop_comparing(),
            Self::Swap => study.show(study.compared().filter(|&id| study.has_case(id)).unwrap_or(study.shown)),
            Self::Describe { title, notes } => (study.title, study.notes) = (title, notes),
            Self::Report(settings) => study.report = settings,
        }
        for axis in Axis::ALL {
            axis.check_count(study.count(axis)).map_err(anyhow::Error::msg)?;
        }
        Ok(Vec::new())
    }
}

fn edit_graph(study: &mut Study, edit: GraphEdit) -> Result<Vec<String>> {
    let observer = study.shown.observer;
    let names = match &edit {
        GraphEdit::Rename(id, new_id) => Some((id.clone(), new_id.clone())),
        GraphEdit::InGroup(group, GroupEdit::Retitle(title)) => {
            study.graph_of(observer).graph.groups().get(*group).map(|group| (group.title.clone(), title.clone()))
        }
        _ => None,
    };
    // A new name changes no value, and every observer who shares the graph has to follow it.
    if let Some((name, new_name)) = names {
        let renamed = edit.apply(Arc::make_mut(&mut study.base_graph_mut(observer).graph))?;
        study.rename_in_settings(&name, &new_name);
        return Ok(renamed);
    }
    let mut named = study.graph_of(observer);
    let added = edit.apply(Arc::make_mut(&mut named.graph))?;
    study.set_shown_graph(named);
    // A wire into a parameter that an observer sets would leave a study that does not open.
    for observer in 0..study.observers.len() {
        study.check_settings(observer).context("one of the study's observers has a value of their own there")?;
    }
    Ok(added)
}

fn compare(study: &mut Study, second: SecondSide) {
    match second {
        SecondSide::OfStudy(against) => study.compare_with(against),
        SecondSide::Picture(picture) => study.compare_with_picture(picture),
        SecondSide::Dimmed(dimmers) => study.compare_with_dimmed(dimmers),
        SecondSide::Observer(mut observer) => {
            if let Some(named) = &mut observer.graph {
                place_nodes(Arc::make_mut(&mut named.graph));
            }
            study.compare_with_observer(observer);
        }
    }
}

fn add(marked: &mut Vec<Region>, mark: Mark, region: Region) {
    let mut names = (marked.len()..).map(|index| region.unnamed().title(mark, index));
    let name = names.find(|name| marked.iter().all(|other| other.name != *name)).unwrap_or_default();
    marked.push(Region { name, ..region });
}
