//! Each target's verdict on each side, its numbers, and its level against age or time.

use egui::{DragValue, Ui};
use entoptic_science::eyesight::Eyesight;
use entoptic_study::results::{Section, TargetResults};
use entoptic_study::target::{Arrival, Task};
use entoptic_study::{Mark, Study};

use super::plots::{self, Levels};
use super::{marks, table};
use crate::editor::action::Actions;
use crate::editor::context::Context;
use crate::editor::document::Edit;
use crate::editor::style;

pub fn show(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    if context.viewpoint.targets.is_empty() {
        ui.weak("Outline a person, a kerb or a step, to learn whether this observer sees it.");
        return marks::button(ui, Mark::Target, "Mark one", context, actions);
    }
    task(ui, context.study.task, actions);
    marks::list(ui, Mark::Target, context, actions, |ui, index, actions| target(ui, index, context, actions));
}

fn task(ui: &mut Ui, present: Task, actions: &mut Actions) {
    let mut task = present;
    ui.horizontal_wrapped(|ui| {
        let [shortest, longest] = Task::VIEWING_TIME_RANGE_S;
        let label = ui.label("Viewing time").on_hover_text("Road lighting counts on a glance of 0.2 s");
        let time = DragValue::new(&mut task.viewing_time_s).range(shortest..=longest).speed(0.01).suffix(" s");
        ui.add(time.update_while_editing(false)).labelled_by(label.id);

        let [least, most] = Task::LEVEL_RANGE;
        let help =
            "1 is the threshold of someone in a laboratory who knows where to look. A driver needs several times that";
        let label = ui.label("Required level").on_hover_text(help);
        let level = DragValue::new(&mut task.required_level).range(least..=most).speed(0.1);
        ui.add(level.update_while_editing(false)).labelled_by(label.id);
    });
    if task != present && task.viewing_time_s.is_finite() && task.required_level.is_finite() {
        actions.push(Edit::Task(task));
    }
}

fn target(ui: &mut Ui, index: usize, context: &Context<'_>, actions: &mut Actions) {
    let study = context.study;
    let mut observers = context.presentation.cases.iter().map(|case| &case.observer);
    if let Some(fault) = observers.find_map(|observer| observer.eyesight.as_ref().err()) {
        ui.colored_label(style::ERROR, style::sentence(fault));
        return;
    }
    let numbers = context.preview.numbers();
    let Some(results) = numbers.results().filter(|_| numbers.have_all(Mark::Target)) else {
        ui.weak("Measuring…");
        return;
    };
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
    let [youngest, oldest] = plots::AGES_YEARS;
    Levels {
        curve: (youngest..=oldest).map(|age| [age.into(), level_at(age.into())]).collect(),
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
