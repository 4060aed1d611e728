//! Each target's and edge's verdict on each side, its numbers, and a target's level against age or time.

use egui::Ui;
use entoptic_science::eyesight::Eyesight;
use entoptic_study::results::{Results, Section, TargetResults, ages};
use entoptic_study::target::Arrival;
use entoptic_study::{Mark, Study, Task, Viewpoint};

use super::plots::{self, Levels};
use super::{marks, table, task};
use crate::editor::action::Actions;
use crate::editor::context::Context;
use crate::editor::document::Edit;
use crate::editor::style;

pub fn show(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let Viewpoint { targets, edges, .. } = context.viewpoint;
    if targets.is_empty() && edges.is_empty() {
        ui.weak(
            "Outline a person or an obstacle, or draw a line along a step, to learn whether this observer sees it.",
        );
    }
    ui.horizontal_wrapped(|ui| {
        marks::button(ui, Mark::Target, "Outline a target", context, actions);
        marks::button(ui, Mark::Edge, "Mark an edge", context, actions);
    });
    task::travellers(ui, context.study.task, actions);
    task::of_targets(ui, context.study.task, actions);
    if !edges.is_empty() {
        task::of_edges(ui, context.study.task, actions);
    }
    if !targets.is_empty() && context.study.viewpoints.len() > 1 {
        task::distance(ui, context, actions);
    }
    marks::list(ui, Mark::Edge, context, actions, |ui, index, _| {
        if let Some(results) = results_with(Mark::Edge, ui, context) {
            table::show(ui, &Section::of_edge(results, index), context.presentation.labels());
        }
    });
    marks::list(ui, Mark::Target, context, actions, |ui, index, actions| target(ui, index, context, actions));
}

/// If the results do not yet have these marks, it says why instead.
fn results_with<'a>(mark: Mark, ui: &mut Ui, context: &Context<'a>) -> Option<&'a [Results]> {
    let mut observers = context.presentation.cases.iter().map(|case| &case.observer);
    if let Some(fault) = observers.find_map(|observer| observer.eyesight.as_ref().err()) {
        ui.colored_label(style::ERROR, style::sentence(fault));
        return None;
    }
    let numbers = context.preview.numbers();
    let results = numbers.results().filter(|_| numbers.have_all(mark));
    if results.is_none() {
        ui.weak("Measuring…");
    }
    results
}

fn target(ui: &mut Ui, index: usize, context: &Context<'_>, actions: &mut Actions) {
    let study = context.study;
    let Some(results) = results_with(Mark::Target, ui, context) else { return };
    table::show(ui, &Section::of_target(results, index), context.presentation.labels());
    let sides: Option<Vec<&TargetResults>> = results.iter().map(|side| side.targets[index].as_ref().ok()).collect();
    let Some(sides) = sides else { return };
    let required_level = study.task.required_level;
    if let Some(arrival) = study.viewpoint().clock.arrival() {
        wait_button(ui, sides[0], actions);
        plots::levels_by_time(
            ui,
            &sides.iter().map(|side| by_time(side, study.task, arrival)).collect::<Vec<_>>(),
            required_level,
        );
    }
    plots::levels_by_age(ui, &sides.iter().map(|side| by_age(side, study)).collect::<Vec<_>>(), required_level);
}

fn wait_button(ui: &mut Ui, side: &TargetResults, actions: &mut Actions) {
    let wait_s = side.waits.and_then(|waits| waits.enough_s.or(waits.threshold_s)).filter(|&wait_s| wait_s > 0.0);
    if let Some(wait_s) = wait_s.filter(|_| ui.button("Go to the moment when it is seen").clicked()) {
        actions.push(Edit::Seek(wait_s));
    }
}

fn by_age(side: &TargetResults, study: &Study) -> Levels {
    let level_at = |age_years: f32| {
        side.measurements
            .verdict(&Eyesight { age_years, ..side.eyesight }, study.task, study.viewpoint().clock.arrival())
            .level
            .abs()
    };
    Levels {
        curve: ages::AGES_YEARS.map(|age| [age.into(), level_at(age.into())]).collect(),
        own: [side.eyesight.age_years.into(), side.verdict.level.abs()],
    }
}

/// Gives a target's level against the logarithm of the seconds since the arrival.
fn by_time(side: &TargetResults, task: Task, arrival: Arrival) -> Levels {
    const STEPS: u8 = 80;
    let [first, last] = plots::TIMES_S.map(f64::log10);
    let point = |decade: f64| {
        let then = Arrival { since_s: 10f64.powf(decade), ..arrival };
        [decade, side.measurements.verdict(&side.eyesight, task, Some(then)).level.abs()]
    };
    Levels {
        curve: (0..=STEPS).map(|step| point(first + (last - first) * f64::from(step) / f64::from(STEPS))).collect(),
        own: [arrival.since_s.log10().clamp(first, last), side.verdict.level.abs()],
    }
}
