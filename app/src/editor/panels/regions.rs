//! Each region's luminances on each side.

use egui::Ui;
use entoptic_study::Mark;
use entoptic_study::results::Section;

use super::{light, marks, table};
use crate::editor::action::Actions;
use crate::editor::context::Context;

pub fn show(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let study = context.study;
    ui.horizontal_wrapped(|ui| {
        marks::button(ui, Mark::Region, "Mark a region", context, actions);
        ui.weak("or Shift+drag over the picture");
    });
    marks::list(ui, Mark::Region, context, actions, |ui, index, _| {
        light::with_readings(ui, context, |ui, readings| {
            // Until then, that place in the list may be another region's.
            if readings.iter().all(|side| side.regions.len() == study.regions.len()) {
                table::show(ui, &Section::of_region(study, index, readings), study.labels());
            }
        });
    });
}
