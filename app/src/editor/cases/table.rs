//! Draws the table of all cases, with one grid for each viewpoint.

use egui::{Button, Color32, Label, ProgressBar, Ui};
use entoptic_science::text::for_reading;
use entoptic_study::results::Column;
use entoptic_study::results::overview::{BEST_EXPLAINED, Entry, Overview, OverviewRow};

use crate::editor::action::Actions;
use crate::editor::context::Context;
use crate::editor::document::Edit;
use crate::editor::panels::plots;
use crate::editor::style;

const BEST: Color32 = Color32::from_rgb(130, 220, 140);
const GAP: f32 = 20.0;
const WIDEST_HEADING: f32 = 170.0;

pub fn show(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    egui::Frame::side_top_panel(ui.style()).show(ui, |ui| {
        match context.all_cases.progress() {
            Some([done, all]) => {
                let words = format!("{done} of {all} cases are measured");
                ui.add(ProgressBar::new(done as f32 / all as f32).text(words))
            }
            None => ui.weak("Click a case to see it. ★ marks the best option for each observer."),
        }
        .on_hover_text(BEST_EXPLAINED);
        egui::ScrollArea::both().auto_shrink(false).show(ui, |ui| {
            for approach in context.all_cases.approaches() {
                ui.push_id(&approach.target, |ui| plots::levels_by_distance(ui, approach));
            }
            grids(ui, context, actions);
        });
    });
}

/// Puts as many viewpoints beside each other as fit, judging by the widest one of the last frame.
fn grids(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let memory = ui.id().with("widest");
    let last_widest = ui.data(|data| data.get_temp(memory)).unwrap_or(f32::INFINITY);
    let in_a_row = ((ui.clip_rect().width() / (last_widest + GAP)) as usize).max(1);
    let mut widest: f32 = 0.0;
    for tables in context.all_cases.tables().chunks(in_a_row) {
        ui.horizontal_top(|ui| {
            for table in tables {
                let drawn = ui.vertical(|ui| grid(ui, table, context, actions));
                widest = widest.max(drawn.response.rect.width());
                ui.add_space(GAP);
            }
        });
        ui.add_space(GAP / 2.0);
    }
    ui.data_mut(|data| data.insert_temp(memory, widest));
}

fn grid(ui: &mut Ui, table: &Overview, context: &Context<'_>, actions: &mut Actions) {
    egui::Grid::new(("cases", &table.viewpoint)).striped(true).spacing([12.0, 2.0]).show(ui, |ui| {
        ui.strong(&table.viewpoint);
        for column in &table.columns {
            let heading = Label::new(column.heading()).wrap();
            ui.vertical(|ui| {
                ui.set_max_width(WIDEST_HEADING);
                ui.add(heading).on_hover_text(column.quantity.help);
            });
        }
        ui.end_row();
        for row in &table.rows {
            case_button(ui, row, &table.viewpoint, context, actions);
            for (column, entry) in table.columns.iter().zip(&row.entries) {
                number(ui, column, *entry);
            }
            if let Some(cause) = context.all_cases.failure(row.id) {
                ui.colored_label(style::ERROR, "failed").on_hover_text(for_reading(cause));
            } else if let Some(diagnostic) = &row.diagnostic {
                ui.colored_label(style::ACCENT, "another view").on_hover_text(style::sentence(diagnostic));
            }
            ui.end_row();
        }
    });
}

fn case_button(ui: &mut Ui, row: &OverviewRow, viewpoint: &str, context: &Context<'_>, actions: &mut Actions) {
    let button = ui.add(Button::selectable(row.id == context.study.shown, &row.label));
    button.widget_info(|| {
        egui::WidgetInfo::labeled(egui::WidgetType::Button, true, format!("{}, {viewpoint}", row.label))
    });
    if button.clicked() {
        actions.push(Edit::Show(row.id));
        actions.push(Edit::Hold(None));
    }
}

fn number(ui: &mut Ui, column: &Column, Entry { cell, is_best }: Entry) {
    let Some(cell) = cell else {
        ui.weak("–");
        return;
    };
    let mut words = column.quantity.text(cell.value);
    // The colour alone would not tell a reader that a number must not be used.
    if let Some(label) = cell.label() {
        words = format!("{words}, {label}");
    }
    match (is_best, cell.severity) {
        (true, _) => ui.colored_label(BEST, format!("{words} ★")),
        (false, Some(_)) => ui.colored_label(style::ACCENT, words),
        (false, None) => ui.label(words),
    };
}
