//! How the eye follows the light: its course, its adaptation, its pupil and its gaze, and their plots.

use egui::{Slider, Ui};
use entoptic_nodes::ParameterValue;
use entoptic_study::graphs::roles::{self, AdaptationCourse};
use entoptic_study::{Clock, Look};

use super::controls::slider;
use super::plots;
use crate::editor::action::Actions;
use crate::editor::context::Context;
use crate::editor::document::{Edit, GraphEdit};
use crate::editor::selection::Select;

pub fn show(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    ui.spacing_mut().slider_width = (ui.available_width() - 185.0).max(60.0);
    egui::Grid::new("eye").num_columns(2).spacing([10.0, 6.0]).show(ui, |ui| {
        for row in [course_row, adaptation_row, pupil_row, gaze_row] {
            row(ui, context, actions);
            ui.end_row();
        }
    });
    ui.weak("A target's verdict always follows the real recovery from where the observer comes from.");
    ui.separator();
    plots::over_time(ui, context);
}

fn course_row(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let Some(present) = AdaptationCourse::of(context.graph) else { return absent(ui, "Recovery") };
    ui.label("Recovery").on_hover_text("How fast the picture's eye gets used to the dark");
    ui.vertical(|ui| {
        for (course, words) in
            [(AdaptationCourse::Real, "Real: it takes minutes"), (AdaptationCourse::Quick, "Quick: it takes seconds")]
        {
            let Some(setting) = course.setting(context.graph) else { return drop(ui.weak("as its node sets it")) };
            if ui.radio(course == present, words).clicked() {
                actions.push(GraphEdit::Set(vec![setting]));
            }
        }
    });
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
    let clock = &context.viewpoint.clock;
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
