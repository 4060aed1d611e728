//! Opening, saving and exporting, with the questions that come first.

mod open;
mod pictures;
mod purpose;
mod save;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context as _, Result, ensure};
use entoptic_frontend::wildcards;
use entoptic_nodes::Graph;
use entoptic_pictures::depth::Location;
use entoptic_report::page::Logo;
use entoptic_study::pictures::{Corrections, PictureSource};
use entoptic_study::{file, graphs, paths};
pub use purpose::{Next, Purpose};

use super::action::{Action, Actions};
use super::dialogs::Dialog;
use super::document::{Document, Edit};
use super::group_folder::{self, GroupFolder};
use super::jobs::Jobs;
use super::pictures::Pictures;
use super::selection::Selection;
use super::storage::{Storage, UnsavedWork};

pub enum FileAction {
    /// Opens pictures, studies, presets or graph files that came together.
    OpenAll(Vec<PathBuf>, Corrections),
    /// Begins another study with these pictures.
    Begin(Vec<PictureSource>),
    /// Adds these pictures to the study.
    Join(Vec<PictureSource>),
    /// Takes up the pictures that another program has put into the study's file.
    Renew,
    /// Asks how these frames are to be merged.
    Merge(Vec<PathBuf>),
    /// Asks for a path, unless the study or the graph that is saved has one.
    Save(Purpose),
    Ask(Purpose),
    Use(Purpose, PathBuf, Replacing),
    /// Saves the group in this place among the user's own.
    SaveGroup(usize),
    BrowseGroups,
    NewGraph,
    CopyNumbers,
    Quit,
    /// Unsaved work has been settled.
    GoOn(Next),
    Restore(Arc<UnsavedWork>),
    Discard(Arc<UnsavedWork>),
}

impl FileAction {
    pub fn open(path: impl Into<PathBuf>) -> Self {
        Self::OpenAll(vec![path.into()], Corrections::default())
    }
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
            FileAction::OpenAll(paths, corrections) => self.open(paths, corrections)?,
            FileAction::Begin(sources) => pictures::begin(sources, self.pictures, self.actions),
            FileAction::Join(sources) => pictures::join(self.document.study(), sources, self.actions),
            FileAction::Renew => open::renewed_study(self)?,
            FileAction::Merge(frames) => self.ask_how_to_merge(frames)?,
            FileAction::Save(purpose) => {
                let own = if matches!(purpose, Purpose::SaveGraph(_)) {
                    self.document.graph_path()
                } else {
                    self.document.path()
                };
                match own.map(Path::to_owned) {
                    Some(path) if self.storage.versions.has_changed(&path) => {
                        self.actions.push(Dialog::ChangedOutside(purpose, path));
                    }
                    Some(path) => self.use_complete_path(purpose, &path)?,
                    None => self.ask(purpose),
                }
            }
            FileAction::Ask(purpose) => self.ask(purpose),
            FileAction::Use(purpose, path, replacing) => self.use_path(purpose, &path, replacing)?,
            FileAction::SaveGroup(group) => {
                let title = &self.document.graph().groups().get(group).context("the group is gone")?.title;
                self.use_path(Purpose::SaveGroup(group), &self.group_folder()?.path_of(title)?, Replacing::NotAsked)?;
            }
            FileAction::BrowseGroups => self.actions.push(Action::Browse(self.group_folder()?.made()?.to_owned())),
            FileAction::NewGraph => self.settle_before(Next::NewGraph)?,
            FileAction::CopyNumbers => self.jobs.save(save::copied_numbers(self.document, self.pictures)?),
            FileAction::Quit => self.settle_before(Next::Quit)?,
            FileAction::GoOn(next) => self.go_on(next)?,
            FileAction::Restore(work) => open::restore(self, &work)?,
            FileAction::Discard(work) => work.discard(),
        }
        Ok(())
    }

    fn group_folder(&self) -> Result<GroupFolder> {
        self.storage.group_folder().context("this system has no folder for a user's own files")
    }

    fn ask(&mut self, purpose: Purpose) {
        if self.jobs.has_chooser() {
            self.jobs.choose(&purpose.question(self.document), purpose);
        } else {
            self.actions.push(Dialog::path(purpose));
        }
    }

    fn ask_how_to_merge(&mut self, frames: Vec<PathBuf>) -> Result<()> {
        ensure!(frames.len() > 1, "A bracket has at least two frames; choose all of them.");
        self.actions.push(Dialog::merge(frames, self.storage.cameras()));
        Ok(())
    }

    /// Studies and graphs are opened first, so that the pictures that came with them are seen through them.
    fn open(&mut self, mut files: Vec<PathBuf>, mut corrections: Corrections) -> Result<()> {
        if pictures::is_bracket(&files) {
            return self.ask_how_to_merge(files);
        }
        let is_document = |path: &mut PathBuf| file::is_study(path) || graphs::is_graph(path);
        let documents: Vec<PathBuf> = files.extract_if(.., is_document).collect();
        let has_study = documents.iter().any(|path| file::is_study(path));
        let depths: Vec<PathBuf> = files.extract_if(.., |path| paths::has_ending(path, "zbf")).collect();
        let sources = match (&files[..], &depths[..]) {
            ([], [depth]) if !has_study => {
                pictures::depth(self.document.study(), self.document.study().shown, depth, self.actions);
                Vec::new()
            }
            ([] | [_], [depth]) => {
                corrections.depth.origin = Some(Location::File(paths::absolute(depth)));
                pictures::sources(&files, &[], &corrections)?
            }
            _ => pictures::sources(&files, &depths, &corrections)?,
        };
        for path in documents {
            let is_study = file::is_study(&path);
            self.settle_before(if is_study {
                Next::OpenStudy(path, corrections.clone())
            } else {
                Next::OpenGraph(path)
            })?;
        }
        pictures::open(self.document.study(), sources, &corrections, self.actions);
        Ok(())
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
            Next::OpenStudy(path, corrections) => open::study(self, &path, corrections),
            Next::OpenGraph(path) => open::graph(self, &path),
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
        let graph = graphs::roles::with_viewing_time(&graph, self.document.study().task.viewing_time_s);
        graphs::export(&graph, self.document.graph_path(), path)?;
        self.actions.say(format!("Saved {}", path.display()));
        Ok(())
    }

    fn finish_saving(&mut self, path: &Path, next: Option<Next>) {
        self.storage.versions.note(path);
        if let Some(next) = next {
            self.actions.push(FileAction::GoOn(next));
        }
    }

    fn use_complete_path(&mut self, purpose: Purpose, path: &Path) -> Result<()> {
        let study = self.document.study();
        let presentation = self.document.presentation();
        match purpose {
            Purpose::Open => self.open(wildcards::all(path)?, Corrections::default())?,
            Purpose::AddPictures => {
                let sources = pictures::sources(&wildcards::all(path)?, &[], &Corrections::default())?;
                pictures::join(study, sources, self.actions);
            }
            Purpose::Compare => open::other_side(presentation.first(), path, self.actions)?,
            Purpose::Locate(id) => pictures::located(study, id, path, self.actions),
            Purpose::Depth(id) => pictures::depth(study, id, path, self.actions),
            Purpose::LightGroup(id) => pictures::light_group(study, id, path, self.actions),
            Purpose::NodePicture(parameter) => self.actions.push(open::node_picture(parameter, path)?),
            Purpose::SaveStudy(next) => {
                save::study(self.document, path, self.actions)?;
                self.finish_saving(path, next);
            }
            Purpose::SaveGraph(next) => {
                save::graph(self.document, path, self.actions)?;
                self.finish_saving(path, next);
            }
            Purpose::Export => self.export(self.document.graph().clone(), path)?,
            Purpose::ExportLighter(settings) => {
                let mut lighter = Graph::clone(self.document.graph());
                settings.iter().try_for_each(|(parameter, word)| lighter.set(parameter, *word))?;
                self.export(lighter.into(), path)?;
            }
            Purpose::SaveGroup(group) => {
                group_folder::save(self.document.graph(), group, path)?;
                self.actions.say(format!("Saved {}. The add menu offers it under “My groups”.", path.display()));
            }
            Purpose::Report => {
                self.jobs.save(save::report(self.document, self.pictures, path)?);
                self.storage.remember_firm(&study.report.firm);
            }
            Purpose::Logo => {
                Logo::read(path)?;
                let mut settings = study.report.clone();
                settings.firm.logo = Some(paths::absolute(path));
                self.actions.push(Edit::Report(settings));
                self.actions.push(Dialog::Report);
            }
            Purpose::SaveNumbers => self.jobs.save(save::numbers(self.document, self.pictures, path)?),
            Purpose::Frames => self.ask_how_to_merge(wildcards::all(path)?)?,
            Purpose::Merge(request) => self.jobs.merge(request, path)?,
            Purpose::SavePicture => {
                let port = self.selection.shown_port(self.document.graph());
                let inspected = port.map(|port| (port, self.selection.inspection));
                self.jobs.save(save::picture(presentation, self.pictures, inspected, path)?);
            }
            Purpose::SavePanorama => self.jobs.save(save::panorama(presentation, self.pictures, path)?),
            Purpose::SaveValues => {
                self.jobs.save(save::values(presentation, self.pictures, self.selection.port.as_deref(), path)?);
            }
        }
        Ok(())
    }
}
