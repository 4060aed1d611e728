//! The controls that matter most. They find their nodes by role, whatever those are called.

use std::ops::RangeInclusive;

use egui::{Slider, Ui};
use entoptic_nodes::ParameterValue;
use entoptic_science::text::short_number;
use entoptic_study::graphs::roles;
use entoptic_study::observers::{self, Example};
use entoptic_study::{Clock, Look};

use crate::editor::action::Actions;
use crate::editor::context::Context;
use crate::editor::document::{Edit, GraphEdit};
use crate::editor::files::FileAction;
use crate::editor::selection::Select;

/// A slider that changes its value only when the user does.
pub fn slider(value: &mut f32, range: RangeInclusive<f32>) -> Slider<'_> {
    Slider::new(value, range)
        .clamping(egui::SliderClamping::Never)
        .update_while_editing(false)
        .custom_formatter(|value, _| short_number(value as f32))
}

pub fn show(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    ui.spacing_mut().slider_width = (ui.available_width() - 190.0).max(60.0);
    egui::Grid::new("controls").num_columns(2).spacing([10.0, 6.0]).show(ui, |ui| {
        for row in [preset_row, observer_row, age_row, pupil_row, adaptation_row, gaze_row] {
            row(ui, context, actions);
            ui.end_row();
        }
    });
}

fn preset_row(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let label = ui.label("Preset");
    let name = &context.study.subject.graph.name;
    let menu = egui::ComboBox::from_id_salt("preset").selected_text(name).width(ui.spacing().slider_width + 70.0);
    let shown = menu.height(400.0).truncate().show_ui(ui, |ui| {
        for preset in entoptic_graphs::ALL {
            if ui.selectable_label(preset.name == name, preset.name).on_hover_text(preset.summary).clicked() {
                actions.push(FileAction::Open(preset.name.into(), Default::default()));
            }
        }
    });
    shown.response.labelled_by(label.id);
}

fn observer_row(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let Some(name) = observers::name_in(context.graph) else { return absent(ui, "Observer") };
    let label =
        ui.label("Observer").on_hover_text("Examples, not diagnoses. The observer's node has all of their values");
    let menu = egui::ComboBox::from_id_salt("observer").selected_text(&name).width(ui.spacing().slider_width + 70.0);
    let shown = menu.truncate().show_ui(ui, |ui| {
        for example in Example::ALL {
            if ui.selectable_label(example.name() == name, example.name()).clicked() {
                actions.push(GraphEdit::Set(example.settings(context.graph).unwrap_or_default()));
            }
        }
    });
    shown.response.labelled_by(label.id);
}

fn age_row(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let label = ui.label("Age");
    let label = label.on_hover_text("An older eye scatters more light, which veils the view, and its pupil opens less");
    let Some((id, mut age_years)) = roles::observer(context.graph).zip(roles::age_years(context.graph)) else {
        ui.weak("this graph has no observer");
        return;
    };
    if ui.add(slider(&mut age_years, 20.0..=85.0).suffix(" years")).labelled_by(label.id).changed() {
        actions.push(GraphEdit::set(id, "age", age_years.round()));
    }
}

/// A value that the eye finds by itself until the user sets it.
struct Override {
    name: &'static str,
    /// The words beside its tick.
    automatic: &'static str,
    is_automatic: bool,
    value: f32,
}

enum Setting {
    Automatic,
    Fixed(f32),
}

impl Override {
    /// A tick, and a slider that takes over from it. Gives what the user has changed.
    fn show(mut self, ui: &mut Ui, slider: impl FnOnce(&mut f32) -> Slider<'_>) -> Option<Setting> {
        let label = ui.label(self.name);
        let shown = ui.vertical(|ui| {
            let is_moved = ui.add(slider(&mut self.value)).labelled_by(label.id).changed();
            let is_toggled = ui.checkbox(&mut self.is_automatic, self.automatic).changed();
            match (is_moved, is_toggled) {
                (false, false) => None,
                (false, true) if self.is_automatic => Some(Setting::Automatic),
                _ => Some(Setting::Fixed(self.value)),
            }
        });
        shown.inner
    }
}

fn absent(ui: &mut Ui, name: &str) {
    ui.label(name);
    ui.weak("this graph has none");
}

fn pupil_row(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let Some(id) = roles::pupil(context.graph) else { return absent(ui, "Pupil") };
    let fixed = format!("{id}.fixed");
    let diameter = format!("{id}.diameter");
    let Ok(ParameterValue::Number(fixed_mm)) = context.graph.get(&diameter) else { return absent(ui, "Pupil") };
    let is_automatic = context.graph.get(&fixed) == Ok(false.into());
    let seen_mm = context.preview.shown().and_then(|shown| shown.seen[0].pupil_mm).filter(|_| is_automatic);
    let row =
        Override { name: "Pupil", automatic: "follows the light", is_automatic, value: seen_mm.unwrap_or(fixed_mm) };
    match row.show(ui, |mm| slider(mm, 2.0..=8.0).suffix(" mm")) {
        Some(Setting::Automatic) => actions.push(GraphEdit::Set(vec![(fixed, false.into())])),
        Some(Setting::Fixed(mm)) => {
            let rounded_mm = (mm * 100.0).round() / 100.0;
            actions.push(GraphEdit::Set(vec![(fixed, true.into()), (diameter, rounded_mm.into())]));
        }
        None => {}
    }
}

fn adaptation_row(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    if roles::adaptation(context.graph).is_none() {
        return absent(ui, "Adaptation");
    }
    let clock = &context.study.clock;
    let seen_cd_m2 = context.preview.shown().and_then(|shown| shown.seen[0].adaptation_cd_m2);
    let row = Override {
        name: "Adaptation",
        automatic: "starts fully adapted",
        is_automatic: clock.adapted_to_cd_m2.is_none(),
        value: clock.adapted_to_cd_m2.filter(|_| clock.past.is_empty()).or(seen_cd_m2).unwrap_or_default(),
    };
    let [darkest, brightest] = Clock::ADAPTATION_RANGE_CD_M2;
    match row.show(ui, |level| slider(level, 1e-3..=1e4).logarithmic(true).suffix(" cd/m²")) {
        Some(Setting::Fixed(level)) if level.is_nan() => {}
        Some(Setting::Fixed(level)) => actions.push(Edit::Restart(Some(level.clamp(darkest, brightest)))),
        Some(Setting::Automatic) => actions.push(Edit::Restart(None)),
        None => {}
    }
}

fn gaze_row(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    ui.label("Gaze").on_hover_text("The ring in the picture. The eye adapts to what lies around it");
    ui.horizontal(|ui| {
        let mut follows = context.selection.gaze_follows_pointer;
        if ui.checkbox(&mut follows, "follows the pointer").changed() {
            actions.push(Select::GazeFollowsPointer(follows));
        }
        if ui.button("Centre").clicked() {
            actions.push(Edit::Gaze(Look::AHEAD));
        }
    });
}
