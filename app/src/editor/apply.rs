//! The one writer. It hands each action to its owner, with no more of the editor than that one needs.

use std::collections::VecDeque;

use anyhow::{Context as _, Result};
use entoptic_study::{Axis, Study};

use super::action::{Action, Actions, Show};
use super::alert::Alert;
use super::all_cases::AllCases;
use super::canvas::Canvas;
use super::context::Context;
use super::dialogs::{Answer, Dialog};
use super::document::{Document, Edit, GraphEdit};
use super::files::Files;
use super::jobs::Jobs;
use super::panels::Panels;
use super::pictures::Pictures;
use super::playback::Playback;
use super::preview::Preview;
use super::selection::Selection;
use super::status::Message;
use super::storage::Storage;
use super::viewer::Viewer;
use super::window_layout::WindowLayout;

/// What panels read, and never write.
pub struct Model {
    pub window: egui::Context,
    pub document: Document,
    pub selection: Selection,
    pub pictures: Pictures,
    pub playback: Playback,
    pub preview: Preview,
    pub all_cases: AllCases,
    pub jobs: Jobs,
    pub storage: Storage,
    pub message: Option<Message>,
    pub closing: Closing,
}

/// The panels, each with its own zoom, tab or typed text.
#[derive(Default)]
pub struct Views {
    pub viewer: Viewer,
    pub canvas: Canvas,
    pub panels: Panels,
    pub dialog: Option<Dialog>,
    pub waiting_dialogs: VecDeque<Dialog>,
    pub alert: Alert,
    pub window_layout: WindowLayout,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Closing {
    #[default]
    No,
    /// The user has settled the document as it was at this revision.
    AfterSaving(u64),
    Granted,
}

impl Closing {
    pub fn is_granted(self) -> bool {
        self == Self::Granted
    }
}

pub fn all(model: &mut Model, views: &mut Views, mut actions: Actions) {
    while let Some(action) = actions.take_next() {
        let mut following = Actions::default();
        if let Err(error) = one(model, views, action, &mut following) {
            model.message = Some(Message::error(error));
        }
        actions.put_first(following);
        model.selection.keep_within(model.document.graph());
        model.window.request_repaint();
    }
    views.dialog = views.dialog.take().or_else(|| views.waiting_dialogs.pop_front());
    close_if_saved(model);
}

fn one(model: &mut Model, views: &mut Views, action: Action, following: &mut Actions) -> Result<()> {
    let Model { window, document, selection, pictures, playback, jobs, storage, message, closing, .. } = model;
    match action {
        Action::Edit(edit) => {
            if matches!(edit, Edit::Restart(_) | Edit::Wait(_) | Edit::Seek(_)) {
                playback.pause();
            }
            let before = edit.may_move_pictures().then(|| document.study().clone());
            let sorts_pictures = edit.sorts_pictures();
            let added = document.apply(edit)?;
            if sorts_pictures {
                following.push(Show::NewJob);
            }
            if let Some(before) = before {
                pictures.forget_corrections();
                keep_marks_in_place(document, &before, pictures, following);
            }
            if !added.is_empty() {
                selection.nodes = added;
            }
            *message = None;
        }
        Action::MergedEdit(edit) => document.apply_merged(edit)?,
        Action::Amend(edit) => document.amend(edit)?,
        Action::Undo => {
            playback.pause();
            pictures.forget_corrections();
            document.undo();
        }
        Action::Redo => {
            playback.pause();
            pictures.forget_corrections();
            document.redo();
        }
        Action::Aspect(aspect) => document.follow_window(aspect),
        Action::Time(action) => playback.apply(action),
        Action::Tick(step_s) => playback.tick(step_s, document)?,
        Action::Select(select) => selection.apply(select, document.graph()),
        Action::Picture(proposal) => pictures.propose(proposal),
        Action::File(action) => {
            Files { document, selection, pictures, jobs, storage, actions: following }.apply(action)?;
        }
        Action::Remember(path) => storage.remember(&path),
        Action::Show(what) => show(views, what, &Context::of(model), &model.window, following),
        Action::Ask(dialog) => views.dialog = Some(dialog),
        Action::Tell(dialog) => views.waiting_dialogs.push_back(dialog),
        Action::Answer(answer) => take_answer(model, views, answer, following)?,
        Action::Say(said) => *message = Some(said),
        Action::Dismiss => *message = None,
        Action::Browse(path) => {
            open::that_detached(&path).with_context(|| format!("{} cannot be opened", path.display()))?
        }
        Action::Copy(text) => window.copy_text(text),
        Action::RequestPaste => window.send_viewport_cmd(egui::ViewportCommand::RequestPaste),
        Action::Paste(mut part) => {
            views.canvas.bring_into_view(&mut part);
            following.push(GraphEdit::Paste(part));
            following.push(Show::Selected);
        }
        Action::OpenInHeadset => {
            jobs.open_in_headset(document.presentation(), pictures)?;
            following.say("The player is starting. Your edits show in the headset.");
        }
        Action::Close => {
            playback.pause();
            *closing = Closing::AfterSaving(document.revision());
        }
        Action::StayOpen => *closing = Closing::No,
    }
    Ok(())
}

fn keep_marks_in_place(document: &mut Document, before: &Study, pictures: &Pictures, following: &mut Actions) {
    let unknown = document.keep_marks_in_place(before, |picture| pictures.geometry_of(picture));
    if !unknown.is_empty() {
        let words = format!(
            "The gaze and the marks of {} were set on a picture that is no longer the first one there. \
            If the new one has another lens, set them again.",
            unknown.join(" and ")
        );
        following.push(Action::Tell(Dialog::Info("Check the marks", words)));
    }
}

/// Says how the pictures have been sorted, since their names may have misled.
fn job_in_words(study: &Study) -> String {
    let [options, viewpoints] = [Axis::Option, Axis::Viewpoint].map(|axis| match study.count(axis) {
        1 => format!("1 {}", axis.name()),
        count => format!("{count} {}s", axis.name()),
    });
    format!("By their names, the pictures are {options} from {viewpoints}. “Arrange…” corrects that.")
}

fn show(views: &mut Views, what: Show, context: &Context<'_>, window: &egui::Context, following: &mut Actions) {
    let Context { study, graph, .. } = context;
    match what {
        Show::Tab(tab) => views.panels.show_tab(tab),
        Show::PictureOf(index) => views.panels.show_picture(index),
        Show::Regions => views.panels.show_regions(),
        Show::WholeGraph => views.canvas.frame(Vec::new()),
        Show::Nodes(nodes) => views.canvas.frame(nodes),
        Show::Selected => views.canvas.reveal(graph, &context.selection.nodes),
        Show::GraphOrNot => views.window_layout.show_graph(!views.window_layout.has_graph(window)),
        Show::CasesOrNot => views.window_layout.shows_cases ^= true,
        Show::NewJob if study.has_several_cases() => {
            views.window_layout.shows_cases = true;
            following.say(job_in_words(study));
        }
        Show::NewJob => {}
        Show::WholePicture => views.viewer.zoom_out(),
        Show::AddMenu if views.window_layout.has_graph(window) => {
            views.canvas.offer_nodes(window.pointer_hover_pos(), None, graph, context.group_folder.as_ref())
        }
        Show::AddMenu => views.window_layout.show_graph(true),
    }
}

/// A dialog with something to type in stays open to say what is wrong with it.
fn take_answer(model: &mut Model, views: &mut Views, answer: Answer, following: &mut Actions) -> Result<()> {
    let Some(mut dialog) = views.dialog.take() else { return Ok(()) };
    let result = match dialog.action_for(answer) {
        Ok(Some(action)) => one(model, views, action, following),
        other => other.map(drop),
    };
    match (result, dialog.problem()) {
        (Err(error), Some(problem)) => {
            *problem = Some(format!("{error:#}"));
            views.dialog = Some(dialog);
            Ok(())
        }
        (result, _) => result,
    }
}

/// An edit made while a picture is still being written calls the closing off.
fn close_if_saved(model: &mut Model) {
    match model.closing {
        Closing::AfterSaving(revision) if revision != model.document.revision() => model.closing = Closing::No,
        Closing::AfterSaving(_) if !model.jobs.is_saving() => {
            model.closing = Closing::Granted;
            model.window.send_viewport_cmd(egui::ViewportCommand::Close);
        }
        _ => {}
    }
}
