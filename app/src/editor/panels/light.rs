//! The measures of each side for the current view, its sources of glare, and the histogram.

use egui::{RichText, Ui};
use entoptic_pictures::Interface;
use entoptic_study::results::{Section, sources};
use entoptic_study::{Comparison, Layout, Measurements, Overlays};

use super::{plots, table};
use crate::editor::action::{Actions, Show};
use crate::editor::context::Context;
use crate::editor::document::Edit;
use crate::editor::selection::Select;
use crate::editor::style;

/// Gives `contents` the readings, if there are any. Numbers that are about to change are dimmed.
pub fn with_readings(ui: &mut Ui, context: &Context<'_>, contents: impl FnOnce(&mut Ui, &[Measurements])) {
    let Some(readings) = context.preview.readings().filter(|readings| !readings.is_empty()) else {
        let has_picture = !matches!(context.pictures.loaded(&context.study.subject.picture), Some(Err(_)));
        ui.weak(if has_picture { "Measuring…" } else { "There is no picture to measure." });
        return;
    };
    ui.add_enabled_ui(context.preview.are_readings_current(), |ui| contents(ui, readings));
}

pub fn show(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    with_readings(ui, context, |ui, readings| {
        table::show(ui, &Section::of_view(context.study, readings, Some(Interface::Editor)), context.study.labels());
        for (side, own) in readings.iter().enumerate().take(context.study.side_pictures().len()) {
            ui.separator();
            ui.push_id(side, |ui| source_list(ui, side, own, context, actions));
        }
    });
    if let Some(shown) = context.preview.shown() {
        ui.separator();
        plots::histogram(ui, shown);
    }
}

fn source_list(ui: &mut Ui, side: usize, readings: &Measurements, context: &Context<'_>, actions: &mut Actions) {
    let study = context.study;
    if let Some(labels) = study.labels().filter(|_| study.side_pictures().len() == 2) {
        ui.colored_label(style::SIDES[side], &labels[side]);
    }
    ui.strong(sources::summary(readings));
    let ranked = sources::ranked(readings);
    if ranked.is_empty() {
        return;
    }
    egui::Grid::new("sources").striped(true).min_col_width(0.0).show(ui, |ui| {
        ui.label("");
        sources::headings().into_iter().for_each(|heading| drop(ui.small(heading.name).on_hover_text(heading.help)));
        ui.end_row();
        for (index, source) in ranked.iter().enumerate() {
            let is_pointed = context.selection.source == Some((side, index));
            let button = ui.add(egui::Button::new(format!("Source {}", index + 1)).selected(is_pointed).small());
            if button.on_hover_text("Shows it on the picture").clicked() {
                point_out((!is_pointed).then_some((side, index)), context, actions);
            }
            source.texts().into_iter().for_each(|text| drop(ui.label(RichText::new(text).small())));
            ui.end_row();
        }
    });
}

/// A wipe could hide it behind the other side.
fn point_out(source: Option<(usize, usize)>, context: &Context<'_>, actions: &mut Actions) {
    let study = context.study;
    actions.push(Select::Source(source));
    if source.is_none() {
        return;
    }
    actions.push(Select::Inspect(None));
    actions.push(Show::WholePicture);
    actions.push(Edit::Overlays(Overlays { sources: true, source_numbers: true, ..study.overlays }));
    if let Some(comparison) = &study.comparison {
        actions.push(Edit::Comparison(Some(Comparison { layout: Layout::SideBySide, ..comparison.clone() })));
    }
}
