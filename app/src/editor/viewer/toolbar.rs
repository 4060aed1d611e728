//! The rows above the picture.

use egui::Ui;
use entoptic_report::draw::Key;
use entoptic_science::text::short_number;
use entoptic_study::pictures::LoadedPicture;
use entoptic_study::{Comparison, FalseColour, Layout, Mark, Overlays};

use super::comparing;
use crate::editor::action::Actions;
use crate::editor::commands::Command;
use crate::editor::context::Context;
use crate::editor::document::Edit;
use crate::editor::panels::controls::number_field;
use crate::editor::panels::marks;

/// A view whose shape differs from the viewer's by less than this share leaves no room worth filling.
const NOTICED_SHAPE: f32 = 0.15;

/// `filling` is the shape of a view that would fill the viewer.
pub fn show(ui: &mut Ui, context: &Context<'_>, filling: Option<f32>, actions: &mut Actions) {
    ui.horizontal_wrapped(|ui| {
        overlays(ui, context, actions);
        ui.separator();
        marks::button(ui, Mark::Target, "Mark a target", context, actions);
        ui.menu_button("Compare", |ui| comparing::menu(ui, context, actions));
        if ui.button("Report…").on_hover_text("A page for your client").clicked() {
            Command::Report.run(context, actions);
        }
        if let Some(aspect) = filling {
            fill_button(ui, aspect, context, actions);
        }
        if let Some(comparison) = &context.study.comparison {
            section(ui, 380.0);
            comparing::row(ui, comparison, context, actions);
        }
        if context.study.overlays.false_colour {
            section(ui, 330.0);
            scale(ui, context, actions);
        }
    });
}

/// Controls that belong together start a new row if this one has less than their width left.
fn section(ui: &mut Ui, width: f32) {
    if ui.available_size_before_wrap().x < width {
        ui.end_row();
    } else {
        ui.separator();
    }
}

fn fill_button(ui: &mut Ui, aspect: f32, context: &Context<'_>, actions: &mut Actions) {
    let has_view = context.pictures.at_hand(context.presentation).iter().any(LoadedPicture::is_looked_into);
    let differs = (aspect / context.viewpoint.aspect).ln().abs() > NOTICED_SHAPE;
    if has_view && differs && !context.document.follows_window() {
        let help = "Gives the view the viewer's shape. What it takes in changes, and the adaptation with it";
        if ui.button("Fill").on_hover_text(help).clicked() {
            actions.push(Edit::Reshape(aspect));
        }
    }
}

fn overlays(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let mut overlays = context.study.overlays;
    // A ratio takes the place of the picture that the first two are on.
    let ratio = context.study.comparison.as_ref().filter(|comparison| comparison.layout == Layout::Ratio);
    let mut switch = |is_on: bool, name: &str, help: &str| {
        let is_shown = is_on && ratio.is_none();
        ui.selectable_label(is_shown, name).on_hover_text(help).clicked().then_some(!is_shown)
    };
    let false_colour = switch(overlays.false_colour, "False colour", "Luminance on a labelled scale");
    let visibility = switch(
        overlays.visibility,
        "Visibility",
        "Marks the edges that this observer cannot make out. A larger or closer view has finer ones",
    );
    if false_colour.or(visibility).is_some() {
        overlays =
            Overlays { false_colour: false_colour == Some(true), visibility: visibility == Some(true), ..overlays };
        if let Some(comparison) = ratio {
            actions.push(Edit::Comparison(Comparison { layout: Layout::Wipe, ..*comparison }));
        }
    }
    let sources = ui.toggle_value(&mut overlays.sources, "Sources");
    let help = format!("Outlines and numbers what counts as glare: over {} cd/m²", context.study.threshold_cd_m2);
    if sources.on_hover_text(help).changed() {
        overlays.source_numbers = overlays.sources;
    }
    ui.toggle_value(&mut overlays.stereo, "Stereo").on_hover_text("Both eyes, side by side");
    if overlays != context.study.overlays {
        actions.push(Edit::Overlays(overlays));
    }
}

/// Setting an end of the range fixes it.
fn scale(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let present = context.study.overlays;
    let Some(Key::FalseColour(shown)) = context.preview.shown().map(|shown| shown.key) else { return };
    let mut scale = present.scale;
    let mut range_cd_m2 = scale.range_cd_m2.unwrap_or(shown.ends().to_array().map(|decade| 10f32.powf(decade)));
    let mut is_fixed = scale.range_cd_m2.is_some();
    for (name, end_cd_m2) in ["From", "to"].into_iter().zip(&mut range_cd_m2) {
        let label = ui.label(name);
        let field =
            number_field(end_cd_m2, FalseColour::LIMITS_CD_M2).custom_formatter(|value, _| short_number(value as f32));
        is_fixed |= ui.add(field).labelled_by(label.id).changed();
    }
    ui.label("cd/m²");
    ui.checkbox(&mut is_fixed, "Fixed").on_hover_text("Keeps this scale for every picture that you open");
    ui.checkbox(&mut scale.contours, "Contours").on_hover_text("A line at each luminance of the legend");
    scale.range_cd_m2 = is_fixed.then_some(range_cd_m2);
    if range_cd_m2[0] >= range_cd_m2[1] {
        actions.complain("The scale has to start below its end.");
    } else if scale != present.scale {
        actions.push(Edit::Overlays(Overlays { scale, ..present }));
    }
}
