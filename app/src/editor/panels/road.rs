//! What a region needs to be rated as a road: the driver, what is left out, and the lamps' S/P ratios.

use std::collections::BTreeSet;

use egui::Ui;
use entoptic_study::pictures::SpRatios;
use entoptic_study::{Case, Mark};

use super::{marks, task};
use crate::editor::action::Actions;
use crate::editor::context::Context;
use crate::editor::document::Edit;
use crate::editor::style;

pub fn show(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    task::travellers(ui, context.study.task, actions);
    let cases = context.presentation.cases_with_own_light();
    for (side, case) in cases.iter().enumerate() {
        if cases.len() == 2 {
            ui.colored_label(style::SIDES[side], &case.option_name);
        }
        ui.push_id(side, |ui| sp_ratios(ui, case, actions));
    }
    if context.study.task.is_driving() {
        marks::button(ui, Mark::LeftOut, "Leave out lamps", context, actions);
        left_out_groups(ui, context, actions);
    }
    ui.push_id("left out", |ui| marks::list(ui, Mark::LeftOut, context, actions, |_, _, _| {}));
}

fn left_out_groups(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let present = &context.study.left_out_groups;
    for name in context.study.group_names() {
        let mut is_left_out = present.contains(name);
        if ui.checkbox(&mut is_left_out, format!("Leave out {name}")).changed() {
            actions.push(Edit::LeaveOut(present ^ &BTreeSet::from([name.to_owned()])));
        }
    }
}

fn sp_ratios(ui: &mut Ui, case: &Case, actions: &mut Actions) {
    /// That of a warm white LED.
    const FIRST_RATIO: f32 = 1.2;
    const HELP: &str = "From the lamps' data sheet: about 0.6 for high-pressure sodium, and 1.2 to 2 for white LEDs";
    let field = |ui: &mut Ui, name: &str, ratio: f32| task::field(ui, name, HELP, ratio, SpRatios::RANGE, 0.01, "");
    let mut ratios = case.sp_ratios.clone();
    ui.horizontal_wrapped(|ui| {
        let mut are_stated = ratios.is_some();
        if ui.checkbox(&mut are_stated, "Mesopic").on_hover_text("Gives each region its luminance by CIE 191").changed()
        {
            ratios = are_stated.then(|| SpRatios::of_all(FIRST_RATIO));
        }
        if let Some(ratios) = &mut ratios {
            ratios.all = field(ui, "S/P of the lamps", ratios.all).unwrap_or(ratios.all);
        }
    });
    if let Some(ratios) = &mut ratios {
        for name in case.picture.groups.iter().map(|group| &group.name) {
            let changed = ui.horizontal_wrapped(|ui| field(ui, &format!("S/P of {name}"), ratios.of_group(name))).inner;
            ratios.groups.extend(changed.map(|ratio| (name.clone(), ratio)));
        }
    }
    if ratios != case.sp_ratios {
        actions.push(Edit::SpRatios(case.id.option, ratios));
    }
}
