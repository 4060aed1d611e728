//! Every change that a user can make to a study.

use std::path::PathBuf;
use std::sync::Arc;

use entoptic_nodes::GraphError;
use entoptic_study::pictures::PictureSource;
use entoptic_study::target::Task;
use entoptic_study::{Against, Clock, Comparison, Mark, NamedGraph, Overlays, Region, Study, View};

use super::graph::GraphEdit;
use super::placing::place_nodes;

#[derive(Clone, Debug)]
pub enum Edit {
    Graph(GraphEdit),
    /// With its file, if it has one.
    OpenGraph(NamedGraph, Option<PathBuf>),
    /// Another scene, in which the view, the time and all that is marked or noted start again.
    OpenPicture(PictureSource),
    /// Corrects one of [`Study::pictures`].
    Picture(usize, PictureSource),
    View(View),
    /// The view's width over its height.
    Reshape(f32),
    Gaze([f32; 2]),
    /// Back to time zero, adapted to so many cd/m², or else fully.
    Restart(Option<f32>),
    /// Lets so many seconds pass.
    Wait(f64),
    /// Goes to this moment.
    Seek(f64),
    /// It gets the first name that is free.
    Add(Mark, Region),
    /// Gives the last region this shape.
    Redraw(Region),
    Name(Mark, usize, String),
    Remove(Mark, usize),
    Task(Task),
    Overlays(Overlays),
    /// Keeps the layout of a comparison that is there.
    CompareWith(Against),
    Comparison(Option<Comparison>),
    Swap,
    /// For the report.
    Describe {
        title: String,
        notes: String,
    },
}

impl From<GraphEdit> for Edit {
    fn from(edit: GraphEdit) -> Self {
        Self::Graph(edit)
    }
}

impl Edit {
    pub(super) fn is_opening(&self) -> bool {
        matches!(self, Self::OpenGraph(..) | Self::OpenPicture(_))
    }

    /// Gives the ids of the nodes that it added or renamed. After an error, `study` is of no use.
    pub(super) fn apply(self, study: &mut Study) -> Result<Vec<String>, GraphError> {
        match self {
            Self::Graph(edit) => return edit.apply(Arc::make_mut(&mut study.subject.graph.graph)),
            Self::OpenGraph(mut named, _) => {
                place_nodes(Arc::make_mut(&mut named.graph));
                study.subject.graph = named;
            }
            Self::OpenPicture(picture) => {
                study.subject.picture = picture;
                study.look.view = View::default();
                study.clock = Clock::starting(study.clock.adapted_to_cd_m2);
                study.regions.clear();
                study.targets.clear();
                study.title.clear();
                study.notes.clear();
            }
            Self::Picture(index, corrected) => {
                if let Some(picture) = study.pictures_mut().into_iter().nth(index) {
                    *picture = corrected;
                }
            }
            Self::View(view) => study.look.view = view,
            Self::Reshape(aspect) => study.reshape(aspect),
            Self::Gaze(gaze) => study.look.gaze = gaze,
            Self::Restart(adapted_to_cd_m2) => study.clock = Clock::starting(adapted_to_cd_m2),
            Self::Wait(step_s) => study.clock.advance(step_s, study.look),
            Self::Seek(time_s) => study.clock.seek(time_s, study.look),
            Self::Add(mark, region) => add(study.marked_mut(mark), mark, region),
            Self::Redraw(region) => {
                if let Some(last) = study.regions.last_mut() {
                    *last = Region { name: std::mem::take(&mut last.name), ..region };
                }
            }
            Self::Name(mark, index, name) => {
                if let Some(region) = study.marked_mut(mark).get_mut(index) {
                    region.name = name;
                }
            }
            Self::Remove(mark, index) => {
                if index < study.marked(mark).len() {
                    study.marked_mut(mark).remove(index);
                }
            }
            Self::Task(task) => study.task = task,
            Self::Overlays(overlays) => study.overlays = overlays,
            Self::CompareWith(against) => match &mut study.comparison {
                Some(comparison) => comparison.against = against,
                None => study.comparison = Some(Comparison::new(against)),
            },
            Self::Comparison(comparison) => study.comparison = comparison,
            Self::Swap => {
                study.swap_sides();
                place_nodes(Arc::make_mut(&mut study.subject.graph.graph));
            }
            Self::Describe { title, notes } => (study.title, study.notes) = (title, notes),
        }
        study.forget_spare_dimmers();
        Ok(Vec::new())
    }
}

fn add(marked: &mut Vec<Region>, mark: Mark, region: Region) {
    let mut names = (marked.len()..).map(|index| region.unnamed().title(mark, index));
    let name = names.find(|name| marked.iter().all(|other| other.name != *name)).unwrap_or_default();
    marked.push(Region { name, ..region });
}
