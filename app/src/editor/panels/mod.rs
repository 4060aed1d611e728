//! The panel beside the viewer: the few controls that matter, and tabs for the rest.

mod controls;
mod light;
mod node;
mod picture;
pub mod plots;

use egui::Ui;

use super::Editor;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tab {
    #[default]
    Light,
    Node,
    Time,
    Picture,
    Schedule,
}

#[derive(Default)]
pub struct Panels {
    pub tab: Tab,
    known: picture::Known,
}

impl Editor {
    pub(super) fn side_panel(&mut self, ui: &mut Ui) {
        ui.add_space(6.0);
        self.controls(ui);
        ui.add_space(4.0);
        ui.separator();
        ui.horizontal(|ui| {
            for tab in [Tab::Light, Tab::Node, Tab::Time, Tab::Picture, Tab::Schedule] {
                ui.selectable_value(&mut self.panels.tab, tab, format!("{tab:?}"));
            }
        });
        ui.separator();
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| match self.panels.tab {
            Tab::Light => self.light_tab(ui),
            Tab::Node => self.node_tab(ui),
            Tab::Time => plots::over_time(ui, &self.viewer.time.history, self.viewer.port.as_deref()),
            Tab::Picture => self.picture_tab(ui),
            Tab::Schedule => self.schedule_tab(ui),
        });
    }

    fn schedule_tab(&self, ui: &mut Ui) {
        let Some(shown) = &self.preview.shown else { return };
        let megabytes = |bytes: u64| format!("{:.1}", bytes as f64 / 1e6);
        let ran = shown.passes.iter().filter(|pass| pass.has_run).count();
        ui.label(format!(
            "{} passes in {} MB. The last change reran {ran}; the others are dimmed.",
            shown.passes.len(),
            megabytes(shown.memory_bytes)
        ));
        let width = ui.available_width() - 112.0;
        egui::Grid::new("passes").striped(true).min_col_width(42.0).show(ui, |ui| {
            for heading in ["Pass", if shown.is_on_gpu { "GPU ms" } else { "CPU ms" }, "MB"] {
                ui.small(heading);
            }
            ui.end_row();
            for pass in &shown.passes {
                let text = |text: &str| {
                    egui::RichText::new(text).small().color(egui::Color32::from_gray(if pass.has_run {
                        220
                    } else {
                        140
                    }))
                };
                ui.scope(|ui| {
                    ui.set_width(width);
                    let details = format!(
                        "{}\nRuns: {}. Reads and writes {} MB.",
                        pass.title,
                        pass.rate,
                        megabytes(pass.bytes_moved)
                    );
                    ui.add(egui::Label::new(text(&pass.title)).truncate().show_tooltip_when_elided(false))
                        .on_hover_text(details);
                });
                ui.label(text(&pass.ms.map_or("–".to_owned(), |ms| format!("{ms:.2}"))));
                ui.label(text(&megabytes(pass.memory_bytes)));
                ui.end_row();
            }
        });
    }
}
