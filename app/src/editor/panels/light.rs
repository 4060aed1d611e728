//! The measures of each side for the current view, its sources of glare, and the histogram.

use egui::{RichText, Ui};
use entoptic_pictures::Interface;
use entoptic_science::text::for_reading;
use entoptic_study::graphs::warnings;
use entoptic_study::results::{Results, Section, sources};
use entoptic_study::{Comparison, Layout, Overlays, Study};

use super::controls::number_field;
use super::{plots, table};
use crate::editor::action::{Actions, Show};
use crate::editor::context::Context;
use crate::editor::document::Edit;
use crate::editor::selection::Select;
use crate::editor::style;

/// Gives `contents` the results, if there are any. Numbers that are about to change are dimmed.
pub fn with_results(ui: &mut Ui, context: &Context<'_>, contents: impl FnOnce(&mut Ui, &[Results])) {
    let Some(results) = context.preview.numbers().results() else {
        let has_picture = !matches!(context.pictures.loaded(&context.case.picture), Some(Err(_)));
        ui.weak(if has_picture { "Measuring…" } else { "There is no picture to measure." });
        return;
    };
    if let Some(warning) = results.iter().find_map(|own| warnings::of_numbers(&own.case.observer)) {
        ui.colored_label(style::ACCENT, for_reading(&style::sentence(warning)));
    }
    ui.add_enabled_ui(context.preview.numbers().are_current(), |ui| contents(ui, results));
}

pub fn show(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    with_results(ui, context, |ui, results| {
        table::show(ui, &Section::of_view(results, Some(Interface::Editor)), context.presentation.labels());
        for (side, own) in results.iter().enumerate().take(context.presentation.cases_with_own_light().len()) {
            ui.separator();
            ui.push_id(side, |ui| source_list(ui, side, own, context, actions));
        }
    });
    threshold(ui, context.study.threshold_cd_m2, actions);
    if let Some(shown) = context.preview.shown() {
        ui.separator();
        plots::histogram(ui, shown);
    }
}

fn threshold(ui: &mut Ui, mut threshold_cd_m2: f32, actions: &mut Actions) {
    ui.horizontal(|ui| {
        let help =
            "The same for every case of the study. evalglare's is 2000 cd/m²; dim lamps at night need a lower one";
        let label = ui.label("Sources are brighter than").on_hover_text(help);
        let field = number_field(&mut threshold_cd_m2, Study::THRESHOLD_RANGE_CD_M2).suffix(" cd/m²");
        if ui.add(field).labelled_by(label.id).changed() {
            actions.push(Edit::Threshold(threshold_cd_m2));
        }
    });
}

fn source_list(ui: &mut Ui, side: usize, results: &Results, context: &Context<'_>, actions: &mut Actions) {
    if let Some(labels) = context.presentation.labels().filter(|_| context.presentation.has_other_light()) {
        ui.colored_label(style::SIDES[side], &labels[side]);
    }
    ui.strong(sources::summary(results));
    let ranked = sources::listed(results);
    if ranked.is_empty() {
        return;
    }
    egui::Grid::new("sources").striped(true).min_col_width(0.0).show(ui, |ui| {
        ui.label("");
        for heading in sources::headings() {
            ui.small(heading.name).on_hover_text(heading.help);
        }
        ui.end_row();
        for (index, source) in ranked.iter().enumerate() {
            let is_pointed = context.selection.source == Some((side, index));
            let button = ui.add(egui::Button::new(format!("Source {}", index + 1)).selected(is_pointed).small());
            if button.on_hover_text("Shows it on the picture").clicked() {
                point_out((!is_pointed).then_some((side, index)), context, actions);
            }
            for text in source.texts() {
                ui.label(RichText::new(text).small());
            }
            ui.end_row();
        }
    });
}

/// Points a source out on the picture. The sides move apart, since a wipe could hide it behind the other one.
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
        actions.push(Edit::Comparison(Comparison { layout: Layout::SideBySide, ..*comparison }));
    }
}
