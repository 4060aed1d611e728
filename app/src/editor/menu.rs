//! The commands, each declared once for its menu item, its key and the list of keys.

use egui::{Event, Key, KeyboardShortcut, Modifiers, Ui};
use entoptic_nodes::Graph;
use entoptic_pictures::{ReadOptions, SAMPLES};

use super::Editor;
use super::dialogs::Dialog;
use super::document::Edit;
use super::files::Purpose;

const PASTE_OFFSET: [f32; 2] = [30.0, 30.0];

#[derive(Clone, Copy, PartialEq)]
pub enum Command {
    Open,
    TypePath,
    Save,
    SaveAs,
    SavePicture,
    Export,
    Headset,
    Quit,
    Undo,
    Redo,
    Add,
    Cut,
    Copy,
    Paste,
    Duplicate,
    Delete,
    Rename,
    Bypass,
    SelectAll,
    FrameAll,
    ShowOutput,
    Play,
    Shortcuts,
}

const CONTROL: Modifiers = Modifiers::COMMAND;
const CONTROL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// Each with its menu. A key with Shift comes before the same key without, which would take it too.
const COMMANDS: &[(Command, &str, &str, Modifiers, Key)] = &[
    (Command::Open, "File", "Open…", CONTROL, Key::O),
    (Command::TypePath, "File", "Open by typing a path…", CONTROL, Key::L),
    (Command::SaveAs, "File", "Save graph as…", CONTROL_SHIFT, Key::S),
    (Command::Save, "File", "Save graph", CONTROL, Key::S),
    (Command::SavePicture, "File", "Save picture…", CONTROL, Key::P),
    (Command::Export, "File", "Export for VR…", CONTROL, Key::E),
    (Command::Headset, "File", "Open in headset", CONTROL, Key::R),
    (Command::Quit, "File", "Quit", CONTROL, Key::Q),
    (Command::Redo, "Edit", "Redo", CONTROL_SHIFT, Key::Z),
    (Command::Undo, "Edit", "Undo", CONTROL, Key::Z),
    (Command::Cut, "Edit", "Cut", CONTROL, Key::X),
    (Command::Copy, "Edit", "Copy", CONTROL, Key::C),
    (Command::Paste, "Edit", "Paste", CONTROL, Key::V),
    (Command::SelectAll, "Edit", "Select all", CONTROL, Key::A),
    (Command::Add, "Graph", "Add a node…", Modifiers::SHIFT, Key::A),
    (Command::Duplicate, "Graph", "Duplicate", CONTROL, Key::D),
    (Command::Delete, "Graph", "Delete", Modifiers::NONE, Key::Delete),
    (Command::Rename, "Graph", "Rename…", Modifiers::NONE, Key::F2),
    (Command::Bypass, "Graph", "Bypass", Modifiers::NONE, Key::M),
    (Command::FrameAll, "View", "Frame all", Modifiers::NONE, Key::F),
    (Command::ShowOutput, "View", "Show the output", Modifiers::NONE, Key::O),
    (Command::Play, "View", "Play or pause", Modifiers::NONE, Key::Space),
    (Command::Shortcuts, "Help", "Keys and mouse…", Modifiers::NONE, Key::F1),
];

const MOUSE: &[(&str, &str)] = &[
    ("Pan, or look around a panorama", "drag the picture"),
    ("Zoom", "scroll"),
    ("Probe a region", "Shift+drag the picture"),
    ("Select several nodes", "Shift+click, Shift+drag"),
    ("Remove a wire", "right-click it"),
];

pub fn list_shortcuts(ui: &mut Ui) {
    let keys = COMMANDS.iter().map(|&(_, _, label, modifiers, key)| {
        (label.trim_end_matches('…'), ui.ctx().format_shortcut(&KeyboardShortcut::new(modifiers, key)))
    });
    let rows: Vec<_> = MOUSE.iter().map(|&(what, how)| (what, how.to_owned())).chain(keys).collect();
    let height = ui.ctx().content_rect().height() - 160.0;
    egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
        egui::Grid::new("shortcuts").striped(true).min_col_width(210.0).show(ui, |ui| {
            for (what, how) in rows {
                ui.label(what);
                ui.weak(how);
                ui.end_row();
            }
        });
    });
}

impl Editor {
    pub(super) fn menu_bar(&mut self, ui: &mut Ui) {
        egui::MenuBar::new().ui(ui, |ui| {
            for menu in ["File", "Edit", "Graph", "View", "Help"] {
                ui.menu_button(menu, |ui| {
                    let mut commands: Vec<_> =
                        COMMANDS.iter().filter(|command| command.1 == menu).map(|command| command.0).collect();
                    commands.sort_by_key(|&command| command as u8);
                    for command in commands {
                        self.command_button(ui, command);
                        if command == Command::TypePath {
                            self.file_lists(ui);
                        }
                    }
                });
            }
        });
    }

    fn file_lists(&mut self, ui: &mut Ui) {
        let samples = SAMPLES.iter().map(Into::into).collect();
        for (title, paths) in [("Open recent", self.storage.recent.clone()), ("Open a sample", samples)] {
            ui.add_enabled_ui(!paths.is_empty(), |ui| {
                ui.menu_button(title, |ui| {
                    for path in paths {
                        let name = path.file_name().unwrap_or_default().to_string_lossy().replace("sample:", "");
                        if ui.button(name).on_hover_text(path.display().to_string()).clicked() {
                            self.open(path, ReadOptions::default());
                        }
                    }
                });
            });
        }
        ui.separator();
    }

    pub(super) fn command_button(&mut self, ui: &mut Ui, command: Command) {
        let Some(&(_, _, label, modifiers, key)) = COMMANDS.iter().find(|known| known.0 == command) else { return };
        let button =
            egui::Button::new(label).shortcut_text(ui.ctx().format_shortcut(&KeyboardShortcut::new(modifiers, key)));
        if ui.add_enabled(self.can_run(command), button).clicked() {
            self.run(command);
        }
    }

    pub(super) fn shortcuts(&mut self) {
        let context = self.context.clone();
        if self.dialog.is_some() || context.text_edit_focused() || context.input(|input| input.pointer.any_down()) {
            return;
        }
        // The window turns the clipboard's keys into events of their own.
        for event in context.input(|input| input.events.clone()) {
            match event {
                Event::Copy => self.run(Command::Copy),
                Event::Cut => self.run(Command::Cut),
                Event::Paste(text) => self.paste(&text),
                _ => {}
            }
        }
        let aliases =
            [(Command::Redo, "", "", CONTROL, Key::Y), (Command::Delete, "", "", Modifiers::NONE, Key::Backspace)];
        for &(command, _, _, modifiers, key) in COMMANDS.iter().chain(&aliases) {
            if context.input_mut(|input| input.consume_shortcut(&KeyboardShortcut::new(modifiers, key))) {
                // The key's letter must not land in a search field that the command opens.
                context.input_mut(|input| input.events.retain(|event| !matches!(event, Event::Text(_))));
                self.run(command);
            }
        }
    }

    fn can_run(&self, command: Command) -> bool {
        use Command::*;
        match command {
            Undo => self.document.can_undo(),
            Redo => self.document.can_redo(),
            Cut | Copy | Duplicate | Delete | Bypass => !self.canvas.selection.is_empty(),
            Rename => self.canvas.selection.len() == 1,
            _ => true,
        }
    }

    pub(super) fn run(&mut self, command: Command) {
        if !self.can_run(command) {
            return;
        }
        let selection = self.canvas.selection.clone();
        match command {
            Command::Open => self.ask_for_path(Purpose::Open),
            Command::TypePath => self.dialog = Some(Dialog::path(Purpose::Open)),
            Command::Save => self.save(None),
            Command::SaveAs => self.ask_for_path(Purpose::SaveGraph(None)),
            Command::SavePicture => self.ask_for_path(Purpose::SavePicture),
            Command::Export => self.dialog = Some(Dialog::export(self.document.graph())),
            Command::Headset => self.open_in_headset().unwrap_or_else(|error| self.complain(error)),
            Command::Quit if self.document.is_changed() => {
                self.dialog = Some(Dialog::Unsaved(super::files::Next::Quit))
            }
            Command::Quit => self.go_on(super::files::Next::Quit),
            Command::Undo => self.document.undo(),
            Command::Redo => self.document.redo(),
            Command::Add => self.canvas.offer_nodes(self.context.pointer_hover_pos(), None),
            Command::Cut => [Command::Copy, Command::Delete].into_iter().for_each(|part| self.run(part)),
            Command::Copy => self.context.copy_text(self.document.extract(&selection).to_ron()),
            Command::Paste => self.context.send_viewport_cmd(egui::ViewportCommand::RequestPaste),
            Command::Duplicate => self.edit(Edit::Paste(self.document.extract(&selection).into(), PASTE_OFFSET)),
            Command::Delete => self.edit(Edit::Remove(selection)),
            Command::Rename => {
                self.dialog =
                    Some(Dialog::Rename { id: selection[0].clone(), typed: selection[0].clone(), problem: None })
            }
            Command::Bypass => {
                let bypasses =
                    selection.iter().any(|id| self.document.graph().node(id).is_ok_and(|node| !node.bypassed));
                self.edit(Edit::Set(selection.iter().map(|id| (format!("{id}.bypassed"), bypasses.into())).collect()));
            }
            Command::SelectAll => self.canvas.selection = self.document.graph().nodes().keys().cloned().collect(),
            Command::FrameAll => {
                self.canvas.frame_all();
                self.viewer.frame_picture();
            }
            Command::ShowOutput => self.viewer.port = None,
            Command::Play => self.viewer.time.toggle(),
            Command::Shortcuts => self.dialog = Some(Dialog::Shortcuts),
        }
    }

    fn paste(&mut self, text: &str) {
        match Graph::from_ron(text) {
            Ok(part) => self.edit(Edit::Paste(part.into(), PASTE_OFFSET)),
            Err(_) => self.complain("The clipboard holds no nodes."),
        }
    }
}
