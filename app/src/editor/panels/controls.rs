//! The controls that matter most. They reach the nodes by the ids that every preset gives them.

use egui::{Slider, Ui};
use entoptic_nodes::ParameterValue;
use entoptic_science::text::short_number;

use crate::editor::Editor;
use crate::editor::document::Edit;

/// A slider that changes its value only when the user does.
pub fn slider(value: &mut f32, range: std::ops::RangeInclusive<f32>) -> Slider<'_> {
    Slider::new(value, range)
        .clamping(egui::SliderClamping::Never)
        .update_while_editing(false)
        .custom_formatter(|value, _| short_number(value as f32))
}

impl Editor {
    pub(super) fn controls(&mut self, ui: &mut Ui) {
        ui.spacing_mut().slider_width = (ui.available_width() - 190.0).max(60.0);
        egui::Grid::new("controls").num_columns(2).spacing([10.0, 6.0]).show(ui, |ui| {
            for row in [Self::preset_row, Self::age_row, Self::pupil_row, Self::adaptation_row, Self::gaze_row] {
                row(self, ui);
                ui.end_row();
            }
        });
    }

    fn preset_row(&mut self, ui: &mut Ui) {
        let label = ui.label("Preset");
        let menu = egui::ComboBox::from_id_salt("preset")
            .selected_text(self.document.name())
            .width(ui.spacing().slider_width + 70.0)
            .height(400.0);
        let shown = menu.truncate().show_ui(ui, |ui| {
            for preset in entoptic_graphs::ALL {
                if ui
                    .selectable_label(preset.name == self.document.name(), preset.name)
                    .on_hover_text(preset.summary)
                    .clicked()
                {
                    self.open(preset.name.into(), Default::default());
                }
            }
        });
        shown.response.labelled_by(label.id);
    }

    fn age_row(&mut self, ui: &mut Ui) {
        let label = ui
            .label("Age")
            .on_hover_text("An older eye scatters more light, which veils the view, and its pupil opens less");
        let Some(mut age) = self.age_years() else {
            ui.weak("this graph has no observer");
            return;
        };
        if ui.add(slider(&mut age, 20.0..=85.0).suffix(" years")).labelled_by(label.id).changed() {
            self.edit(Edit::Set(vec![("observer.age".to_owned(), age.round().into())]));
        }
    }

    /// A tick for the automatic value, and a slider that takes over from it. Gives what was set.
    fn automatic_or(
        ui: &mut Ui,
        names: [&str; 2],
        is_automatic: bool,
        mut value: f32,
        slider: impl FnOnce(&mut f32) -> Slider<'_>,
    ) -> Option<Option<f32>> {
        let label = ui.label(names[0]);
        let mut stays_automatic = is_automatic;
        let shown = ui.vertical(|ui| {
            (
                ui.add(slider(&mut value)).labelled_by(label.id).changed(),
                ui.checkbox(&mut stays_automatic, names[1]).changed(),
            )
        });
        let (is_moved, is_ticked) = shown.inner;
        (is_moved || is_ticked).then_some((is_moved || !stays_automatic).then_some(value))
    }

    fn pupil_row(&mut self, ui: &mut Ui) {
        let graph = self.document.graph();
        let (Ok(ParameterValue::Switch(is_fixed)), Ok(ParameterValue::Number(fixed_mm))) =
            (graph.get("pupil.fixed"), graph.get("pupil.diameter"))
        else {
            ui.label("Pupil");
            ui.weak("this graph has none");
            return;
        };
        let now = self
            .preview
            .shown
            .as_ref()
            .and_then(|shown| shown.number("pupil"))
            .filter(|_| !is_fixed)
            .unwrap_or(fixed_mm);
        if let Some(set) = Self::automatic_or(ui, ["Pupil", "follows the light"], !is_fixed, now, |mm| {
            slider(mm, 2.0..=8.0).suffix(" mm")
        }) {
            let diameter = set.map(|mm| ("pupil.diameter".to_owned(), ((mm * 100.0).round() / 100.0).into()));
            self.edit(Edit::Set(
                [("pupil.fixed".to_owned(), set.is_some().into())].into_iter().chain(diameter).collect(),
            ));
        }
    }

    fn adaptation_row(&mut self, ui: &mut Ui) {
        let (moment, Some(shown)) =
            (self.viewer.time.moment(), self.preview.shown.as_ref().and_then(|shown| shown.number("adaptation")))
        else {
            ui.label("Adaptation");
            ui.weak("this graph has none");
            return;
        };
        let now = moment.adapted_to.filter(|_| moment.time_s == 0.0).unwrap_or(shown);
        let names = ["Adaptation", "starts fully adapted"];
        if let Some(set) = Self::automatic_or(ui, names, moment.adapted_to.is_none(), now, |level| {
            slider(level, 1e-3..=1e4).logarithmic(true).suffix(" cd/m²")
        }) {
            self.viewer.time.reset(set.map(|level| level.max(0.0)));
        }
    }

    fn gaze_row(&mut self, ui: &mut Ui) {
        ui.label("Gaze").on_hover_text("The ring in the picture. The eye adapts to what lies around it");
        ui.horizontal(|ui| {
            ui.checkbox(&mut self.viewer.gaze_follows_pointer, "follows the pointer");
            if ui.button("Centre").clicked() {
                self.viewer.gaze = egui::pos2(0.5, 0.5);
            }
        });
    }
}
