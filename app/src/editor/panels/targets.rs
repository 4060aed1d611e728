//! Each target's verdict on each side, its numbers, and its level against age.

use egui::{DragValue, RichText, Ui};
use entoptic_science::eyesight::Eyesight;
use entoptic_science::text::short_number;
use entoptic_study::target::{Doubt, Sighting, Task, Verdict};

use super::plots::{self, LevelsByAge};
use crate::editor::action::Actions;
use crate::editor::context::Context;
use crate::editor::document::Edit;
use crate::editor::selection::Select;
use crate::editor::style;

/// One target on one side.
struct Judged<'a> {
    sighting: &'a Sighting,
    eyesight: Eyesight,
    verdict: Verdict,
}

struct Row {
    name: &'static str,
    help: &'static str,
    unit: &'static str,
    value: fn(&Judged<'_>) -> f64,
}

const ROWS: [Row; 5] = [
    Row { name: "Luminance", help: "The target's mean", unit: " cd/m²", value: |side| side.sighting.luminance_cd_m2 },
    Row {
        name: "Its background",
        help: "The mean of a band around it, without any lamp or pool of light that touches it",
        unit: " cd/m²",
        value: |side| side.sighting.background_cd_m2,
    },
    Row {
        name: "Veil on it",
        help: "With the gaze on the target",
        unit: " cd/m²",
        value: |side| side.verdict.veil_cd_m2,
    },
    Row {
        name: "Size",
        help: "The side of a square of the same solid angle",
        unit: " arcmin",
        value: |side| side.sighting.size_arcmin,
    },
    Row {
        name: "Visibility level",
        help: "Adrian's. It is negative for a target that is darker than its background",
        unit: "",
        value: |side| side.verdict.level,
    },
];

pub fn mark_button(ui: &mut Ui, words: &str, context: &Context<'_>, actions: &mut Actions) {
    let is_marking = context.selection.is_marking;
    let button = ui.add(egui::Button::new(words).selected(is_marking));
    if button.on_hover_text("Outline a person, a kerb or a step, to learn whether it is seen").clicked() {
        actions.push(Select::Marking(!is_marking));
    }
}

pub fn show(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    if context.study.targets.is_empty() {
        ui.weak("Outline a person, a kerb or a step, to learn whether this observer sees it.");
        return mark_button(ui, "Mark one", context, actions);
    }
    task(ui, context.study.task, actions);
    for index in 0..context.study.targets.len() {
        ui.separator();
        let name = |ui: &mut Ui| ui.label(RichText::new(format!("Target {}", index + 1)).color(style::TARGET));
        let (_, remove) = egui::Sides::new().show(ui, name, |ui| ui.small_button("Remove"));
        if remove.clicked() {
            actions.push(Edit::RemoveTarget(index));
        }
        ui.push_id(index, |ui| target(ui, index, context));
    }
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

fn target(ui: &mut Ui, index: usize, context: &Context<'_>) {
    let study = context.study;
    let mut sides = Vec::new();
    for (number, side) in study.sides().iter().enumerate() {
        match (context.preview.sightings().get(number, index), study.eyesight_on(side)) {
            (_, Err(fault)) => ui.colored_label(style::ERROR, style::sentence(fault)),
            (None, _) => ui.weak("Measuring…"),
            (Some(Err(cause)), _) => ui.colored_label(style::ACCENT, on_side(context, number, style::sentence(cause))),
            (Some(Ok(sighting)), Ok(eyesight)) => {
                let verdict = sighting.verdict(&eyesight, study.task);
                let colour = if verdict.is_enough() { ui.visuals().strong_text_color() } else { style::ERROR };
                let sentence = ui.colored_label(colour, on_side(context, number, verdict.sentence()));
                sides.push(Judged { sighting, eyesight, verdict });
                sentence
            }
        };
    }
    if sides.len() == study.sides().len() {
        doubts(ui, &sides, context);
        numbers(ui, &sides, context);
        let curves: Vec<LevelsByAge> = sides.iter().map(|side| side.levels_by_age(study.task)).collect();
        plots::levels_by_age(ui, &curves, study.task.required_level);
    }
}

/// With that side's label before it, if there are two.
fn on_side(context: &Context<'_>, side: usize, words: String) -> String {
    context.study.labels().map_or(words.clone(), |labels| format!("{}: {words}", labels[side]))
}

/// What holds for every side is said once.
fn doubts(ui: &mut Ui, sides: &[Judged<'_>], context: &Context<'_>) {
    let is_shared = |doubt: &Doubt| sides.iter().all(|side| side.verdict.doubts.contains(doubt));
    for (number, side) in sides.iter().enumerate() {
        for doubt in side.verdict.doubts.iter().filter(|doubt| number == 0 || !is_shared(doubt)) {
            let words = style::sentence(doubt.labelled());
            ui.colored_label(style::ACCENT, if is_shared(doubt) { words } else { on_side(context, number, words) });
        }
    }
}

fn numbers(ui: &mut Ui, sides: &[Judged<'_>], context: &Context<'_>) {
    let labels = context.study.labels();
    super::table_of_sides(ui, "target", sides.len(), labels.as_ref().map(|labels| &labels[..]), |ui| {
        for row in ROWS {
            ui.label(row.name).on_hover_text(row.help);
            for side in sides {
                ui.strong(format!("{}{}", short_number((row.value)(side) as f32), row.unit));
            }
            ui.end_row();
        }
    });
}

impl Judged<'_> {
    fn levels_by_age(&self, task: Task) -> LevelsByAge {
        let level_at =
            |age_years: f32| self.sighting.verdict(&Eyesight { age_years, ..self.eyesight }, task).level.abs();
        let [youngest, oldest] = LevelsByAge::AGES_YEARS;
        LevelsByAge {
            curve: (youngest..=oldest).map(|age| [age.into(), level_at(age.into())]).collect(),
            own: [self.eyesight.age_years.into(), self.verdict.level.abs()],
        }
    }
}
