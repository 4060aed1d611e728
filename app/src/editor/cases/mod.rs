//! What a study of several cases adds to the window: a bar that chooses the shown case, and the table of all of them.

mod table;

use egui::{ComboBox, Ui};
use entoptic_science::text::short_number;
use entoptic_study::graphs::roles;
use entoptic_study::{Axis, CaseId, Observer, Study};
pub use table::show as table;

use super::action::{Actions, Show};
use super::commands::Command;
use super::context::Context;
use super::document::Edit;
use super::style;

/// A new observer starts at the one of these ages that differs more from the shown observer's.
const YOUNG_YEARS: f32 = 25.0;
const OLD_YEARS: f32 = 70.0;

pub fn bar(ui: &mut Ui, shows_table: bool, context: &Context<'_>, actions: &mut Actions) {
    ui.horizontal_wrapped(|ui| {
        for axis in Axis::ALL.into_iter().filter(|&axis| context.study.count(axis) > 1) {
            chooser(ui, axis, context, actions);
        }
        let table = ui.selectable_label(shows_table, "All cases");
        if table.on_hover_text("The numbers of every case in one table (C)").clicked() {
            actions.push(Show::CasesOrNot);
        }
        let help = "Says which picture is which option and which viewpoint, and who looks";
        if ui.button("Arrange…").on_hover_text(help).clicked() {
            Command::Arrange.run(context, actions);
        }
        if let Some(level_cd_m2) = context.study.held_adaptation_cd_m2 {
            let words = format!("Adaptation held at {} cd/m²", short_number(level_cd_m2));
            let help = "So that a dimmer option looks dimmer. The numbers do not depend on it";
            ui.colored_label(style::ACCENT, words).on_hover_text(help);
            if ui.button("Release").clicked() {
                actions.push(Edit::Hold(None));
            }
        }
    });
}

fn chooser(ui: &mut Ui, axis: Axis, context: &Context<'_>, actions: &mut Actions) {
    const WIDTH: f32 = 130.0;
    let study = context.study;
    let (title, key) = match axis {
        Axis::Option => ("Option", "N"),
        Axis::Viewpoint => ("Viewpoint", "V"),
        Axis::Observer => ("Seen by", "B"),
    };
    let label = ui.label(title).on_hover_text(format!("{key} goes to the next {}", axis.name()));
    let menu = ComboBox::from_id_salt(title).selected_text(context.case.name(axis)).truncate().width(WIDTH);
    let choices = |ui: &mut Ui| {
        for (index, name) in study.names(axis).into_iter().enumerate() {
            let id = study.shown.with(axis, index);
            let choice = egui::Button::selectable(id == study.shown, name);
            let choice = ui.add_enabled(axis == Axis::Viewpoint || study.has_case(id), choice);
            if choice.on_disabled_hover_text("It has no picture from this viewpoint").clicked() {
                go_to(id, context, actions);
            }
        }
    };
    let size = egui::vec2(WIDTH + 40.0, ui.spacing().interact_size.y);
    ui.allocate_ui(size, |ui| menu.show_ui(ui, choices).response.labelled_by(label.id));
}

pub fn step(axis: Axis, step: isize, context: &Context<'_>, actions: &mut Actions) {
    if let Some(id) = context.study.neighbour(axis, step) {
        go_to(id, context, actions);
    }
}

/// Shows a case. If only the option changes, the eye keeps its adaptation, as it would if the lights were switched.
fn go_to(id: CaseId, context: &Context<'_>, actions: &mut Actions) {
    let study = context.study;
    let is_flip = id != study.shown && CaseId { option: study.shown.option, ..id } == study.shown;
    let has_caught_up = context.pictures.of_case(context.case).is_some_and(|own| context.preview.shows(&own));
    let seen_cd_m2 = context.preview.shown().filter(|_| has_caught_up).and_then(|shown| shown.seen[0].adaptation_cd_m2);
    actions.push(Edit::Show(id));
    if is_flip {
        actions.push(Edit::Hold(study.held_adaptation_cd_m2.or(seen_cd_m2)));
    }
}

/// The shown observer at a very different age.
pub fn another_observer(study: &Study) -> Observer {
    let is_young =
        roles::age_years(&study.graph_of(study.shown.observer).graph) < Some(YOUNG_YEARS.midpoint(OLD_YEARS));
    let shown = &study.observers[study.shown.observer];
    let mut observer = Observer { name: String::new(), ..shown.clone() };
    observer.set("age", if is_young { OLD_YEARS } else { YOUNG_YEARS });
    observer
}
