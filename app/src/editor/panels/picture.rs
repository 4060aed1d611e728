//! What is known of the picture, and the means to correct it.

use egui::{ComboBox, DragValue, Ui};
use entoptic_pictures::{Picture, ProjectionKind};
use entoptic_science::text::short_number;

use crate::editor::{Editor, style};

/// Rough mean luminances in cd/m², good to a factor of about three.
const KINDS_OF_SCENE: [(&str, f64); 7] = [
    ("Moonlight", 0.02),
    ("Lit street", 1.0),
    ("Living room", 30.0),
    ("Office", 120.0),
    ("Sunset", 400.0),
    ("Overcast day", 2000.0),
    ("Sunny day", 8000.0),
];

/// What the user has typed from a meter.
pub struct Known {
    luminance_cd_m2: f64,
    illuminance_lx: f64,
}

impl Default for Known {
    fn default() -> Self {
        Self { luminance_cd_m2: 100.0, illuminance_lx: 300.0 }
    }
}

/// The factor that takes `now` to the typed value, once the user applies it.
fn known_value(ui: &mut Ui, label: &str, value: &mut f64, unit: &str, now: Option<f64>) -> Option<f64> {
    let label = ui.label(label);
    let now = now.filter(|&now| now > 0.0);
    let row = ui.horizontal(|ui| {
        let speed = *value * 0.01;
        ui.add(DragValue::new(value).range(1e-6..=1e10).speed(speed).max_decimals(6).suffix(unit))
            .labelled_by(label.id);
        let is_applied = ui.add_enabled(now.is_some(), egui::Button::new("Apply")).clicked();
        ui.weak(
            now.map_or("Shift+drag a region first".to_owned(), |now| format!("now {}{unit}", short_number(now as f32))),
        );
        now.filter(|_| is_applied).map(|now| *value / now)
    });
    row.inner
}

impl Editor {
    pub(super) fn picture_tab(&mut self, ui: &mut Ui) {
        let Some(picture) = self.files.scene.picture.clone() else { return };
        ui.heading(self.files.scene.name()).on_hover_text(self.files.scene.path.display().to_string());
        ui.label(format!(
            "{}×{}; 1.0 is {} cd/m²",
            picture.size[0],
            picture.size[1],
            short_number(picture.scale_cd_m2)
        ));
        // What follows the semicolon is advice for the command line.
        for notice in picture.notices.iter().filter_map(|notice| notice.split("; c").next()) {
            ui.colored_label(style::ACCENT, format!("{}.", style::label_of(notice)));
        }
        ui.separator();
        self.reading_options(ui, &picture);
        ui.separator();
        ui.strong("Calibrate");
        let region = self.region_cd_m2();
        let illuminance = self.preview.measures.as_ref().map(|measures| measures.vertical_illuminance_lx);
        let known = &mut self.panels.known;
        let mut factor =
            known_value(ui, "The probed region's true luminance", &mut known.luminance_cd_m2, " cd/m²", region);
        factor = factor.or(known_value(
            ui,
            "The true illuminance at the eye",
            &mut known.illuminance_lx,
            " lx",
            illuminance,
        ));
        ui.label("Or roughly, by the kind of scene");
        ui.horizontal_wrapped(|ui| {
            for (name, mean_cd_m2) in KINDS_OF_SCENE {
                if ui.button(name).on_hover_text(format!("A mean of {mean_cd_m2} cd/m²")).clicked() {
                    factor = Some(mean_cd_m2 / picture.mean_luminance_cd_m2([[0.0; 2], [1.0; 2]]));
                }
            }
        });
        // Until the preview has caught up with the last calibration, its numbers are of the one before.
        if let Some(factor) = factor.filter(|_| {
            self.preview
                .shown
                .as_ref()
                .is_some_and(|shown| shown.request.sides[0].picture.0.scale_cd_m2 == picture.scale_cd_m2)
        }) {
            self.files.scene.calibrate(factor);
        }
    }

    fn reading_options(&mut self, ui: &mut Ui, picture: &Picture) {
        let mut options = self.files.scene.options.clone();
        egui::Grid::new("reading").num_columns(2).show(ui, |ui| {
            if picture.layers.len() > 1 {
                let label = ui.label("Layer");
                let menu = ComboBox::from_id_salt("layer")
                    .selected_text(picture.layer.clone().unwrap_or_default())
                    .truncate()
                    .width(170.0);
                let shown = menu.show_ui(ui, |ui| {
                    picture
                        .layers
                        .iter()
                        .for_each(|layer| drop(ui.selectable_value(&mut options.layer, Some(layer.clone()), layer)))
                });
                shown.response.labelled_by(label.id);
                ui.end_row();
            }
            let label = ui.label("Projection");
            let shown = ComboBox::from_id_salt("projection")
                .selected_text(picture.projection.kind().name())
                .width(170.0)
                .show_ui(ui, |ui| {
                    for &kind in ProjectionKind::ALL {
                        if ui.selectable_label(kind == picture.projection.kind(), kind.name()).clicked() {
                            options.projection = Some(kind);
                            options.field_of_view_deg = None;
                        }
                    }
                });
            shown.response.labelled_by(label.id);
            ui.end_row();

            let label = ui.label("Width of view");
            // The picture is read again only when the drag ends, so until then the value lives here.
            let id = ui.id().with("width");
            let mut width_deg = ui
                .data_mut(|data| data.remove_temp(id))
                .unwrap_or((picture.projection.field_of_view_deg()[0] * 100.0).round() / 100.0);
            let field = ui
                .add(DragValue::new(&mut width_deg).range(0.01..=360.0).suffix("°").update_while_editing(false))
                .labelled_by(label.id);
            if field.dragged() {
                ui.data_mut(|data| data.insert_temp(id, width_deg));
            } else if field.changed() || field.drag_stopped() {
                options.projection = Some(picture.projection.kind());
                options.field_of_view_deg = Some(width_deg);
            }
            ui.end_row();
        });
        if options != self.files.scene.options {
            self.files.scene.load(self.files.scene.path.clone(), options, &self.context);
        }
    }
}
