//! What must be known before the picture is trusted. A banner stays for as long as it is true.

use egui::{Color32, Ui};
use entoptic_pictures::{Diagnostic, FileError, Invalidates, Picture};
use entoptic_science::text::for_reading;
use entoptic_study::Case;
use entoptic_study::graphs::ports;
use entoptic_study::pictures::PictureSource;

use crate::editor::action::{Actions, Show};
use crate::editor::context::Context;
use crate::editor::files::{FileAction, Purpose};
use crate::editor::pictures::{Intent, PendingPicture};
use crate::editor::style::FAILURE;

const WARNING: Color32 = Color32::from_rgb(70, 54, 18);
const WELCOME: Color32 = Color32::from_rgb(22, 52, 70);

pub fn show(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let presentation = context.presentation;
    let cases = presentation.cases_with_own_picture();
    let labels = presentation.labels().filter(|_| cases.len() == 2);
    for (side, case) in cases.iter().enumerate() {
        let name = labels.as_ref().map_or_else(|| case.picture.name(), |labels| labels[side].clone());
        match context.pictures.loaded(&case.picture) {
            Some(Ok(loaded)) => diagnostic(ui, side, &name, loaded.picture(), actions),
            Some(Err(error)) => failure(ui, side, case, error, actions),
            None => {}
        }
        let loaded = context.pictures.of_case(case);
        if let Some(cause) = loaded.and_then(|loaded| loaded.reference_diagnostic(case.viewpoint.look.view)) {
            banner(ui, ("view", side), WARNING, &format!("{name}: {cause}."), |_| {});
        }
    }
    for (side, case) in presentation.cases.iter().enumerate() {
        let named = &case.observer.graph;
        if let Some(warnings) = context.document.warnings().get(side).filter(|warnings| !warnings.is_empty()) {
            banner(ui, ("graph", side), WARNING, &format!("{}: {}.", named.name, warnings.join(". ")), |_| {});
        }
        let lacks_depth =
            matches!(context.pictures.loaded(&case.picture), Some(Ok(loaded)) if loaded.depth().is_none());
        if lacks_depth && ports::uses_depth(&named.graph, None) && side < cases.len() {
            banner(ui, ("depth", side), WARNING, &format!("{}: {}.", case.picture.name(), ports::NO_DEPTH), |ui| {
                if ui.button("Choose its depth…").clicked() {
                    actions.push(FileAction::Ask(Purpose::Depth(case.id)));
                }
            });
        }
    }
    for (index, error) in context.pictures.damaged().iter().enumerate() {
        banner(ui, ("damaged", index), FAILURE, &format!("{error}. You see it as it was before."), |_| {});
    }
}

/// Stands over a sample. Says whether the user has had enough of it.
pub fn welcome(ui: &mut Ui, actions: &mut Actions) -> bool {
    let words = "This is a sample. Drop your own render or camera bracket on the window. \
        The ring is where the observer looks: drag it, and the eye adapts to that place.";
    let mut is_understood = false;
    banner(ui, ("welcome", 0), WELCOME, words, |ui| {
        if ui.button("Open your render…").clicked() {
            actions.push(FileAction::Ask(Purpose::Open));
        }
        is_understood = ui.button("Got it").clicked();
    });
    is_understood
}

fn banner(ui: &mut Ui, id: (&str, usize), fill: Color32, words: &str, buttons: impl FnOnce(&mut Ui)) {
    let frame = egui::Frame::side_top_panel(ui.style()).fill(fill);
    egui::Panel::top(egui::Id::new(id)).frame(frame).show(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            ui.label(for_reading(words));
            buttons(ui);
        });
    });
}

fn diagnostic(ui: &mut Ui, index: usize, name: &str, picture: &Picture, actions: &mut Actions) {
    let is_grave = |diagnostic: &&Diagnostic| {
        diagnostic.invalidates() == Invalidates::Everything
            || matches!(
                diagnostic,
                Diagnostic::LapsedCalibration
                    | Diagnostic::OddDepth { .. }
                    | Diagnostic::EmptyDepth
                    | Diagnostic::SqueezedLamps
                    | Diagnostic::GroupOfOtherCamera { .. }
                    | Diagnostic::MissingGroup { .. }
                    | Diagnostic::AssumedStereo
            )
    };
    let causes: Vec<String> = picture.diagnostics.iter().filter(is_grave).map(Diagnostic::to_string).collect();
    if causes.is_empty() {
        return;
    }
    let effect = if picture.is_calibrated { "" } else { " Its numbers and its night vision are guesses." };
    banner(ui, ("warning", index), WARNING, &format!("{name}: {}.{effect}", causes.join("; ")), |ui| {
        if ui.button(if picture.is_calibrated { "Details…" } else { "Calibrate…" }).clicked() {
            actions.push(Show::PictureOf(index));
        }
    });
}

fn failure(ui: &mut Ui, index: usize, case: &Case, error: &FileError, actions: &mut Actions) {
    let source = &case.picture;
    banner(ui, ("failure", index), FAILURE, &format!("{error}."), |ui| {
        if ui.button("Locate…").on_hover_text("Choose where the picture is now. It keeps its calibration").clicked() {
            actions.push(FileAction::Ask(Purpose::Locate(case.id)));
        }
        // The file may have been rewritten without the layer, or in a shape that the projection does not fit.
        let plain = PictureSource {
            layer: None,
            lens: Default::default(),
            depth: Default::default(),
            groups: Vec::new(),
            ..source.clone()
        };
        let may_help = plain != *source && source.path.exists();
        if may_help && ui.button("Read it alone, with its own layer and projection").clicked() {
            actions.push(PendingPicture { source: plain, intent: Intent::Correct(case.id) });
        }
    });
}
