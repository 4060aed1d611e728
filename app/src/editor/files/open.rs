//! Reads a study or a graph that the user has chosen, and says what follows from it.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context as _, Result};
use entoptic_nodes::Graph;
use entoptic_pictures::FileError;
use entoptic_study::graphs::{self, Use, kernels, roles};
use entoptic_study::pictures::{Corrections, PictureSource};
use entoptic_study::{Case, NamedGraph, Observer, file, paths};

use super::Files;
use crate::editor::action::{Action, Actions, Show};
use crate::editor::dialogs::Dialog;
use crate::editor::document::{self, Edit, GraphEdit, SecondSide, Snapshot};
use crate::editor::pictures::{Intent, PendingPicture};
use crate::editor::playback::TimeAction;
use crate::editor::selection::Select;
use crate::editor::storage::UnsavedWork;

pub fn study(files: &mut Files<'_>, path: &Path, corrections: Corrections) -> Result<()> {
    let file::Opened { study, unread } = file::open_with(path, NamedGraph::at_a_glance())?;
    files.storage.versions.note(path);
    if corrections != Corrections::default() {
        files.actions.push(Edit::Correct(corrections));
    }
    files.actions.push(Action::Remember(path.to_owned()));
    files.actions.say(format!("Opened {}", path.display()));
    replace(files, Snapshot::opened(study, Some(paths::absolute(path))), unread);
    Ok(())
}

/// A file that has changed in more than its pictures, or cannot be read, is left for Save to ask about.
pub fn renewed_study(Files { document, pictures, storage, actions, .. }: &mut Files<'_>) -> Result<()> {
    let Some(path) = document.path().filter(|path| storage.versions.has_changed(path)).map(Path::to_owned) else {
        return Ok(());
    };
    let Ok(opened) = file::open_with(&path, NamedGraph::at_a_glance()) else { return Ok(()) };
    let Some(notes) = document.renew(opened.study)? else { return Ok(()) };
    storage.versions.note(&path);
    pictures.forget_corrections();
    actions.say(format!("{} has been rendered again.", paths::file_name(&path)));
    if !notes.is_empty() {
        actions.push(Action::Tell(Dialog::Info("The study has been rendered again", notes.join("\n"))));
    }
    Ok(())
}

/// The old file goes only once this editor keeps the work itself.
pub fn restore(files: &mut Files<'_>, work: &UnsavedWork) -> Result<()> {
    let (snapshot, unread) = work.recover()?;
    replace(files, snapshot, unread);
    for path in [files.document.path(), files.document.graph_path()].into_iter().flatten() {
        files.storage.versions.note(path);
    }
    // One undo would lead to a study with nothing to keep, and so throw the work away.
    files.document.forget_history();
    files.storage.keep_safe(files.document, false)?;
    work.discard();
    Ok(())
}

fn replace(files: &mut Files<'_>, snapshot: Snapshot, unread: Vec<FileError>) {
    files.pictures.begin_again();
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

pub fn graph(Files { document, storage, actions, .. }: &mut Files<'_>, path: &Path) -> Result<()> {
    if let Some(preset) = preset_for(document.graph(), path)? {
        actions.push(Edit::OpenGraph(preset, None));
        show_new_graph(Vec::new(), actions);
        return Ok(());
    }
    let graphs::UncheckedGraph { name, mut graph, .. } = graphs::find(path)?;
    storage.versions.note(path);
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

/// The preset of that name. It is still the same person who looks, where both graphs have one.
fn preset_for(present: &Graph, name: &Path) -> Result<Option<NamedGraph>> {
    let Some(mut preset) = graphs::preset(name).map(NamedGraph::from) else { return Ok(None) };
    roles::copy_observer(present, Arc::make_mut(&mut preset.graph))?;
    Ok(Some(preset))
}

/// Of a study, it is the picture that is compared, with its corrections.
pub fn other_side(first: &Case, path: &Path, actions: &mut Actions) -> Result<()> {
    if file::is_study(path) {
        let source = file::open(path)?.study.presentation().first().picture.clone();
        actions.push(PendingPicture { source, intent: Intent::Compare });
    } else if graphs::is_graph(path) {
        let preset = preset_for(&first.observer.graph.graph, path)?;
        let graph = preset.map_or_else(|| graphs::open(path, &[], Use::Picture), Ok)?;
        actions.push(Edit::CompareWith(SecondSide::Observer(Observer::with_graph(graph))));
    } else {
        let source = PictureSource { layer: first.picture.layer.clone(), ..PictureSource::new(paths::absolute(path)) };
        actions.push(PendingPicture { source, intent: Intent::CompareAlike });
    }
    Ok(())
}

pub fn node_picture(parameter: String, path: &Path) -> Result<GraphEdit> {
    let picture = kernels::read(path)?.into();
    let name = paths::absolute(path).to_str().map(str::to_owned);
    let path = name.with_context(|| format!("{}: the path is not Unicode; rename it", path.display()))?;
    Ok(GraphEdit::SetPicture { parameter, path, picture })
}
