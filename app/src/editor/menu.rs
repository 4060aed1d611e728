//! The menu bar, and the list of keys.

use std::path::PathBuf;

use egui::Ui;
use entoptic_pictures::SAMPLES;
use entoptic_study::paths;

use super::action::Actions;
use super::commands::{self, Command, MENUS};
use super::context::Context;
use super::files::FileAction;

const MOUSE: &[(&str, &str)] = &[
    ("Pan, or look around a panorama", "drag the picture"),
    ("Zoom", "scroll"),
    ("Mark a region", "Shift+drag the picture"),
    ("Outline a target", "Mark a target, then drag or click its corners"),
    ("Take the last region away", "Shift+click the picture"),
    ("Select several nodes", "Shift+click, Shift+drag"),
    ("Unfold a group", "double-click it"),
    ("Fold a group", "click its title"),
    ("Insert a node or a group", "drop it on a wire"),
    ("Wire a number into a parameter", "drop the wire on the box"),
    ("Remove a wire", "right-click it"),
];

pub fn show(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    egui::MenuBar::new().ui(ui, |ui| {
        for (title, entries) in MENUS {
            if title == commands::CASES_MENU && !context.study.has_several_cases() {
                continue;
            }
            ui.menu_button(title, |ui| {
                for entry in entries {
                    let button =
                        egui::Button::new(entry.label).shortcut_text(ui.ctx().format_shortcut(&entry.shortcut));
                    if ui.add_enabled(entry.command.can_run(context), button).clicked() {
                        entry.command.run(context, actions);
                    }
                    if entry.command == Command::TypePath {
                        file_list(ui, "Open recent", context.recent, actions);
                        file_list(ui, "Open a sample", &Vec::from_iter(SAMPLES.iter().map(PathBuf::from)), actions);
                        ui.separator();
                    }
                }
            });
        }
    });
}

fn file_list(ui: &mut Ui, title: &str, files: &[PathBuf], actions: &mut Actions) {
    ui.add_enabled_ui(!files.is_empty(), |ui| {
        ui.menu_button(title, |ui| {
            for path in files {
                let name = paths::file_name(path).replace("sample:", "");
                if ui.button(name).on_hover_text(path.display().to_string()).clicked() {
                    actions.push(FileAction::open(path));
                }
            }
        });
    });
}

pub fn list_shortcuts(ui: &mut Ui) {
    let key_row =
        |entry: &commands::Entry| (entry.label.trim_end_matches('…'), ui.ctx().format_shortcut(&entry.shortcut));
    let mouse_rows = MOUSE.iter().map(|&(what, how)| (what, how.to_owned()));
    let rows: Vec<_> = mouse_rows.chain(commands::entries().map(key_row)).collect();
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
