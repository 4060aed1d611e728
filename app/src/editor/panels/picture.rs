//! What is known of each picture, and the means to correct how it is read.

use egui::{DragValue, Ui};
use entoptic_pictures::merge::USUAL_FISHEYE_DEG;
use entoptic_pictures::{Diagnostic, Interface, Picture, ProjectionKind, StereoLayout};
use entoptic_science::text::{for_reading, short_number};
use entoptic_study::Case;
use entoptic_study::pictures::{Basis, LoadedPicture, PictureData, PictureSource};

use super::calibrate::Meter;
use super::controls::is_entered;
use super::sequence::SequenceControls;
use super::{depth, menu_row};
use crate::editor::action::Actions;
use crate::editor::context::Context;
use crate::editor::document::Edit;
use crate::editor::files::{FileAction, Purpose};
use crate::editor::pictures::{Intent, PendingPicture};
use crate::editor::style;

#[derive(Default)]
pub struct PictureTab {
    /// The side whose picture is shown.
    pub index: usize,
    meter: Meter,
    sequence: SequenceControls,
}

impl PictureTab {
    pub fn show(&mut self, ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
        let cases = context.presentation.cases_with_own_picture();
        self.index = self.index.min(cases.len() - 1);
        let case = &cases[self.index];
        let present = &case.picture;
        match context.presentation.labels().filter(|_| cases.len() == 2) {
            Some(labels) => self.choose_picture(ui, &labels),
            None => drop(ui.heading(present.name()).on_hover_text(present.path.display().to_string())),
        }
        let Some((loaded, data)) = context.pictures.of_case(case).zip(context.pictures.data(present)) else {
            ui.weak("It has not been read.");
            return;
        };
        let picture = loaded.picture();
        let [width, height] = picture.size;
        ui.label(format!("{width}×{height}; 1.0 is {} cd/m²", short_number(picture.scale_cd_m2 / present.dimmers.all)));
        for diagnostic in &picture.diagnostics {
            ui.colored_label(style::ACCENT, style::sentence(diagnostic.advice(Interface::Editor)));
        }
        if !picture.evidence.is_empty() {
            ui.collapsing("How it was made", |ui| ui.label(for_reading(&picture.evidence.join("\n"))));
        }
        ui.separator();

        let mut source = present.clone();
        egui::Grid::new("reading").num_columns(2).show(ui, |ui| {
            layer_row(ui, picture, &mut source);
            projection_rows(ui, picture, &mut source);
            stereo_row(ui, data, &mut source);
            if depth::rows(ui, picture, data, &mut source) {
                actions.push(FileAction::Ask(Purpose::Depth(case.id)));
            }
        });
        if !picture.projection.is_panorama() {
            ui.checkbox(&mut source.is_looked_into, "Look around in it")
                .on_hover_text("Shows a view that turns, as in a panorama");
        }
        self.sequence.show(ui, loaded.sequence().map(AsRef::as_ref), &mut source);
        if self.index == 1 {
            let alike = context.pictures.like(present, &cases[0].picture);
            let button = ui.add_enabled(alike != *present, egui::Button::new("Same as the first"));
            if button.on_hover_text("Takes the first picture's calibration and projection").clicked() {
                source = alike;
            }
        }
        share_lens(ui, case, context, actions);
        ui.separator();
        let numbers = context.preview.numbers();
        let results = numbers.results().and_then(|sides| sides.get(self.index)).filter(|_| numbers.are_current());
        let shared = context.study.calibration.as_ref().filter(|_| context.study.has_own_calibration(case.id));
        self.meter.show(ui, &loaded, results, Basis::of(data.stored()), shared, &mut source);
        share_calibration(ui, case, &loaded, context, actions);
        // Until the picture has caught up, a control would work from a scale or a lens that it no longer has.
        if source != *present && context.pictures.is_current(present) {
            actions.push(PendingPicture { source, intent: Intent::Correct(case.id) });
        }
    }

    fn choose_picture(&mut self, ui: &mut Ui, labels: &[String; 2]) {
        ui.horizontal_wrapped(|ui| {
            for (index, label) in labels.iter().enumerate() {
                ui.selectable_value(&mut self.index, index, egui::RichText::new(label).heading());
            }
        });
    }
}

fn layer_row(ui: &mut Ui, picture: &Picture, source: &mut PictureSource) {
    if picture.layers.is_empty() || picture.layers == ["main"] {
        return;
    }
    menu_row(ui, "Layer", picture.layer.as_deref().unwrap_or_default(), |ui| {
        for layer in &picture.layers {
            // The light groups were those of the layer before.
            if ui.selectable_value(&mut source.layer, Some(layer.clone()), layer).changed() {
                source.groups.clear();
            }
        }
    });
}

fn projection_rows(ui: &mut Ui, picture: &Picture, source: &mut PictureSource) {
    let present = picture.projection.kind();
    menu_row(ui, "Projection", present.name(), |ui| {
        for &kind in ProjectionKind::ALL {
            if ui.selectable_label(kind == present, kind.name()).clicked() {
                source.lens.projection = Some(kind);
                // A fisheye nearly always has the width that it is given here, and a perspective has no usual one.
                source.lens.width_deg = kind.is_round().then_some(USUAL_FISHEYE_DEG);
            }
        }
    });

    let label = ui.label("Width of view");
    let [narrowest, widest] = PictureSource::WIDTH_RANGE_DEG;
    let present_deg = (picture.projection.field_of_view_deg()[0] * 100.0).round() / 100.0;
    let mut width_deg = present_deg;
    let field = DragValue::new(&mut width_deg).range(narrowest..=widest).clamp_existing_to_range(false);
    let field = ui.add(field.suffix("°").update_while_editing(false)).labelled_by(label.id);
    let is_assumed = picture.diagnostics.iter().any(|known| matches!(known, Diagnostic::AssumedProjection { .. }));
    if width_deg != present_deg || is_entered(ui, &field) && is_assumed {
        source.lens.projection = Some(present);
        source.lens.width_deg = Some(width_deg);
    }
    ui.end_row();
}

fn stereo_row(ui: &mut Ui, data: &PictureData, source: &mut PictureSource) {
    if source.right.is_some() {
        return;
    }
    let words = |layout| match layout {
        StereoLayout::SideBySide => "two, side by side",
        StereoLayout::TopBottom => "two, one above the other",
        _ => "one",
    };
    menu_row(ui, "Eyes", words(data.layout()), |ui| {
        for layout in [StereoLayout::Mono, StereoLayout::SideBySide, StereoLayout::TopBottom] {
            if ui.selectable_label(layout == data.layout(), words(layout)).clicked() {
                source.lens.stereo = Some(layout);
            }
        }
    });
}

fn share_lens(ui: &mut Ui, case: &Case, context: &Context<'_>, actions: &mut Actions) {
    let mut others = context.study.options.iter().filter_map(|option| option.pictures[case.id.viewpoint].as_ref());
    let differs = context.study.has_several_cases() && others.any(|other| other.lens != case.picture.lens);
    if differs && ui.button("Use this lens for the whole viewpoint").clicked() {
        actions.push(Edit::ShareLens(case.id));
    }
}

/// Says which pictures a calibration holds for, in a study that has several.
fn share_calibration(ui: &mut Ui, case: &Case, loaded: &LoadedPicture, context: &Context<'_>, actions: &mut Actions) {
    let study = context.study;
    let present = &case.picture;
    if study.pictures().all(|other| other.path == present.path) {
        return;
    }
    ui.separator();
    let mut is_own = study.has_own_calibration(case.id);
    let tick = ui.checkbox(&mut is_own, "This picture has a scale of its own");
    if tick.on_hover_text("If not, it shares the study's, and a calibration here holds for all that do").changed() {
        actions.push(Edit::OwnCalibration(case.id, is_own.then(|| loaded.present_calibration(present))));
    }
    let has_own_scales = study.pictures().any(|other| other.calibration.is_some());
    if has_own_scales && ui.button("Use this scale for every picture").clicked() {
        actions.push(Edit::CalibrateAll(present.calibration.clone()));
    }
}
