//! What a report says beside its numbers. The study keeps it as it is typed.

use egui::{CollapsingHeader, Grid, ScrollArea, TextEdit, Ui};
use entoptic_study::results::limits::{KINDS, LimitKind, Limits};
use entoptic_study::{Firm, ReportSection, Study, paths};

use crate::editor::action::{Action, Actions};
use crate::editor::document::Edit;
use crate::editor::files::{FileAction, Purpose};
use crate::editor::panels::controls::number_field;

/// Room for the dialog's heading and its buttons.
const MARGIN: f32 = 150.0;

pub fn show(ui: &mut Ui, study: &Study, actions: &mut Actions) {
    let mut title = study.title.clone();
    let mut notes = study.notes.clone();
    let mut settings = study.report.clone();
    ui.label("One file with the conclusion, the pictures and a viewer to look around in.");
    // Without the least height, it would keep to the size of the dialog before it.
    let room = ui.ctx().content_rect().height() - MARGIN;
    ScrollArea::vertical().max_height(room).min_scrolled_height(room).show(ui, |ui| {
        Grid::new("words").num_columns(2).show(ui, |ui| {
            row(ui, "Title", TextEdit::singleline(&mut title));
            row(ui, "Client", TextEdit::singleline(&mut settings.client));
            row(ui, "Author", TextEdit::singleline(&mut settings.firm.author));
            row(ui, "Date", TextEdit::singleline(&mut settings.date).hint_text("today"));
            row(ui, "Notes", TextEdit::multiline(&mut notes).desired_rows(2).hint_text("They follow the conclusion"));
            logo(ui, &mut settings.firm, actions);
        });
        let has_regions = study.viewpoints.iter().any(|viewpoint| !viewpoint.regions.is_empty());
        let has_limits = settings.limits.all().next().is_some();
        CollapsingHeader::new("Limits")
            .default_open(has_limits)
            .show(ui, |ui| limits(ui, &mut settings.limits, has_regions));
        let leaves_out = !settings.firm.without.is_empty();
        CollapsingHeader::new("Sections").default_open(leaves_out).show(ui, |ui| sections(ui, &mut settings.firm));
    });
    if title != study.title || notes != study.notes {
        actions.push(Action::MergedEdit(Edit::Describe { title, notes }));
    }
    if settings != study.report {
        actions.push(Action::MergedEdit(Edit::Report(settings)));
    }
}

fn row(ui: &mut Ui, name: &str, field: TextEdit<'_>) {
    let label = ui.label(name);
    ui.add(field.desired_width(f32::INFINITY)).labelled_by(label.id);
    ui.end_row();
}

fn logo(ui: &mut Ui, firm: &mut Firm, actions: &mut Actions) {
    ui.label("Logo").on_hover_text("The editor remembers it, the author and the sections for your next report");
    ui.horizontal(|ui| {
        if ui.button("Choose a logo…").clicked() {
            actions.push(FileAction::Ask(Purpose::Logo));
        }
        if let Some(path) = firm.logo.clone() {
            if ui.button("Remove it").clicked() {
                firm.logo = None;
            }
            ui.add(egui::Label::new(paths::file_name(&path)).truncate());
        }
    });
    ui.end_row();
}

fn limits(ui: &mut Ui, limits: &mut Limits, has_regions: bool) {
    ui.weak("Targets and edges have theirs in the Targets tab.");
    Grid::new("limits").show(ui, |ui| {
        for kind in &KINDS {
            let present = limits.all().find(|(own, _)| own.key() == kind.key()).map(|(_, limit)| limit.value);
            if has_regions || !kind.is_of_region || present.is_some() {
                limit(ui, kind, present, limits);
                ui.end_row();
            }
        }
    });
}

fn limit(ui: &mut Ui, kind: &LimitKind, present: Option<f32>, limits: &mut Limits) {
    let mut is_set = present.is_some();
    let mut value = present.unwrap_or(kind.usual.value);
    let name = if kind.is_of_region {
        format!("A region's {}", kind.quantity.name_in_sentence())
    } else {
        kind.quantity.name.to_owned()
    };
    ui.checkbox(&mut is_set, format!("{name}, {}", kind.usual.side_in_words())).on_hover_text(kind.quantity.help);
    let field = ui.add_enabled(is_set, number_field(&mut value, kind.range).suffix(kind.quantity.unit));
    field.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::DragValue, is_set, format!("Limit on {name}")));
    if !is_set || limits.set(kind.key(), value).is_err() {
        limits.remove(kind);
    }
}

fn sections(ui: &mut Ui, firm: &mut Firm) {
    ui.horizontal_wrapped(|ui| {
        for section in ReportSection::ALL {
            let mut is_in = !firm.without.contains(&section);
            ui.checkbox(&mut is_in, section.title());
            if is_in {
                firm.without.remove(&section)
            } else {
                firm.without.insert(section)
            };
        }
    });
}
