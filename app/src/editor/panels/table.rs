//! Draws a section of the findings: its verdicts, its numbers and its doubts.

use egui::{Label, RichText, Ui};
use entoptic_study::findings::{Cell, Quantity, Section};

use crate::editor::style;

/// `labels` are those of two sides.
pub fn show(ui: &mut Ui, section: &Section, labels: Option<[String; 2]>) {
    for verdict in &section.verdicts {
        ui.colored_label(
            if verdict.is_bad { style::ERROR } else { ui.visuals().strong_text_color() },
            &verdict.sentence,
        );
    }
    let labels = labels.filter(|_| section.rows.iter().any(|row| row.cells.len() == 2));
    let columns = if labels.is_some() { 4 } else { 2 };
    let spacing = egui::vec2(4.0, 3.0);
    let width = ui.available_width() / columns as f32 - spacing.x;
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
            row.cells.iter().for_each(|&own| cell(ui, own, |own| with_remark(quantity, own)));
            if labels.is_some() {
                cell(ui, row.difference(), |difference| quantity.text_of_difference(difference.value));
            }
            ui.end_row();
        }
    });
    for doubt in &section.doubts {
        ui.colored_label(style::ACCENT, doubt);
    }
}

/// Only a rating has room for a word. The doubts under the table explain the colour of any other number.
fn with_remark(quantity: Quantity, cell: Cell) -> String {
    let remark = cell.remark().filter(|_| quantity.is_rating());
    quantity.text(cell.value) + &remark.map(|remark| format!("  {remark}")).unwrap_or_default()
}

fn cell(ui: &mut Ui, cell: Option<Cell>, text: impl Fn(Cell) -> String) {
    let Some(cell) = cell else {
        ui.weak("–");
        return;
    };
    match cell.reservation {
        Some(gravity) => ui.colored_label(style::ACCENT, text(cell)).on_hover_text(style::sentence(gravity)),
        None => ui.strong(text(cell)),
    };
}
