//! Draws a section of the results: its conclusions, its numbers and its diagnostics.

use egui::text::LayoutJob;
use egui::{Align, FontSelection, Label, RichText, Ui};
use entoptic_study::results::{Cell, Quantity, Section};

use crate::editor::style;

/// `labels` head the columns, if there are two sides.
pub fn show(ui: &mut Ui, section: &Section, labels: Option<[String; 2]>) {
    for conclusion in &section.conclusions {
        ui.colored_label(
            if conclusion.is_bad { style::ERROR } else { ui.visuals().strong_text_color() },
            &conclusion.sentence,
        );
    }
    let labels = labels.filter(|_| section.rows.iter().any(|row| row.cells.len() == 2));
    let columns = if labels.is_some() { 4 } else { 2 };
    let spacing = egui::vec2(5.0, 3.0);
    let width = (ui.available_width() + spacing.x) / columns as f32 - spacing.x;
    let grid = egui::Grid::new(("numbers", columns)).num_columns(columns).min_col_width(width).max_col_width(width);
    grid.spacing(spacing).striped(true).show(ui, |ui| {
        if let Some(labels) = &labels {
            ui.label("");
            for (label, colour) in labels.iter().zip(style::SIDES) {
                ui.add(Label::new(RichText::new(label).color(colour)).wrap());
            }
            ui.label("Difference").on_hover_text("The second side less the first");
            ui.end_row();
        }
        for row in &section.rows {
            let quantity = row.quantity;
            ui.label(quantity.name).on_hover_text(quantity.help);
            row.cells.iter().for_each(|&own| cell(ui, own, |own| [quantity.text(own.value), label_of(quantity, own)]));
            if labels.is_some() {
                cell(ui, row.difference(), |difference| [quantity.text_of_difference(difference.value), String::new()]);
            }
            ui.end_row();
        }
    });
    for diagnostic in &section.diagnostics {
        ui.colored_label(style::ACCENT, diagnostic);
    }
}

/// Only a rating has room for a doubt. The diagnostics under the table explain the colour of any other number.
fn label_of(quantity: Quantity, cell: Cell) -> String {
    cell.label()
        .filter(|_| quantity.is_rating() || cell.severity.is_none())
        .map(|label| format!("  {label}"))
        .unwrap_or_default()
}

/// `texts` gives the number and what follows it, which is small so that a long word fits a narrow column.
fn cell(ui: &mut Ui, cell: Option<Cell>, texts: impl Fn(Cell) -> [String; 2]) {
    let Some(cell) = cell else {
        ui.weak("–");
        return;
    };
    let colour = if cell.severity.is_some() { style::ACCENT } else { ui.visuals().strong_text_color() };
    let [number, label] = texts(cell).map(|text| RichText::new(text).color(colour));
    let mut words = LayoutJob::default();
    for part in [number, label.small()] {
        part.append_to(&mut words, ui.style(), FontSelection::Default, Align::Center);
    }
    let label = ui.label(words);
    if let Some(severity) = cell.severity {
        label.on_hover_text(style::sentence(severity));
    }
}
