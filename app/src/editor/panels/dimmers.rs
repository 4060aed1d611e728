//! The dimmers of each side, and the light groups that they dim.

use egui::Ui;
use entoptic_study::Case;
use entoptic_study::pictures::{Dimmers, PictureSource};

use super::controls::slider;
use crate::editor::action::Actions;
use crate::editor::context::Context;
use crate::editor::document::Edit;
use crate::editor::files::{FileAction, Purpose};
use crate::editor::pictures::{Intent, PendingPicture};
use crate::editor::style;

pub fn show(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let cases = context.presentation.cases_with_own_light();
    ui.spacing_mut().slider_width = ui.available_width() - 80.0;
    for (side, case) in cases.iter().enumerate() {
        let present = &case.picture;
        if cases.len() == 2 {
            ui.colored_label(style::SIDES[side], format!("{} side: {}", ["First", "Second"][side], present.name()));
        }
        // A dimmed copy has the first side's picture, and only its dimmers are its own.
        let owns_groups = side == 0 || !present.has_data_of(&cases[0].picture);
        let mut source = present.clone();
        ui.push_id(side, |ui| sliders(ui, &mut source, owns_groups));
        if source.groups != present.groups {
            actions.push(PendingPicture { source, intent: Intent::Correct(case.id) });
        } else if source != *present {
            actions.push(Edit::Picture(case.id, source));
        }
        if owns_groups {
            more_groups(ui, case, context, actions);
        }
        ui.separator();
    }
    ui.weak(
        "“All light” dims headlights and daylight too. To dim some lamps alone, render each group by itself, as a layer or a picture.",
    );
}

fn sliders(ui: &mut Ui, source: &mut PictureSource, owns_groups: bool) {
    let own_name = source.own_light_name();
    let PictureSource { dimmers, groups, .. } = source;
    dimmer(ui, "All light", &mut dimmers.all, Dimmers::ALL_RANGE, false);
    if !groups.is_empty() {
        dimmer(ui, &own_name, &mut dimmers.own, Dimmers::GROUP_RANGE, false);
    }
    groups.retain(|group| {
        let mut level = dimmers.of_group(&group.name);
        let is_removed = dimmer(ui, &group.name, &mut level, Dimmers::GROUP_RANGE, owns_groups);
        if level == 1.0 {
            dimmers.groups.remove(&group.name);
        } else {
            dimmers.groups.insert(group.name.clone(), level);
        }
        !is_removed
    });
}

/// Shows a level in per cent. Says whether the user wants it removed.
fn dimmer(ui: &mut Ui, name: &str, level: &mut f32, [least, most]: [f32; 2], can_be_removed: bool) -> bool {
    let heading = |ui: &mut Ui| ui.add(egui::Label::new(name).truncate());
    let remove = |ui: &mut Ui| can_be_removed && ui.small_button("Remove").clicked();
    let (label, is_removed) = egui::Sides::new().shrink_left().show(ui, heading, remove);
    let mut percent = *level * 100.0;
    let response = ui.add(slider(&mut percent, 0.0..=200.0).suffix("%")).labelled_by(label.id);
    if response.changed() && percent.is_finite() {
        *level = (percent / 100.0).clamp(least, most);
    }
    is_removed
}

fn more_groups(ui: &mut Ui, case: &Case, context: &Context<'_>, actions: &mut Actions) {
    let present = &case.picture;
    let mut with_layers = present.clone();
    if let Some(data) = context.pictures.data(present) {
        with_layers.add_layers_as_groups(data);
    }
    ui.horizontal_wrapped(|ui| {
        if with_layers.groups != present.groups && ui.button("Use this file's light groups").clicked() {
            actions.push(PendingPicture { source: with_layers, intent: Intent::Correct(case.id) });
        }
        let help = "A render of the same view with other lamps on. Its light is added, and gets a dimmer";
        if ui.button("Add a picture…").on_hover_text(help).clicked() {
            actions.push(FileAction::Ask(Purpose::LightGroup(case.id)));
        }
    });
}
