//! The rows above the picture.

use egui::Ui;

use crate::editor::files::Purpose;
use crate::editor::panels::Tab;
use crate::editor::preview::Against;
use crate::editor::{Editor, style};

impl Editor {
    pub(super) fn viewer_toolbar(&mut self, ui: &mut Ui) {
        ui.horizontal_wrapped(|ui| {
            self.transport(ui);
            ui.separator();
            let viewer = &mut self.viewer;
            ui.toggle_value(&mut viewer.overlays.is_false_colour, "False colour")
                .on_hover_text("Luminance on a labelled scale");
            ui.toggle_value(&mut viewer.overlays.outlines_sources, "Sources")
                .on_hover_text("Outlines what DGP and UGR count as glare: over 2000 cd/m²");
            ui.toggle_value(&mut viewer.is_stereo, "Stereo").on_hover_text("Both eyes, side by side");
            ui.separator();
            self.compare_menu(ui);
            if let Some(port) = self.viewer.port.clone() {
                ui.separator();
                ui.colored_label(style::ACCENT, self.inspected(&port));
                if ui.button("Save as EXR…").clicked() {
                    self.ask_for_path(Purpose::SaveValues);
                }
                if ui.button("Back to the output").clicked() {
                    self.viewer.port = None;
                }
            }
        });
    }

    /// A port's name and type, or its value if that is a number.
    fn inspected(&self, name: &str) -> String {
        let graph = self.document.graph();
        let port_type = graph.port(name).ok().and_then(|port| graph.output_types()[port.node.as_str()][port.output]);
        match self.preview.shown.as_ref().and_then(|shown| shown.number(name)) {
            Some(value) => format!("{name} = {}", entoptic_science::text::short_number(value)),
            None => format!("{name}: {}", port_type.map_or("not wired yet", |known| known.name())),
        }
    }

    fn transport(&mut self, ui: &mut Ui) {
        let time = &mut self.viewer.time;
        let play = egui::Button::new(if time.is_playing() { "Pause" } else { "Play" }).min_size(egui::vec2(46.0, 0.0));
        if ui.add(play).on_hover_text("Lets time run: the eye adapts with its own delay").clicked() {
            time.toggle();
        }
        if ui.button("Step").on_hover_text("A tenth of a second").clicked() {
            time.step();
        }
        if ui.button("Reset").on_hover_text("Back to time zero").clicked() {
            time.reset(time.moment().adapted_to);
        }
        ui.monospace(format!("{:5.1} s", time.moment().time_s));
    }

    fn compare_menu(&mut self, ui: &mut Ui) {
        ui.menu_button("Compare", |ui| {
            let another = egui::Button::new("With another observer");
            if ui
                .add_enabled(self.age_years().is_some(), another)
                .on_disabled_hover_text("This graph has no observer")
                .clicked()
            {
                self.viewer.against =
                    Against::Observer { age_years: if self.age_years() < Some(50.0) { 70.0 } else { 25.0 } };
            }
            ui.menu_button("With a preset", |ui| {
                for preset in entoptic_graphs::ALL {
                    if ui.button(preset.name).on_hover_text(preset.summary).clicked() {
                        self.compare_with_graph(preset.name.as_ref()).unwrap_or_else(|error| self.complain(error));
                    }
                }
            });
            if ui.button("With a picture or graph file…").clicked() {
                self.ask_for_path(Purpose::Compare);
            }
            if ui.add_enabled(self.viewer.against != Against::Nothing, egui::Button::new("Stop comparing")).clicked() {
                self.viewer.against = Against::Nothing;
            }
        });
        let viewer = &mut self.viewer;
        if let Against::Observer { age_years } = &mut viewer.against {
            ui.add(egui::DragValue::new(age_years).range(1.0..=100.0).speed(0.3).fixed_decimals(0).suffix(" years"));
        }
        if viewer.against != Against::Nothing {
            ui.selectable_value(&mut viewer.is_side_by_side, false, "Wipe");
            ui.selectable_value(&mut viewer.is_side_by_side, true, "Side by side");
            ui.checkbox(&mut viewer.locks_adaptation, "Lock adaptation")
                .on_hover_text("Both halves take the left one's adaptation, so a dimmer design looks dimmer");
        }
    }

    pub(super) fn calibration_notice(&mut self, ui: &mut Ui) {
        let Some(scale) = self
            .files
            .scene
            .picture
            .as_ref()
            .filter(|picture| !picture.is_calibrated)
            .map(|picture| picture.scale_cd_m2)
        else {
            return;
        };
        let frame = egui::Frame::side_top_panel(ui.style()).fill(egui::Color32::from_rgb(70, 54, 18));
        egui::Panel::top("not calibrated").frame(frame).show(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                ui.label(format!("This picture is not calibrated: 1.0 is taken as {scale} cd/m², so its numbers and its night vision are guesses."));
                if ui.button("Calibrate…").clicked() {
                    self.panels.tab = Tab::Picture;
                }
            });
        });
    }
}
