//! Each region's luminances on each side.

use egui::Ui;
use entoptic_study::Mark;
use entoptic_study::results::Section;

use super::{light, marks, road, table};
use crate::editor::action::Actions;
use crate::editor::context::Context;

pub fn show(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    ui.horizontal_wrapped(|ui| {
        marks::button(ui, Mark::Region, "Mark a region", context, actions);
        ui.weak("or Shift+drag over the picture");
    });
    if !context.viewpoint.regions.is_empty() || !context.viewpoint.left_out.is_empty() {
        let is_in_use = context.study.task.is_driving() || context.case.sp_ratios.is_some();
        egui::CollapsingHeader::new("As a road")
            .default_open(is_in_use)
            .show(ui, |ui| road::show(ui, context, actions));
    }
    marks::list(ui, Mark::Region, context, actions, |ui, index, _| {
        light::with_results(ui, context, |ui, results| {
            if context.preview.numbers().have_all(Mark::Region) {
                table::show(ui, &Section::of_region(results, index), context.presentation.labels());
            }
        });
    });
}
