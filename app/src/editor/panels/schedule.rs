//! The passes that the graph has become, with their time and memory.

use egui::{Color32, Label, RichText, Ui};

use crate::editor::preview::FrameStats;

fn megabytes(bytes: u64) -> String {
    format!("{:.1}", bytes as f64 / 1e6)
}

pub fn show(ui: &mut Ui, stats: &FrameStats) {
    let ran = stats.passes.iter().filter(|pass| pass.has_run).count();
    ui.label(format!(
        "{} passes in {} MB. The last change reran {ran}; the others are dimmed.",
        stats.passes.len(),
        megabytes(stats.memory_bytes)
    ));
    let title_width = ui.available_width() - 112.0;
    egui::Grid::new("passes").striped(true).min_col_width(42.0).show(ui, |ui| {
        for heading in ["Pass", if stats.gpu_name.is_some() { "GPU ms" } else { "CPU ms" }, "MB"] {
            ui.small(heading);
        }
        ui.end_row();
        for pass in &stats.passes {
            let grey = Color32::from_gray(if pass.has_run { 220 } else { 140 });
            let text = |text: &str| RichText::new(text).small().color(grey);
            let moved = megabytes(pass.bytes_moved);
            let details = format!("{}\nRuns: {}. Reads and writes {moved} MB.", pass.title, pass.rate);
            ui.scope(|ui| {
                ui.set_width(title_width);
                ui.add(Label::new(text(&pass.title)).truncate().show_tooltip_when_elided(false)).on_hover_text(details);
            });
            ui.label(text(&pass.ms.map_or("–".to_owned(), |ms| format!("{ms:.2}"))));
            ui.label(text(&megabytes(pass.memory_bytes)));
            ui.end_row();
        }
    });
}
