//! The editor. Its window only draws and edits; pictures are loaded and rendered on other threads.

mod canvas;
mod dialogs;
pub mod document;
mod files;
mod headset;
mod menu;
mod panels;
mod preview;
mod storage;
mod style;
mod viewer;
mod worker;

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, anyhow};
use document::{Document, Edit};
use eframe::egui_wgpu::{WgpuConfiguration, WgpuSetup, WgpuSetupCreateNew};
use entoptic_nodes::GraphError;
use entoptic_pictures::{ReadOptions, SAMPLES};

use crate::device::{self, Backend, Gpu};

/// What the editor starts with.
pub struct Start {
    /// Pictures, presets or graph files, in any order.
    pub files: Vec<PathBuf>,
    pub reading: ReadOptions,
    pub backend: Backend,
    /// Where settings and unsaved work are kept.
    pub state_folder: Option<PathBuf>,
    /// Without them, paths are typed.
    pub uses_system_dialogs: bool,
}

/// A line for the status bar.
struct Message {
    text: String,
    is_error: bool,
}

pub struct Editor {
    context: egui::Context,
    pub document: Document,
    /// Why the graph would not run, and the revision that this was found for.
    fault: (u64, Option<GraphError>),
    files: files::Files,
    storage: storage::Storage,
    preview: preview::Preview,
    viewer: viewer::Viewer,
    canvas: canvas::Canvas,
    panels: panels::Panels,
    dialog: Option<dialogs::Dialog>,
    headset: Option<headset::Headset>,
    message: Option<Message>,
    may_close: bool,
}

pub fn run(start: Start) -> Result<()> {
    let setup = WgpuSetupCreateNew {
        device_descriptor: Arc::new(device::descriptor),
        ..WgpuSetupCreateNew::without_display_handle()
    };
    let options = eframe::NativeOptions {
        viewport: egui::ViewportBuilder::default()
            .with_inner_size([1440.0, 900.0])
            .with_min_inner_size([900.0, 600.0])
            .with_app_id("entoptic"),
        wgpu_options: WgpuConfiguration { wgpu_setup: WgpuSetup::CreateNew(setup), ..Default::default() },
        ..Default::default()
    };
    eframe::run_native("Entoptic", options, Box::new(|creation| Ok(Box::new(Editor::new(creation, start))))).map_err(
        |error| match error {
            eframe::Error::Wgpu(cause) => anyhow!("{} ({cause})", device::NO_ADAPTER),
            other => anyhow!("the editor cannot open a window; `entoptic render` needs none ({other})"),
        },
    )
}

impl Editor {
    pub fn new(creation: &eframe::CreationContext<'_>, start: Start) -> Self {
        let context = creation.egui_ctx.clone();
        style::apply(&context);
        // A software driver would draw the window only after each preview, so there the CPU backend is the default.
        let state = creation.wgpu_render_state.as_ref().filter(|state| match start.backend {
            Backend::Auto => state.adapter.get_info().device_type != wgpu::DeviceType::Cpu,
            chosen => chosen == Backend::Gpu,
        });
        let gpu = state.map(|state| Gpu {
            device: state.device.clone(),
            queue: state.queue.clone(),
            name: state.adapter.get_info().name,
        });
        let mut editor = Self {
            document: Document::preset(entoptic_graphs::ALL[0]),
            fault: (0, None),
            files: files::Files::new(start.uses_system_dialogs),
            storage: storage::Storage::open(start.state_folder),
            preview: preview::Preview::new(&context, gpu),
            viewer: viewer::Viewer::default(),
            canvas: canvas::Canvas::default(),
            panels: panels::Panels::default(),
            dialog: None,
            headset: None,
            message: None,
            may_close: false,
            context,
        };
        editor.files.scene.load(SAMPLES[0].into(), ReadOptions::default(), &editor.context);
        for path in start.files {
            editor.open(path, start.reading.clone());
        }
        editor.dialog = editor.storage.abandoned_work().map(dialogs::Dialog::Recover);
        editor
    }

    /// Applies an edit, or says why not.
    fn edit(&mut self, edit: Edit) {
        match self.document.apply(edit) {
            Ok(added) if added.is_empty() => self.message = None,
            Ok(added) => (self.canvas.selection, self.message) = (added, None),
            Err(error) => self.complain(error),
        }
    }

    fn say(&mut self, text: impl Into<String>) {
        self.message = Some(Message { text: text.into(), is_error: false });
    }

    fn complain(&mut self, error: impl std::fmt::Display) {
        self.message = Some(Message { text: format!("{error:#}"), is_error: true });
    }

    /// Whatever follows from a change of the graph.
    fn follow_document(&mut self) {
        if !self.context.input(|input| input.pointer.any_down()) {
            self.document.end_gesture();
            if let Err(error) = self.storage.keep_safe(&self.document, &self.files.scene.path) {
                self.complain(error);
            }
        }
        if self.fault.0 != self.document.revision() {
            self.fault = (self.document.revision(), self.document.graph().check().err());
            let graph = self.document.graph();
            self.canvas.selection.retain(|id| graph.nodes().contains_key(id));
            self.viewer.port.take_if(|port| graph.port(port).is_err());
            let mark = if self.document.is_changed() { " •" } else { "" };
            self.context
                .send_viewport_cmd(egui::ViewportCommand::Title(format!("{}{mark} – Entoptic", self.document.name())));
            self.context.request_repaint();
        }
    }

    fn status_bar(&mut self, ui: &mut egui::Ui) {
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            ui.weak(self.preview.status());
            if self.files.scene.is_loading() {
                ui.label("Loading…");
            }
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                let fault = self.fault.1.as_ref().map(ToString::to_string).or(self.preview.error.clone());
                let text = match (&self.message, fault) {
                    (Some(Message { text, is_error: true }), _) => egui::RichText::new(text).color(style::ERROR),
                    (_, Some(fault)) => {
                        egui::RichText::new(format!("{fault}. The viewer keeps the last good picture."))
                            .color(style::ERROR)
                    }
                    (Some(Message { text, .. }), None) => text.into(),
                    (None, None) => {
                        egui::RichText::new("Click a node to see its output. Right-click the graph to add one.").weak()
                    }
                };
                ui.add(egui::Label::new(text).truncate());
            });
        });
    }
}

/// What tests look at.
impl Editor {
    /// Whether everything that was asked for has been drawn.
    pub fn is_settled(&self) -> bool {
        !self.files.scene.is_loading() && !self.files.other.is_loading() && self.preview.is_settled()
    }

    /// The picture in the viewer.
    pub fn shown_pixels(&self) -> Option<&egui::ColorImage> {
        self.preview.shown.as_ref().map(|shown| &*shown.sides[0].pixels)
    }

    /// The second picture of a comparison.
    pub fn compared_pixels(&self) -> Option<&egui::ColorImage> {
        Some(&self.preview.shown.as_ref()?.sides.get(1)?.pixels)
    }

    /// The passes that the last preview ran, and the shaders compiled so far.
    pub fn last_work(&self) -> (Vec<&str>, usize) {
        let passes = self.preview.shown.iter().flat_map(|shown| &shown.passes).filter(|pass| pass.has_run);
        (
            passes.map(|pass| pass.title.as_str()).collect(),
            self.preview.shown.as_ref().map_or(0, |shown| shown.shaders_compiled),
        )
    }

    /// Where a node's title is on the screen, or the pin of `NODE.PORT`.
    pub fn place_of(&self, name: &str) -> Option<egui::Pos2> {
        self.canvas.places.get(name).copied()
    }
}

impl eframe::App for Editor {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.receive_files();
        self.preview.receive(ui.ctx());
        self.shortcuts();

        egui::Panel::top("menu").show(ui, |ui| self.menu_bar(ui));
        egui::Panel::bottom("status").show(ui, |ui| self.status_bar(ui));
        egui::Panel::right("inspector")
            .resizable(true)
            .default_size(316.0)
            .size_range(290.0..=640.0)
            .show(ui, |ui| self.side_panel(ui));
        let height = ui.available_height();
        let bare = egui::Frame::NONE;
        let graph = egui::Panel::bottom("graph")
            .resizable(true)
            .frame(bare)
            .default_size(352.0)
            .size_range(90.0..=(height - 160.0).max(352.0));
        graph.show(ui, |ui| self.graph_canvas(ui));
        egui::CentralPanel::no_frame().show(ui, |ui| self.picture_viewer(ui));
        self.show_dialog();

        self.follow_document();
        self.follow_headset();
        self.request_preview();
        if ui.input(|input| input.viewport().close_requested()) && !self.may_close && self.document.is_changed() {
            self.context.send_viewport_cmd(egui::ViewportCommand::CancelClose);
            self.dialog = Some(dialogs::Dialog::Unsaved(files::Next::Quit));
            self.context.request_repaint();
        }
    }

    fn on_exit(&mut self) {
        if self.may_close || !self.document.is_changed() {
            self.storage.forget_work();
        }
    }
}
