//! The questions that block the window. Escape dismisses each.

mod arrange;
mod export;
mod merge;
mod report;

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, ensure};
use egui::{Key, TextEdit, Ui};
use entoptic_nodes::{Graph, GraphError};
use entoptic_science::text::for_reading;
use entoptic_study::Study;
use entoptic_study::pictures::PictureSource;

use super::action::{Action, Actions};
use super::context::Context;
use super::document::GraphEdit;
use super::files::{FileAction, Next, Purpose, Replacing};
use super::storage::UnsavedWork;
use super::{menu, style};
use crate::cameras::Cameras;

pub enum Dialog {
    Path(Purpose, Field),
    Replace(Purpose, PathBuf),
    /// The file that Save would write has been changed by another program or another window.
    ChangedOutside(Purpose, PathBuf),
    /// Pictures have been opened in a study that has something worth keeping for them.
    AddOrBegin(Vec<PictureSource>),
    Arrange(arrange::Arrangement),
    Merge(Box<merge::MergeForm>),
    Unsaved(Next),
    Recover(Arc<UnsavedWork>),
    Export(Result<export::Costs, GraphError>),
    Report,
    /// A report that is there to be looked at.
    Saved(PathBuf),
    /// Renames the node of this id.
    Rename(String, Field),
    /// A title, and what there is to say.
    Info(&'static str, String),
    Shortcuts,
}

/// A line to type in.
#[derive(Default)]
pub struct Field {
    typed: String,
    problem: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Answer {
    Ok,
    Save,
    SaveAs,
    Add,
    Begin,
    Merge,
    Replace,
    Restore,
    Export,
    ExportLighter,
    Write,
    Open,
    Discard,
    Cancel,
    Later,
    Close,
}

impl Answer {
    fn label(self) -> &'static str {
        match self {
            Self::Ok => "OK",
            Self::Save => "Save",
            Self::SaveAs => "Save as…",
            Self::Add => "Add to this study",
            Self::Begin => "Start a new study",
            Self::Merge => "Merge…",
            Self::Replace => "Replace",
            Self::Restore => "Restore",
            Self::Export => "Export…",
            Self::ExportLighter => "Export it with that…",
            Self::Write => "Save the report…",
            Self::Open => "Open it",
            Self::Discard => "Discard",
            Self::Cancel => "Cancel",
            Self::Later => "Later",
            Self::Close => "Close",
        }
    }
}

impl Dialog {
    pub fn path(purpose: Purpose) -> Self {
        Self::Path(purpose, Field::default())
    }

    pub fn rename(id: &str) -> Self {
        Self::Rename(id.to_owned(), Field { typed: id.to_owned(), problem: None })
    }

    pub fn export(graph: &Graph) -> Self {
        Self::Export(export::Costs::of(graph))
    }

    pub fn arrange(study: &Study) -> Self {
        Self::Arrange(arrange::Arrangement::of(study))
    }

    pub fn merge(frames: Vec<PathBuf>, cameras: Option<Cameras>) -> Self {
        Self::Merge(merge::MergeForm::new(frames, cameras).into())
    }

    /// Where it says what is wrong with what was typed, if anything is typed in it.
    pub fn problem(&mut self) -> Option<&mut Option<String>> {
        match self {
            Self::Path(_, field) | Self::Rename(_, field) => Some(&mut field.problem),
            Self::Arrange(arrangement) => Some(&mut arrangement.problem),
            Self::Merge(form) => Some(&mut form.problem),
            _ => None,
        }
    }

    fn title(&self) -> &'static str {
        match self {
            Self::Path(purpose, _) => purpose.title(),
            Self::Replace(..) => "Replace the file?",
            Self::ChangedOutside(..) => "The file has changed",
            Self::AddOrBegin(_) => "Is it the same job?",
            Self::Arrange(_) => "Arrange the study",
            Self::Merge(_) => "Merge a bracket",
            Self::Unsaved(_) => "Save your changes?",
            Self::Recover(_) => "Unsaved work was found",
            Self::Export(_) => "Ready for VR?",
            Self::Report => "A report for your client",
            Self::Saved(_) => "The report is saved",
            Self::Rename(..) => "Rename the node",
            Self::Info(title, _) => title,
            Self::Shortcuts => "Keys and mouse",
        }
    }

    fn answers(&self) -> &'static [Answer] {
        match self {
            Self::Path(..) | Self::Rename(..) | Self::Arrange(_) => &[Answer::Ok, Answer::Cancel],
            Self::ChangedOutside(..) => &[Answer::SaveAs, Answer::Replace, Answer::Cancel],
            Self::AddOrBegin(_) => &[Answer::Add, Answer::Begin, Answer::Cancel],
            Self::Merge(_) => &[Answer::Merge, Answer::Cancel],
            Self::Replace(..) => &[Answer::Replace, Answer::Cancel],
            Self::Unsaved(_) => &[Answer::Save, Answer::Discard, Answer::Cancel],
            Self::Recover(_) => &[Answer::Restore, Answer::Discard, Answer::Later],
            Self::Export(Ok(costs)) if costs.remedy.is_none() => &[Answer::Export, Answer::Cancel],
            Self::Export(Ok(_)) => &[Answer::ExportLighter, Answer::Export, Answer::Cancel],
            Self::Report => &[Answer::Write, Answer::Cancel],
            Self::Saved(_) => &[Answer::Open, Answer::Close],
            Self::Export(Err(_)) | Self::Info(..) | Self::Shortcuts => &[Answer::Close],
        }
    }

    /// `None` if the answer only closes the dialog.
    pub fn action_for(&self, answer: Answer) -> Result<Option<Action>> {
        let action = match (self, answer) {
            (Self::Rename(id, field), Answer::Ok) => {
                return Ok(Some(GraphEdit::Rename(id.clone(), field.typed.trim().to_owned()).into()));
            }
            (Self::Path(purpose, field), Answer::Ok) => {
                FileAction::Use(purpose.clone(), typed_path(&field.typed)?, Replacing::NotAsked)
            }
            (Self::Arrange(arrangement), Answer::Ok) => return Ok(arrangement.edit().map(Action::from)),
            (Self::Merge(form), Answer::Merge) => FileAction::Ask(Purpose::Merge(form.request()?.into())),
            (Self::AddOrBegin(sources), Answer::Add) => FileAction::Join(sources.clone()),
            (Self::AddOrBegin(sources), Answer::Begin) => FileAction::Begin(sources.clone()),
            (Self::ChangedOutside(purpose, _), Answer::SaveAs) => FileAction::Ask(purpose.clone()),
            (Self::Replace(purpose, path) | Self::ChangedOutside(purpose, path), Answer::Replace) => {
                FileAction::Use(purpose.clone(), path.clone(), Replacing::Agreed)
            }
            (Self::Unsaved(next @ (Next::OpenGraph(_) | Next::NewGraph)), Answer::Save) => {
                FileAction::Save(Purpose::SaveGraph(Some(next.clone())))
            }
            (Self::Unsaved(next), Answer::Save) => FileAction::Save(Purpose::SaveStudy(Some(next.clone()))),
            (Self::Unsaved(next), Answer::Discard) => FileAction::GoOn(next.clone()),
            (Self::Recover(work), Answer::Restore) => FileAction::Restore(work.clone()),
            (Self::Recover(work), Answer::Discard) => FileAction::Discard(work.clone()),
            (Self::Export(_), Answer::Export) => FileAction::Ask(Purpose::Export),
            (Self::Export(Ok(export::Costs { remedy: Some(remedy), .. })), Answer::ExportLighter) => {
                FileAction::Ask(Purpose::ExportLighter(remedy.settings.clone()))
            }
            (Self::Report, Answer::Write) => FileAction::Ask(Purpose::Report),
            (Self::Saved(path), Answer::Open) => return Ok(Some(Action::Browse(path.clone()))),
            _ => return Ok(None),
        };
        Ok(Some(action.into()))
    }

    pub fn show(&mut self, ui: &Ui, context: &Context<'_>, actions: &mut Actions) {
        let modal = egui::Modal::new("dialog".into()).show(ui.ctx(), |ui| {
            ui.set_width(if matches!(self, Self::Arrange(_)) { 560.0 } else { 440.0 });
            ui.heading(self.title());
            ui.add_space(6.0);
            let mut given = self.contents(ui, context, actions);
            ui.add_space(8.0);
            ui.horizontal(|ui| {
                for &answer in self.answers() {
                    if ui.button(answer.label()).clicked() {
                        given = Some(answer);
                    }
                }
            });
            given
        });
        if let Some(answer) = modal.inner.or(modal.should_close().then_some(Answer::Cancel)) {
            actions.push(answer);
        }
    }

    /// Gives an answer that comes from the keyboard.
    fn contents(&mut self, ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) -> Option<Answer> {
        let words = match self {
            Self::Path(_, field) => return field.show(ui, "Path"),
            Self::Rename(_, field) => return field.show(ui, "New name"),
            Self::Export(costs) => {
                export::show(ui, costs);
                return None;
            }
            Self::Arrange(arrangement) => {
                arrangement.show(ui, context.study);
                return None;
            }
            Self::Merge(form) => {
                form.show(ui);
                return None;
            }
            Self::ChangedOutside(_, path) => format!(
                "{} has been saved by another window or program since you opened it. Replacing it loses those changes.",
                path.display()
            ),
            Self::AddOrBegin(sources) => {
                let what = match &sources[..] {
                    [source] => source.name(),
                    _ => "These pictures".to_owned(),
                };
                format!("{what} can join this study, and share its view, its targets, its regions and its calibration.")
            }
            Self::Report => {
                report::show(ui, context.study, actions);
                return None;
            }
            Self::Saved(path) => {
                format!("{}\nIt opens in a browser, which can also print it or save it as a PDF.", path.display())
            }
            Self::Shortcuts => {
                menu::list_shortcuts(ui);
                return None;
            }
            Self::Replace(_, path) => format!("{} exists already.", path.display()),
            Self::Unsaved(Next::OpenGraph(_) | Next::NewGraph) => {
                format!("The graph “{}” has changes that are not saved.", context.case.observer.graph.name)
            }
            Self::Unsaved(_) => format!("The study “{}” has changes that are not saved.", context.document.name()),
            Self::Recover(work) => format!("Entoptic ended while “{}” had changes that were not saved.", work.name()),
            Self::Info(_, text) => for_reading(text),
        };
        ui.label(words);
        None
    }
}

impl Field {
    fn show(&mut self, ui: &mut Ui, label: &str) -> Option<Answer> {
        let label = ui.label(label);
        let line = TextEdit::singleline(&mut self.typed).desired_width(f32::INFINITY);
        let line = ui.add(line).labelled_by(label.id);
        let is_entered = line.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if ui.memory(|memory| memory.focused().is_none()) {
            line.request_focus();
        }
        if let Some(problem) = &self.problem {
            ui.colored_label(style::ERROR, for_reading(problem));
        }
        is_entered.then_some(Answer::Ok)
    }
}

/// Takes a path as file managers copy it and as shells write it.
fn typed_path(typed: &str) -> Result<PathBuf> {
    let typed = typed.trim().trim_matches(['"', '\'']);
    ensure!(!typed.is_empty(), "Type the path of a file.");
    Ok(typed.strip_prefix("~/").zip(std::env::home_dir()).map_or(typed.into(), |(rest, home)| home.join(rest)))
}
