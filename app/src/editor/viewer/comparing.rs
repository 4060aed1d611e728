//! The menu that starts a comparison, and the row that arranges one.

use egui::{Button, Ui};
use entoptic_study::graphs::observers::ExampleObserver;
use entoptic_study::graphs::roles;
use entoptic_study::pictures::Dimmers;
use entoptic_study::{Against, Axis, Comparison, Layout, Observer};

use crate::editor::action::{Actions, Show};
use crate::editor::commands::Command;
use crate::editor::context::Context;
use crate::editor::document::{Edit, SecondSide};
use crate::editor::files::{FileAction, Purpose, Replacing};
use crate::editor::panels::Tab;
use crate::editor::panels::controls::age_field;
use crate::editor::{cases, style};

pub fn menu(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    if context.study.has_several_cases() {
        of_study(ui, context, actions);
    }
    if ui.button("With a picture or graph file…").on_hover_text("Another design, say").clicked() {
        actions.push(FileAction::Ask(Purpose::Compare));
    }
    if ui.button("With the lights dimmed").on_hover_text("By half, at first. The Dimmers tab sets them").clicked() {
        let present = &context.case.picture.dimmers;
        let all = (present.all / 2.0).max(Dimmers::ALL_RANGE[0]);
        actions.push(Edit::CompareWith(SecondSide::Dimmed(Dimmers { all, ..present.clone() })));
        if context.viewpoint.targets.is_empty() {
            actions.push(Show::Tab(Tab::Dimmers));
        }
    }
    let own_years = roles::age_years(context.graph);
    let another = ui.add_enabled(own_years.is_some(), Button::new("With another observer"));
    if another.on_disabled_hover_text("This graph has no observer").clicked() {
        actions.push(Edit::CompareWith(SecondSide::Observer(cases::another_observer(context.study))));
    }
    ui.add_enabled_ui(own_years.is_some(), |ui| {
        ui.menu_button("With an example", |ui| {
            for example in ExampleObserver::ALL {
                if ui.button(example.name()).clicked() {
                    actions.push(Edit::CompareWith(SecondSide::Observer(Observer::example(example))));
                }
            }
        });
    });
    if ui
        .button("With a snapshot")
        .on_hover_text("Keeps the graph as it is now on the second side. The key is S")
        .clicked()
    {
        Command::Snapshot.run(context, actions);
    }
    ui.menu_button("With a preset", |ui| {
        for preset in entoptic_graphs::ALL {
            if ui.button(preset.title).on_hover_text(preset.summary).clicked() {
                actions.push(FileAction::Use(Purpose::Compare, preset.name.into(), Replacing::NotAsked));
            }
        }
    });
    if ui.add_enabled(context.study.comparison.is_some(), Button::new("Stop comparing")).clicked() {
        actions.push(Edit::StopComparing);
    }
}

/// Offers the study's other options and observers.
fn of_study(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let study = context.study;
    let options = (0..study.options.len()).map(Against::Option).zip(study.names(Axis::Option));
    let observers = (0..study.observers.len()).map(Against::Observer).zip(study.names(Axis::Observer));
    for (against, name) in options.chain(observers) {
        let (axis, index) = against.place();
        let id = study.shown.with(axis, index);
        let is_offered = id != study.shown && study.has_case(id);
        if is_offered && ui.selectable_label(study.against() == Some(against), format!("With {name}")).clicked() {
            actions.push(Edit::CompareWith(SecondSide::OfStudy(against)));
        }
    }
    ui.separator();
}

/// The age of a second observer who differs from the first in their age alone.
fn second_age(ui: &mut Ui, index: usize, context: &Context<'_>, actions: &mut Actions) {
    let mut observer = context.study.observers[index].clone();
    let has_only_age = observer.graph.is_none() && observer.settings.len() == 1;
    let age_years = roles::age_years(&context.presentation.cases[1].observer.graph.graph);
    let Some(mut age_years) = age_years.filter(|_| has_only_age) else { return };
    if ui.add(age_field(&mut age_years)).changed() {
        observer.set("age", age_years);
        actions.push(Edit::Observer(index, observer));
    }
}

pub fn row(ui: &mut Ui, present: &Comparison, context: &Context<'_>, actions: &mut Actions) {
    let sides = &context.presentation.cases;
    if sides.len() == 1 {
        let cause = match present.against {
            Against::Option(_) => "The other option has no picture from this viewpoint.",
            Against::Observer(_) => "This graph has no observer, so there is no other one.",
        };
        ui.colored_label(style::ACCENT, cause);
        return;
    }
    let mut comparison = *present;
    if let Against::Observer(index) = present.against {
        second_age(ui, index, context, actions);
    }
    ui.selectable_value(&mut comparison.layout, Layout::Wipe, "Wipe");
    ui.selectable_value(&mut comparison.layout, Layout::SideBySide, "Side by side");
    ui.selectable_value(&mut comparison.layout, Layout::Ratio, "Ratio")
        .on_hover_text("The second side's luminance over the first one's");
    let swap = ui.button("Swap").on_hover_text("The sides change places");
    let can_lock = sides.iter().all(|side| roles::adaptation(&side.observer.graph.graph).is_some());
    let mut is_locked = comparison.locks_adaptation && can_lock;
    let lock = ui
        .add_enabled(can_lock, egui::Checkbox::new(&mut is_locked, "Lock adaptation"))
        .on_hover_text("Both halves take the left one's adaptation, so a dimmer design looks dimmer")
        .on_disabled_hover_text("One of the graphs has no adaptation");
    if lock.changed() {
        comparison.locks_adaptation = is_locked;
    }
    if comparison != *present {
        actions.push(Edit::Comparison(comparison));
    }
    if swap.clicked() {
        actions.push(Edit::Swap);
    }
}
