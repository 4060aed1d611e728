//! Opening, saving and exporting, with the questions that come first.

mod open;
mod purpose;
mod save;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use entoptic_nodes::Graph;
use entoptic_pictures::ReadOptions;
use entoptic_study::results::spreadsheet;
use entoptic_study::{graphs, paths};
pub use purpose::{Next, Purpose};

use super::action::{Action, Actions};
use super::dialogs::Dialog;
use super::document::Document;
use super::jobs::Jobs;
use super::pictures::Pictures;
use super::selection::Selection;
use super::storage::{Storage, UnsavedWork};

pub enum FileAction {
    /// A picture, a study, a preset or a graph file.
    Open(PathBuf, ReadOptions),
    /// Files that came together: a camera's bracket, or else each is opened.
    OpenAll(Vec<PathBuf>, ReadOptions),
    /// Asks for a path, unless the study or the graph that is saved has one.
    Save(Purpose),
    Ask(Purpose),
    Use(Purpose, PathBuf, Replacing),
    NewGraph,
    CopyNumbers,
    Quit,
    /// Unsaved work has been settled.
    GoOn(Next),
    Restore(Arc<UnsavedWork>),
    Discard(Arc<UnsavedWork>),
}

/// What the user has said of replacing a file of exactly this name.
#[derive(Clone, Copy, PartialEq)]
pub enum Replacing {
    Agreed,
    NotAsked,
}

/// What a [`FileAction`] may touch.
pub struct Files<'a> {
    pub document: &'a mut Document,
    pub selection: &'a Selection,
    pub pictures: &'a mut Pictures,
    pub jobs: &'a mut Jobs,
    pub storage: &'a mut Storage,
    pub actions: &'a mut Actions,
}

impl Files<'_> {
    pub fn apply(&mut self, action: FileAction) -> Result<()> {
        match action {
            FileAction::Open(path, reading) => self.open(path, reading)?,
            FileAction::OpenAll(paths, _) if open::is_bracket(&paths) => self.ask(Purpose::Merge(paths.into())),
            FileAction::OpenAll(mut paths, mut reading) => {
                open::take_depth(&mut paths, &mut reading);
                paths.into_iter().for_each(|path| self.actions.push(FileAction::Open(path, reading.clone())));
            }
            FileAction::Save(purpose) => {
                let own = if matches!(purpose, Purpose::SaveGraph(_)) {
                    self.document.graph_path()
                } else {
                    self.document.path()
                };
                match own.map(Path::to_owned) {
                    Some(path) => self.use_complete_path(purpose, &path)?,
                    None => self.ask(purpose),
                }
            }
            FileAction::Ask(purpose) => self.ask(purpose),
            FileAction::Use(purpose, path, replacing) => self.use_path(purpose, &path, replacing)?,
            FileAction::NewGraph => self.settle_before(Next::NewGraph)?,
            FileAction::CopyNumbers => {
                let results = save::results(self.document.study(), self.pictures)?;
                self.actions.push(Action::Copy(spreadsheet::tabbed(&results.cells())?));
                self.actions.say("The numbers are copied. Paste them into a spreadsheet.");
            }
            FileAction::Quit => self.settle_before(Next::Quit)?,
            FileAction::GoOn(next) => self.go_on(next)?,
            FileAction::Restore(work) => open::restore(self, &work)?,
            FileAction::Discard(work) => work.discard(),
        }
        Ok(())
    }

    fn ask(&mut self, purpose: Purpose) {
        if self.jobs.has_chooser() {
            self.jobs.choose(&purpose.question(self.document), purpose);
        } else {
            self.actions.push(Dialog::path(purpose));
        }
    }

    fn open(&mut self, path: PathBuf, reading: ReadOptions) -> Result<()> {
        if entoptic_study::file::is_study(&path) {
            self.settle_before(Next::OpenStudy(path, reading))
        } else if paths::has_ending(&path, "zbf") {
            open::depth(self.document.study(), 0, &path, self.actions);
            Ok(())
        } else if graphs::is_graph(&path) {
            self.settle_before(Next::OpenGraph(path))
        } else {
            self.actions.push(open::picture(self.document.study(), &path, &reading));
            Ok(())
        }
    }

    fn settle_before(&mut self, next: Next) -> Result<()> {
        let would_lose_work = match next {
            Next::OpenGraph(_) | Next::NewGraph => self.document.has_unsaved_graph(),
            Next::OpenStudy(..) | Next::Quit => self.document.is_changed(),
        };
        if would_lose_work {
            self.actions.push(Dialog::Unsaved(next));
            return Ok(());
        }
        self.go_on(next)
    }

    fn go_on(&mut self, next: Next) -> Result<()> {
        match next {
            Next::OpenStudy(path, reading) => open::study(self, &path, &reading),
            Next::OpenGraph(path) => open::graph(self.document.graph(), &path, self.actions),
            Next::NewGraph => open::new_graph(self.actions),
            Next::Quit => {
                self.actions.push(Action::Close);
                Ok(())
            }
        }
    }

    /// A system dialog has asked only about the name that was typed, which may still lack its ending.
    fn use_path(&mut self, purpose: Purpose, chosen: &Path, replacing: Replacing) -> Result<()> {
        let path = purpose.completed(chosen)?;
        if purpose.writes() {
            save::check_is_no_input(self.document, &path)?;
            let has_consent = replacing == Replacing::Agreed && path == chosen;
            if path.exists() && !has_consent {
                self.actions.push(Dialog::Replace(purpose, path));
                return Ok(());
            }
        }
        self.use_complete_path(purpose, &path)
    }

    fn export(&mut self, graph: Arc<Graph>, path: &Path) -> Result<()> {
        graphs::export(&graph, self.document.graph_path(), path)?;
        self.actions.say(format!("Saved {}", path.display()));
        Ok(())
    }

    fn use_complete_path(&mut self, purpose: Purpose, path: &Path) -> Result<()> {
        let study = self.document.study();
        match purpose {
            Purpose::Open => self.open(path.to_owned(), ReadOptions::default())?,
            Purpose::Compare => open::other_side(study, path, self.actions)?,
            Purpose::Locate(index) => open::located(study, index, path, self.actions),
            Purpose::Depth(index) => open::depth(study, index, path, self.actions),
            Purpose::LightGroup(index) => open::light_group(study, index, path, self.actions),
            Purpose::NodePicture(parameter) => self.actions.push(open::node_picture(parameter, path)?),
            Purpose::SaveStudy(next) => {
                save::study(self.document, path, self.actions)?;
                next.into_iter().for_each(|next| self.actions.push(FileAction::GoOn(next)));
            }
            Purpose::SaveGraph(next) => {
                save::graph(self.document, path, self.actions)?;
                next.into_iter().for_each(|next| self.actions.push(FileAction::GoOn(next)));
            }
            Purpose::Export => self.export(self.document.graph().clone(), path)?,
            Purpose::ExportLighter => self.export(open::for_headsets(self.document.graph())?, path)?,
            Purpose::Report => self.jobs.save(save::report(study, self.pictures, path)?),
            Purpose::SaveNumbers => save::numbers(study, self.pictures, path, self.actions)?,
            Purpose::Merge(frames) => self.jobs.merge(frames, path)?,
            Purpose::SavePicture => {
                let port = self.selection.shown_port(self.document.graph());
                self.jobs.save(save::picture(study, self.pictures, port, path)?);
            }
            Purpose::SaveValues => {
                self.jobs.save(save::values(study, self.pictures, self.selection.port.as_deref(), path)?);
            }
        }
        Ok(())
    }
}
