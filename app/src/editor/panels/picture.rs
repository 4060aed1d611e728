//! What is known of each picture, and the means to correct how it is read.

use egui::{DragValue, Ui};
use entoptic_pictures::{Interface, Picture, ProjectionKind};
use entoptic_science::text::short_number;
use entoptic_study::pictures::{Basis, PictureSource};

use super::calibrate::Meter;
use super::sequence::SequenceControls;
use super::{depth, menu_row};
use crate::editor::action::Actions;
use crate::editor::context::Context;
use crate::editor::files::{FileAction, Purpose};
use crate::editor::pictures::{Intent, PendingPicture};
use crate::editor::style;

#[derive(Default)]
pub struct PictureTab {
    /// Which of the study's pictures is shown.
    pub index: usize,
    meter: Meter,
    sequence: SequenceControls,
}

impl PictureTab {
    pub fn show(&mut self, ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
        let sources = context.study.pictures();
        self.index = self.index.min(sources.len() - 1);
        match context.study.labels().filter(|_| sources.len() == 2) {
            Some(labels) => self.choose_picture(ui, &labels),
            None => drop(ui.heading(sources[0].name()).on_hover_text(sources[0].path.display().to_string())),
        }
        let present = sources[self.index];
        let (Some(Ok(loaded)), Some(data)) = (context.pictures.loaded(present), context.pictures.data(present)) else {
            ui.weak("It has not been read.");
            return;
        };
        let picture = loaded.picture();
        let [width, height] = picture.size;
        ui.label(format!("{width}×{height}; 1.0 is {} cd/m²", short_number(picture.scale_cd_m2 / present.dimmers.all)));
        for diagnostic in &picture.diagnostics {
            ui.colored_label(style::ACCENT, style::sentence(diagnostic.advice(Interface::Editor)));
        }
        ui.separator();

        let mut source = present.clone();
        egui::Grid::new("reading").num_columns(2).show(ui, |ui| {
            layer_row(ui, picture, &mut source);
            projection_rows(ui, picture, &mut source);
            if depth::rows(ui, picture, data, &mut source) {
                actions.push(FileAction::Ask(Purpose::Depth(self.index)));
            }
        });
        if !picture.projection.is_panorama() {
            ui.checkbox(&mut source.is_looked_into, "Look around in it")
                .on_hover_text("Shows a view that turns, as in a panorama");
        }
        self.sequence.show(ui, loaded.sequence().map(AsRef::as_ref), &mut source);
        if self.index == 1 {
            let alike = context.pictures.like(present, sources[0]);
            let button = ui.add_enabled(alike != *present, egui::Button::new("Same as the first"));
            if button.on_hover_text("Takes the first picture's calibration and projection").clicked() {
                source = alike;
            }
        }
        ui.separator();
        let is_current = context.preview.are_readings_current();
        let readings = context.preview.readings().and_then(|sides| sides.get(self.index)).filter(|_| is_current);
        self.meter.show(ui, picture, readings, Basis::of(data.stored()), &mut source);
        if source != *present {
            actions.push(PendingPicture { source, intent: Intent::Correct(self.index) });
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
                source.projection = Some(kind);
                source.width_deg = None;
            }
        }
    });

    let label = ui.label("Width of view");
    let [narrowest, widest] = PictureSource::WIDTH_RANGE_DEG;
    let mut width_deg = (picture.projection.field_of_view_deg()[0] * 100.0).round() / 100.0;
    let field = DragValue::new(&mut width_deg).range(narrowest..=widest).clamp_existing_to_range(false);
    if ui.add(field.suffix("°").update_while_editing(false)).labelled_by(label.id).changed() {
        source.projection = Some(present);
        source.width_deg = Some(width_deg);
    }
    ui.end_row();
}
