//! Reads what the user has chosen, and says what follows from it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context as _, Result};
use entoptic_nodes::Graph;
use entoptic_pictures::{FileError, ReadOptions, depth, merge};
use entoptic_study::graphs::{self, Use, kernels, roles};
use entoptic_study::pictures::{GroupSource, PictureSource};
use entoptic_study::{Against, NamedGraph, Study, file, paths};

use super::Files;
use crate::editor::action::{Action, Actions, Show};
use crate::editor::document::{self, Edit, GraphEdit, Snapshot};
use crate::editor::pictures::{Intent, PendingPicture};
use crate::editor::playback::TimeAction;
use crate::editor::selection::Select;
use crate::editor::storage::UnsavedWork;

/// Several JPEGs or PNGs, or several TIFFs from a camera. Other TIFFs may be renders.
pub fn is_bracket(dropped: &[PathBuf]) -> bool {
    let is_frame = |path: &PathBuf| {
        paths::has_any_ending(path, &["jpg", "jpeg", "png"])
            || paths::has_any_ending(path, &["tif", "tiff"]) && merge::has_exposure(path)
    };
    dropped.len() > 1 && dropped.iter().all(is_frame)
}

/// The picture that is open already keeps its corrections and its regions.
pub fn picture(study: &Study, path: &Path, reading: &ReadOptions) -> PendingPicture {
    let present = &study.subject.picture;
    let is_present = !paths::is_sample(path) && paths::is_same_file(path, &present.path);
    let mut source = if is_present { present.clone() } else { PictureSource::new(paths::absolute(path)) };
    source.correct(reading);
    PendingPicture { source, intent: if is_present { Intent::Correct(0) } else { Intent::Open } }
}

pub fn study(files: &mut Files<'_>, path: &Path, reading: &ReadOptions) -> Result<()> {
    let file::Opened { study, unread } = file::open(path)?;
    for (index, saved) in study.pictures().into_iter().enumerate() {
        let mut source = saved.clone();
        source.correct(reading);
        if source != *saved {
            files.actions.push(PendingPicture { source, intent: Intent::Correct(index) });
        }
    }
    files.actions.push(Action::Remember(path.to_owned()));
    files.actions.say(format!("Opened {}", path.display()));
    replace(files, Snapshot::opened(study, Some(paths::absolute(path))), unread);
    Ok(())
}

/// The old file goes only once this editor keeps the work itself.
pub fn restore(files: &mut Files<'_>, work: &UnsavedWork) -> Result<()> {
    let (snapshot, unread) = work.recover()?;
    replace(files, snapshot, unread);
    // One undo would lead to a study with nothing to keep, and so throw the work away.
    files.document.forget_history();
    files.storage.keep_safe(files.document, false)?;
    work.discard();
    Ok(())
}

fn replace(files: &mut Files<'_>, snapshot: Snapshot, unread: Vec<FileError>) {
    files.pictures.withdraw_proposals();
    files.document.replace(snapshot);
    files.actions.push(TimeAction::Pause);
    files.actions.push(Show::WholePicture);
    show_new_graph(unread, files.actions);
}

/// A graph whose kernel is missing still opens, so that another can be chosen.
fn show_new_graph(unread: Vec<FileError>, actions: &mut Actions) {
    actions.push(Select::Nodes(Vec::new()));
    actions.push(Select::Inspect(None));
    actions.push(Show::WholeGraph);
    if let Some(error) = unread.first() {
        actions.complain(error);
    }
}

pub fn graph(present: &Graph, path: &Path, actions: &mut Actions) -> Result<()> {
    if let Some(preset) = preset_for(present, path)? {
        actions.push(Edit::OpenGraph(preset, None));
        show_new_graph(Vec::new(), actions);
        return Ok(());
    }
    let graphs::UncheckedGraph { name, mut graph, .. } = graphs::find(path)?;
    let unread = kernels::attach(&mut graph);
    actions.push(Edit::OpenGraph(NamedGraph { name, graph: graph.into() }, Some(paths::absolute(path))));
    actions.push(Action::Remember(path.to_owned()));
    show_new_graph(unread, actions);
    Ok(())
}

pub fn new_graph(actions: &mut Actions) -> Result<()> {
    actions
        .push(Edit::OpenGraph(NamedGraph { name: "new graph".to_owned(), graph: document::new_graph()?.into() }, None));
    show_new_graph(Vec::new(), actions);
    Ok(())
}

pub fn for_headsets(present: &Graph) -> Result<Arc<Graph>> {
    Ok(preset_for(present, "vr".as_ref())?.context("there is no preset for headsets")?.graph)
}

/// The preset of that name. It is still the same person who looks, where both graphs have one.
fn preset_for(present: &Graph, name: &Path) -> Result<Option<NamedGraph>> {
    let Some(mut preset) = graphs::preset(name).map(NamedGraph::from) else { return Ok(None) };
    roles::copy_observer(present, Arc::make_mut(&mut preset.graph))?;
    Ok(Some(preset))
}

/// Of a study, it is the picture that is compared, with its corrections.
pub fn other_side(study: &Study, path: &Path, actions: &mut Actions) -> Result<()> {
    if file::is_study(path) {
        actions.push(PendingPicture { source: file::open(path)?.study.subject.picture, intent: Intent::Compare });
    } else if graphs::is_graph(path) {
        let preset = preset_for(&study.subject.graph.graph, path)?;
        let graph = preset.map_or_else(|| graphs::open(path, &[], Use::Picture), Ok)?;
        actions.push(Edit::CompareWith(Against::Graph(graph)));
    } else {
        let layer = study.subject.picture.layer.clone();
        let source = PictureSource { layer, ..PictureSource::new(paths::absolute(path)) };
        actions.push(PendingPicture { source, intent: Intent::CompareAlike });
    }
    Ok(())
}

/// It keeps its corrections.
pub fn located(study: &Study, index: usize, path: &Path, actions: &mut Actions) {
    if let Some(&lost) = study.pictures().get(index) {
        let path = paths::absolute(path);
        let beside = |right: &Path| path.with_file_name(right.file_name().unwrap_or_default());
        let right = lost.right.as_ref().map(|right| if right.exists() { right.clone() } else { beside(right) });
        actions.push(PendingPicture {
            source: PictureSource { path, right, ..lost.clone() },
            intent: Intent::Correct(index),
        });
    }
}

pub fn depth(study: &Study, index: usize, path: &Path, actions: &mut Actions) {
    if let Some(mut source) = study.pictures().get(index).copied().cloned() {
        source.depth.origin = Some(depth::Location::File(paths::absolute(path)));
        actions.push(PendingPicture { source, intent: Intent::Correct(index) });
    }
}

pub fn light_group(study: &Study, index: usize, path: &Path, actions: &mut Actions) {
    if let Some(mut source) = study.pictures().get(index).copied().cloned() {
        source.add_group(GroupSource::File(paths::absolute(path)));
        actions.push(PendingPicture { source, intent: Intent::Correct(index) });
    }
}

/// Radiance's depth that comes with other files is theirs, and not that of the picture that is open.
pub fn take_depth(files: &mut Vec<PathBuf>, reading: &mut ReadOptions) {
    if let Some(place) = files.iter().position(|file| paths::has_ending(file, "zbf")).filter(|_| files.len() > 1) {
        reading.depth.origin = Some(depth::Location::File(paths::absolute(&files.remove(place))));
    }
}

pub fn node_picture(parameter: String, path: &Path) -> Result<GraphEdit> {
    let picture = kernels::read(path)?.into();
    let name = paths::absolute(path).to_str().map(str::to_owned);
    let path = name.with_context(|| format!("{}: the path is not Unicode; rename it", path.display()))?;
    Ok(GraphEdit::SetPicture { parameter, path, picture })
}
