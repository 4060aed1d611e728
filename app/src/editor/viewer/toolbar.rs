//! The row above the picture.

use egui::{Button, DragValue, Ui};
use entoptic_science::text::short_number;
use entoptic_study::graphs::{ports, roles};
use entoptic_study::observers::Example;
use entoptic_study::pictures::Loaded;
use entoptic_study::{Against, Comparison, Layout};

use crate::editor::action::Actions;
use crate::editor::context::Context;
use crate::editor::document::Edit;
use crate::editor::files::{FileAction, Purpose, Replacing};
use crate::editor::panels::targets;
use crate::editor::playback::TimeAction;
use crate::editor::selection::Select;
use crate::editor::style;

const STEP_S: f64 = 0.1;
/// A view whose shape differs from the viewer's by less than this share leaves no room worth filling.
const NOTICED_SHAPE: f32 = 0.15;
/// Another observer starts as the one of these who differs more.
const YOUNG_YEARS: f32 = 25.0;
const OLD_YEARS: f32 = 70.0;

/// `filling` is the shape of a view that would fill the viewer.
pub fn show(ui: &mut Ui, context: &Context<'_>, filling: Option<f32>, actions: &mut Actions) {
    ui.horizontal_wrapped(|ui| {
        transport(ui, context, actions);
        ui.separator();
        overlays(ui, context, actions);
        ui.separator();
        targets::mark_button(ui, "Mark a target", context, actions);
        ui.menu_button("Compare", |ui| compare_menu(ui, context, actions));
        if let Some(comparison) = &context.study.comparison {
            arrangement(ui, comparison, context, actions);
        }
        filling.into_iter().for_each(|aspect| fill_button(ui, aspect, context, actions));
        if let Some(port) = &context.selection.port {
            ui.separator();
            inspected(ui, port, context, actions);
        }
    });
}

fn fill_button(ui: &mut Ui, aspect: f32, context: &Context<'_>, actions: &mut Actions) {
    let has_view = context.pictures.at_hand(context.study).iter().any(Loaded::is_looked_into);
    let differs = (aspect / context.study.aspect).ln().abs() > NOTICED_SHAPE;
    if has_view && differs && !context.document.follows_window() {
        let help = "Gives the view the viewer's shape. What it takes in changes, and the adaptation with it";
        if ui.button("Fill").on_hover_text(help).clicked() {
            actions.push(Edit::Reshape(aspect));
        }
    }
}

fn transport(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let clock = &context.study.clock;
    let play = Button::new(if context.is_playing { "Pause" } else { "Play" }).min_size(egui::vec2(46.0, 0.0));
    if ui.add(play).on_hover_text("Lets time run: the eye adapts with its own delay").clicked() {
        actions.push(TimeAction::PlayOrPause);
    }
    if ui.button("Step").on_hover_text("A tenth of a second").clicked() {
        actions.push(Edit::Wait(STEP_S));
    }
    if ui.button("Reset").on_hover_text("Back to time zero").clicked() {
        actions.push(Edit::Restart(clock.adapted_to_cd_m2));
    }
    ui.monospace(format!("{:5.1} s", clock.time_s()));
    let film = context.pictures.loaded(&context.study.subject.picture).and_then(|loaded| loaded.ok()?.film());
    if let Some((film, frames)) = film.and_then(|film| Some((film, film.frames()?))) {
        let digits = frames.to_string().len();
        ui.monospace(format!("frame {:digits$}/{frames}", film.index_at(clock.time_s()) + 1));
    }
}

fn overlays(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let mut overlays = context.study.overlays;
    let false_colour = ui.toggle_value(&mut overlays.false_colour, "False colour");
    if false_colour.on_hover_text("Luminance on a labelled scale").clicked() {
        overlays.visibility = false;
    }
    let visibility = ui.toggle_value(&mut overlays.visibility, "Visibility");
    if visibility.on_hover_text("Marks the edges that this observer cannot make out").clicked() {
        overlays.false_colour = false;
    }
    ui.toggle_value(&mut overlays.sources, "Sources")
        .on_hover_text("Outlines what DGP and UGR count as glare: over 2000 cd/m²");
    ui.toggle_value(&mut overlays.stereo, "Stereo").on_hover_text("Both eyes, side by side");
    if overlays != context.study.overlays {
        actions.push(Edit::Overlays(overlays));
    }
}

fn compare_menu(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let own_years = roles::age_years(context.graph);
    let another = ui.add_enabled(own_years.is_some(), Button::new("With another observer"));
    if another.on_disabled_hover_text("This graph has no observer").clicked() {
        let age_years = if own_years < Some(YOUNG_YEARS.midpoint(OLD_YEARS)) { OLD_YEARS } else { YOUNG_YEARS };
        actions.push(Edit::CompareWith(Against::Observer { age_years }));
    }
    ui.add_enabled_ui(own_years.is_some(), |ui| {
        ui.menu_button("With an example", |ui| {
            for example in Example::ALL {
                if ui.button(example.name()).clicked() {
                    actions.push(Edit::CompareWith(Against::Example(example)));
                }
            }
        });
    });
    ui.menu_button("With a preset", |ui| {
        for preset in entoptic_graphs::ALL {
            if ui.button(preset.name).on_hover_text(preset.summary).clicked() {
                actions.push(FileAction::Use(Purpose::Compare, preset.name.into(), Replacing::NotAsked));
            }
        }
    });
    if ui.button("With a picture or graph file…").clicked() {
        actions.push(FileAction::Ask(Purpose::Compare));
    }
    if ui.add_enabled(context.study.comparison.is_some(), Button::new("Stop comparing")).clicked() {
        actions.push(Edit::Comparison(None));
    }
}

fn arrangement(ui: &mut Ui, present: &Comparison, context: &Context<'_>, actions: &mut Actions) {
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
}

/// A port's name and type, or its value on each side if that is a number.
fn inspected(ui: &mut Ui, name: &str, context: &Context<'_>, actions: &mut Actions) {
    let seen = context.preview.shown().into_iter().flat_map(|shown| shown.seen.iter());
    let values: Vec<String> = seen.map_while(|seen| seen.number(name)).map(short_number).collect();
    let words = if values.is_empty() {
        format!("{name}: {}", ports::type_of(context.graph, name).map_or("not wired yet", |known| known.name()))
    } else {
        format!("{name} = {}", values.join(" and "))
    };
    ui.colored_label(style::ACCENT, words);
    if ui.button("Save as EXR…").clicked() {
        actions.push(FileAction::Ask(Purpose::SaveValues));
    }
    if ui.button("Back to the output").clicked() {
        actions.push(Select::Inspect(None));
    }
}
