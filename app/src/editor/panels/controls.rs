//! The controls that matter most. They find their nodes by role, whatever those are called.

use std::ops::RangeInclusive;

use egui::{DragValue, Slider, Ui};
use entoptic_science::text::{self, short_number};
use entoptic_study::Clock;
use entoptic_study::graphs::observers::{self, ExampleObserver};
use entoptic_study::graphs::roles::{self, AdaptationCourse};

use super::menu_row;
use crate::editor::action::Actions;
use crate::editor::context::Context;
use crate::editor::document::{Edit, GraphEdit};
use crate::editor::files::FileAction;

/// A slider that changes its value only when the user does.
pub fn slider(value: &mut f32, range: RangeInclusive<f32>) -> Slider<'_> {
    Slider::new(value, range)
        .clamping(egui::SliderClamping::Never)
        .update_while_editing(false)
        .custom_formatter(|value, _| short_number(value as f32))
}

/// A field for a number of any magnitude. What is typed counts once it is entered, and only if it is a number.
pub fn number_field(value: &mut f32, [least, most]: [f32; 2]) -> DragValue<'_> {
    let speed = *value * 0.01;
    DragValue::new(value)
        .range(least..=most)
        .clamp_existing_to_range(false)
        .speed(speed)
        .update_while_editing(false)
        .custom_formatter(|value, _| (value as f32).to_string())
        .custom_parser(|typed| text::number(typed).ok().map(f64::from))
}

/// A field for an observer's age in whole years.
pub fn age_field(age_years: &mut f32) -> DragValue<'_> {
    let [youngest, oldest] = roles::AGE_RANGE_YEARS;
    DragValue::new(age_years).range(youngest..=oldest).speed(0.3).max_decimals(0).suffix(" years")
}

/// A field for a short text, which counts once the field is left. Gives it then, if it is new.
pub fn name_field(
    ui: &mut Ui,
    salt: impl egui::AsIdSalt,
    present: &str,
    width: f32,
    label: egui::Id,
) -> Option<String> {
    let id = ui.id().with(salt);
    let mut typed = ui.data_mut(|data| data.remove_temp::<String>(id)).unwrap_or_else(|| present.to_owned());
    let field = ui.add(egui::TextEdit::singleline(&mut typed).id(id).desired_width(width)).labelled_by(label);
    if field.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, typed));
        return None;
    }
    let is_given_up = ui.input(|input| input.key_pressed(egui::Key::Escape));
    Some(typed.trim().to_owned()).filter(|typed| field.lost_focus() && !is_given_up && typed != present)
}

/// Entering a value that was only assumed confirms it. A field's own `changed` would not do, as every typed letter sets it.
pub fn is_entered(ui: &Ui, field: &egui::Response) -> bool {
    field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter))
}

pub fn show(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    ui.spacing_mut().slider_width = (ui.available_width() - 170.0).max(60.0);
    egui::Grid::new("controls").num_columns(2).spacing([10.0, 5.0]).show(ui, |ui| {
        preset_row(ui, context, actions);
        observer_row(ui, context, actions);
        age_row(ui, context, actions);
        ui.end_row();
        origin_row(ui, context, actions);
    });
}

fn preset_row(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let title = context.case.observer.graph.title();
    let label = menu_row(ui, "Preset", &title, |ui| {
        for preset in entoptic_graphs::ALL {
            let help = format!("{}. On the command line it is {}", preset.summary, preset.name);
            if ui.selectable_label(preset.title == title, preset.title).on_hover_text(help).clicked() {
                actions.push(FileAction::open(preset.name));
            }
        }
    });
    label.on_hover_text(title);
}

fn observer_row(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let Some(name) = observers::name_in(context.graph) else { return };
    let label = menu_row(ui, "Observer", &name, |ui| {
        for example in ExampleObserver::ALL {
            if ui.selectable_label(example.name() == name, example.name()).clicked() {
                actions.push(GraphEdit::Set(example.settings(context.graph).unwrap_or_default()));
            }
        }
    });
    label.on_hover_text("Examples, not diagnoses. The observer's node has all of their values");
}

/// Someone who asks for a place to come from wants to know how long people take, so it also chooses the real course.
fn origin_row(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    const HERE: &str = "here: fully adapted";
    let clock = &context.viewpoint.clock;
    let label = menu_row(ui, "Coming from", clock.origin_in_words().as_deref().unwrap_or(HERE), |ui| {
        if ui.selectable_label(clock.adapted_to_cd_m2.is_none(), HERE).clicked() {
            actions.push(Edit::Restart(None));
        }
        for (place, level_cd_m2) in Clock::PLACES {
            if ui.selectable_label(clock.adapted_to_cd_m2 == Some(level_cd_m2), place).clicked() {
                actions.push(Edit::Restart(Some(level_cd_m2)));
                actions.push(GraphEdit::Set(AdaptationCourse::Real.setting(context.graph).into_iter().collect()));
            }
        }
    });
    label.on_hover_text(
        "Where the observer was just before time zero. Drag the time under the picture to see them adapt",
    );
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
