//! The menu that starts a comparison, and the row that arranges one.

use egui::{Button, DragValue, Ui};
use entoptic_study::graphs::roles;
use entoptic_study::observers::ExampleObserver;
use entoptic_study::pictures::Dimmers;
use entoptic_study::{Against, Comparison, Layout};

use crate::editor::action::{Actions, Show};
use crate::editor::context::Context;
use crate::editor::document::Edit;
use crate::editor::files::{FileAction, Purpose, Replacing};
use crate::editor::panels::Tab;
use crate::editor::style;

/// Another observer starts as the one of these who differs more.
const YOUNG_YEARS: f32 = 25.0;
const OLD_YEARS: f32 = 70.0;

pub fn menu(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    if ui.button("With a picture or graph file…").on_hover_text("Another design, say").clicked() {
        actions.push(FileAction::Ask(Purpose::Compare));
    }
    if ui.button("With the lights dimmed").on_hover_text("By half, at first. The Dimmers tab sets them").clicked() {
        let present = &context.study.subject.picture.dimmers;
        let all = (present.all / 2.0).max(Dimmers::ALL_RANGE[0]);
        actions.push(Edit::CompareWith(Against::Dimmed(Dimmers { all, ..present.clone() })));
        if context.study.targets.is_empty() {
            actions.push(Show::Tab(Tab::Dimmers));
        }
    }
    let own_years = roles::age_years(context.graph);
    let another = ui.add_enabled(own_years.is_some(), Button::new("With another observer"));
    if another.on_disabled_hover_text("This graph has no observer").clicked() {
        let age_years = if own_years < Some(YOUNG_YEARS.midpoint(OLD_YEARS)) { OLD_YEARS } else { YOUNG_YEARS };
        actions.push(Edit::CompareWith(Against::Observer { age_years }));
    }
    ui.add_enabled_ui(own_years.is_some(), |ui| {
        ui.menu_button("With an example", |ui| {
            for example in ExampleObserver::ALL {
                if ui.button(example.name()).clicked() {
                    actions.push(Edit::CompareWith(Against::ExampleObserver(example)));
                }
            }
        });
    });
    ui.menu_button("With a preset", |ui| {
        for preset in entoptic_graphs::ALL {
            if ui.button(preset.title).on_hover_text(preset.summary).clicked() {
                actions.push(FileAction::Use(Purpose::Compare, preset.name.into(), Replacing::NotAsked));
            }
        }
    });
    if ui.add_enabled(context.study.comparison.is_some(), Button::new("Stop comparing")).clicked() {
        actions.push(Edit::Comparison(None));
    }
}

pub fn row(ui: &mut Ui, present: &Comparison, context: &Context<'_>, actions: &mut Actions) {
    let sides = context.study.sides();
    if sides.len() == 1 {
        ui.colored_label(style::ACCENT, "This graph has no observer, so there is no other one.");
        return;
    }
    let mut comparison = present.clone();
    if let Against::Observer { age_years } = &mut comparison.against {
        let [youngest, oldest] = roles::AGE_RANGE_YEARS;
        ui.add(DragValue::new(age_years).range(youngest..=oldest).speed(0.3).max_decimals(0).suffix(" years"));
    }
    ui.selectable_value(&mut comparison.layout, Layout::Wipe, "Wipe");
    ui.selectable_value(&mut comparison.layout, Layout::SideBySide, "Side by side");
    ui.selectable_value(&mut comparison.layout, Layout::Ratio, "Ratio")
        .on_hover_text("The second side's luminance over the first one's");
    let swap = ui.button("Swap").on_hover_text("The sides change places");
    let can_lock = sides.iter().all(|side| roles::adaptation(&side.graph.graph).is_some());
    let mut is_locked = comparison.locks_adaptation && can_lock;
    let lock = ui
        .add_enabled(can_lock, egui::Checkbox::new(&mut is_locked, "Lock adaptation"))
        .on_hover_text("Both halves take the left one's adaptation, so a dimmer design looks dimmer")
        .on_disabled_hover_text("One of the graphs has no adaptation");
    if lock.changed() {
        comparison.locks_adaptation = is_locked;
    }
    if comparison != *present {
        actions.push(Edit::Comparison(Some(comparison)));
    }
    if swap.clicked() {
        actions.push(Edit::Swap);
    }
}
