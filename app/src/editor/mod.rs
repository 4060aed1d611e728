//! The editor. Its window only draws and edits; pictures are read and rendered on other threads.
//!
//! ```text
//!             ┌──────────── Context, read-only ◀─────────────┐
//!             ▼                                              │
//!  menu, viewer, canvas, panels, dialog ──Actions──▶ apply ──▶ Document, Selection, Pictures, Playback, Jobs, Storage
//!                                                     ▲      │
//!                     what other threads have done ───┘      └──▶ Preview and AllCases, which follow from the rest
//! ```
//!
//! A panel keeps only its own zoom, tab or typed text. `apply` runs after all have drawn, and is the only writer.

mod action;
mod alert;
mod all_cases;
mod apply;
mod canvas;
mod cases;
mod commands;
mod context;
mod dialogs;
pub mod document;
mod files;
mod fonts;
mod group_folder;
mod jobs;
mod manual;
mod menu;
mod open_study;
mod panels;
mod pictures;
mod playback;
mod preview;
mod selection;
mod status;
mod storage;
mod style;
mod viewer;
mod window;
mod window_layout;

use std::path::PathBuf;
use std::sync::Arc;

use action::{Action, Actions};
use apply::{Model, Views};
use context::Context;
use dialogs::Dialog;
use document::Document;
use entoptic_frontend::device::Backend;
use entoptic_frontend::worker::Wake;
use entoptic_study::evaluate;
use entoptic_study::pictures::Corrections;
use files::FileAction;
pub use jobs::{Choice, Chooser, Question};
use open_study::OpenStudy;
pub use open_study::is_open;
pub use preview::NodeThumbnail;
pub(crate) use preview::{PreviewRenderer, RenderRequest, compile_lacking};
pub use window::run;

/// What the editor starts with.
pub struct Start {
    /// Pictures, studies, presets or graph files.
    pub files: Vec<PathBuf>,
    pub corrections: Corrections,
    pub backend: Backend,
    /// Where settings and unsaved work are kept.
    pub state_folder: Option<PathBuf>,
    /// If this is false, paths are typed instead.
    pub uses_system_dialogs: bool,
}

pub struct Editor {
    model: Model,
    views: Views,
    open_study: OpenStudy,
    /// It is true until the files of [`Start`] are open. Undo does not go back past them.
    is_starting: bool,
    title: String,
    fonts: fonts::FallbackFonts,
}

impl Editor {
    pub fn new(creation: &eframe::CreationContext<'_>, start: Start) -> Self {
        let window = creation.egui_ctx.clone();
        style::apply(&window);
        let woken = window.clone();
        let wake: Wake = Arc::new(move || woken.request_repaint());
        let mut actions = Actions::default();
        let gpu = start.backend.try_to_open().unwrap_or_else(|error| {
            actions.complain(evaluate::cpu_takes_over(&error));
            None
        });
        let chooser = start.uses_system_dialogs.then(jobs::system_chooser);
        let open_study = OpenStudy::new(start.state_folder.clone(), wake.clone());
        let model = Model {
            document: Document::default(),
            selection: Default::default(),
            pictures: pictures::Pictures::new(wake.clone()),
            playback: Default::default(),
            preview: preview::Preview::new(wake.clone(), gpu.clone()),
            all_cases: all_cases::AllCases::new(wake.clone()),
            jobs: jobs::Jobs::new(wake, gpu, chooser),
            storage: storage::Storage::open(start.state_folder),
            message: None,
            closing: Default::default(),
            window,
        };
        actions.push(FileAction::OpenAll(start.files, start.corrections));
        if let Some(work) = model.storage.abandoned_work() {
            actions.push(Action::Tell(Dialog::Recover(work.into())));
        }
        let views = Views { window_layout: model.storage.window_layout().clone(), ..Views::default() };
        let mut editor =
            Self { model, views, open_study, is_starting: true, title: String::new(), fonts: Default::default() };
        apply::all(&mut editor.model, &mut editor.views, actions);
        editor
    }

    /// Turns what the window and other threads have to say into actions.
    fn receive(&mut self, actions: &mut Actions) {
        let Model { window, document, preview, jobs, closing, .. } = &mut self.model;
        preview.receive(window, actions);
        jobs.receive(actions);
        // What a dialog is about must not change beneath it, so the news waits.
        if self.views.dialog.is_none() && self.open_study.has_been_written(document.path()) {
            actions.push(FileAction::Renew);
        }
        let dropped: Vec<PathBuf> =
            window.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
        if !dropped.is_empty() {
            actions.push(FileAction::OpenAll(dropped, Corrections::default()));
        }
        let has_something_to_lose = document.is_changed() || jobs.is_saving();
        if window.input(|input| input.viewport().close_requested()) && has_something_to_lose && !closing.is_granted() {
            window.send_viewport_cmd(egui::ViewportCommand::CancelClose);
            actions.push(FileAction::Quit);
        }
    }

    fn draw(&mut self, ui: &mut egui::Ui, actions: &mut Actions) {
        let context = &Context::of(&self.model);
        let Views { viewer, canvas, panels, dialog, alert, window_layout, .. } = &mut self.views;
        window_layout.follow(ui.ctx());
        let mut of_keys = Actions::default();
        if dialog.is_none() {
            commands::read_keys(ui.ctx(), context, &mut of_keys);
        }
        egui::Panel::top("menu").show(ui, |ui| menu::show(ui, context, actions));
        egui::Panel::bottom("status")
            .show(ui, |ui| status::show(ui, window_layout.has_graph(ui.ctx()), context, actions));
        window_layout.side_panel(ui, |ui| panels.show(ui, context, actions));
        window_layout.shows_cases &= context.study.has_several_cases();
        let shows_cases = window_layout.shows_cases;
        window_layout.lower_panel(ui, canvas.wanted_height(), |ui| match shows_cases {
            true => cases::table(ui, context, actions),
            false => canvas.show(ui, context, actions),
        });
        if context.study.has_several_cases() {
            egui::Panel::top("cases").show(ui, |ui| cases::bar(ui, shows_cases, context, actions));
        }
        let picture = egui::CentralPanel::no_frame().show(ui, |ui| viewer.show(ui, context, actions)).inner;
        alert.show(ui, picture, context, actions);
        if let Some(dialog) = dialog {
            dialog.show(ui, context, actions);
        }
        // Ctrl+S saves what a field has handed over in this very frame.
        of_keys.put_first(std::mem::take(actions));
        *actions = of_keys;
    }

    /// Brings the pictures, the clock, the player and the kept work into step with the study.
    fn follow_study(&mut self) {
        let mut actions = Actions::default();
        let Model { document, pictures, playback, preview, .. } = &mut self.model;
        pictures.keep(document, false, &mut actions);
        if let Some(step_s) = playback.step_s(preview.is_ready_for_a_frame()) {
            actions.push(Action::Tick(step_s));
        }
        apply::all(&mut self.model, &mut self.views, actions);

        let mut actions = Actions::default();
        let Model { window, document, pictures, playback, preview, all_cases, jobs, storage, .. } = &mut self.model;
        let is_shown = pictures.of_case(document.presentation().first()).is_some_and(|first| preview.shows(&first));
        let is_idle = is_shown && preview.is_settled() && all_cases.progress().is_none() && jobs.is_idle();
        pictures.keep(document, is_idle, &mut actions);
        if self.is_starting && !pictures.is_opening() {
            self.is_starting = false;
            document.forget_history();
        }
        jobs.follow(document.presentation(), pictures, &mut actions);
        if !window.input(|input| input.pointer.any_down()) {
            document.end_gesture();
            let is_restless = playback.is_playing() || document.is_merging();
            match storage.keep_safe(document, is_restless) {
                Ok(Some(wait)) => window.request_repaint_after(wait),
                Ok(None) => {}
                Err(error) => actions.complain(error),
            }
        }
        apply::all(&mut self.model, &mut self.views, actions);
    }

    fn ask_for_preview(&mut self) {
        let Model { window, document, selection, pictures, playback, preview, all_cases, .. } = &mut self.model;
        let is_dragging = window.input(|input| input.pointer.any_down() && input.pointer.is_decidedly_dragging());
        let inputs = preview::PreviewInputs {
            presentation: document.presentation(),
            pictures,
            port: selection.shown_port(document.graph()),
            beside: selection.beside.as_deref(),
            inspection: selection.inspection,
            fit: self.views.viewer.fit(document.presentation()),
            is_dragging,
            is_playing: playback.is_playing(),
        };
        preview.ask(window, &inputs);
        if self.views.window_layout.shows_cases {
            all_cases.follow(document.study(), is_dragging || playback.is_playing(), window);
        } else {
            all_cases.rest();
        }
    }

    fn update_title(&mut self) {
        let document = &self.model.document;
        let mark = if document.is_changed() { " •" } else { "" };
        let study = document.path().map(|_| format!("{} – ", document.name())).unwrap_or_default();
        let cases = document.presentation().cases_with_own_picture();
        let pictures: Vec<String> = cases.iter().map(|case| case.picture.name()).collect();
        let title = format!("{study}{}{mark} – Entoptic", pictures.join(" and "));
        if title != self.title {
            self.model.window.send_viewport_cmd(egui::ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}

impl eframe::App for Editor {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        let mut actions = Actions::default();
        self.receive(&mut actions);
        self.draw(ui, &mut actions);
        self.fonts.follow(ui.ctx());
        apply::all(&mut self.model, &mut self.views, actions);
        self.follow_study();
        self.ask_for_preview();
        self.update_title();
    }

    fn on_exit(&mut self) {
        let Model { document, storage, closing, .. } = &mut self.model;
        storage.remember_window_layout(&self.views.window_layout);
        if closing.is_granted() || !document.is_changed() {
            storage.forget_work();
        }
    }
}

/// What tests look at, and stand in for.
impl Editor {
    pub fn with_chooser(mut self, chooser: Chooser) -> Self {
        self.model.jobs.use_chooser(chooser);
        self
    }

    pub fn document(&self) -> &Document {
        &self.model.document
    }

    /// Whether everything that was asked for has been read, drawn and written.
    pub fn is_settled(&self) -> bool {
        let Model { pictures, preview, all_cases, jobs, .. } = &self.model;
        !pictures.is_reading() && all_cases.progress().is_none() && preview.is_settled() && jobs.is_idle()
    }

    /// The pixels of a side in the viewer.
    pub fn shown_pixels(&self, side: usize) -> Option<&egui::ColorImage> {
        Some(&self.model.preview.shown()?.sides.get(side)?.pixels)
    }

    /// The pixels of the value that is kept beside the picture.
    pub fn kept_pixels(&self) -> Option<&egui::ColorImage> {
        Some(&self.model.preview.shown()?.beside.as_ref()?.pixels)
    }

    /// What a node shows in its header: a number, or its thumbnail's pixels.
    pub fn thumbnail_of(&self, id: &str) -> Option<NodeThumbnail<'_>> {
        self.model.preview.thumbnail(id)
    }

    /// The passes that the last preview ran, and the shaders compiled so far.
    pub fn last_work(&self) -> (Vec<&str>, usize) {
        let Some(stats) = self.model.preview.shown().map(|shown| &shown.stats) else { return Default::default() };
        let passes = stats.passes.iter().filter(|pass| pass.has_run);
        (passes.map(|pass| pass.title.as_str()).collect(), stats.shaders_compiled)
    }

    pub fn title(&self) -> &str {
        &self.title
    }

    /// Where the title of a node or a group is on the screen, or the pin of `NODE.PORT`.
    pub fn place_of(&self, name: &str) -> Option<egui::Pos2> {
        self.views.canvas.place_of(self.model.document.graph(), name)
    }

    pub fn canvas_area(&self) -> egui::Rect {
        self.views.canvas.area()
    }

    /// The graph's boxes, and the corners of each of its wires.
    pub fn graph_drawing(&self) -> (Vec<egui::Rect>, Vec<Vec<egui::Pos2>>) {
        self.views.canvas.drawing()
    }
}
