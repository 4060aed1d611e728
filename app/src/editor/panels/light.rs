//! The measures for the current view, the probed region, and the histogram.

use egui::Ui;
use entoptic_science::text::short_number;

use super::plots;
use crate::editor::{Editor, style};

impl Editor {
    /// The mean luminance of the probed region in cd/m².
    pub(super) fn region_cd_m2(&self) -> Option<f64> {
        let (region, shown) = self.viewer.region.zip(self.preview.shown.as_ref())?;
        Some(shown.light.mean_luminance_cd_m2([region.min.into(), region.max.into()]))
    }

    pub(super) fn light_tab(&mut self, ui: &mut Ui) {
        let (Some(measures), Some(shown)) = (&self.preview.measures, &self.preview.shown) else {
            ui.weak("Measuring…");
            return;
        };
        let number = |value: f64| short_number(value as f32);
        let region = self.region_cd_m2();
        let increment = region.and_then(|mean| measures.threshold_increment_percent(mean));
        let rows = [
            (
                "Illuminance at the eye",
                Some(format!("{} lx", number(measures.vertical_illuminance_lx))),
                "On a plane that faces the middle of the view",
            ),
            (
                "DGP",
                Some(format!(
                    "{:.2}  {}",
                    measures.dgp,
                    measures.dgp_caveat().map_or(measures.dgp_category(), |_| "not valid")
                )),
                "Daylight glare probability",
            ),
            ("UGR", Some(format!("{:.1}  {}", measures.ugr, measures.ugr_category())), "Unified glare rating"),
            (
                "Background",
                Some(format!("{} cd/m²", number(measures.background_luminance_cd_m2))),
                "Everything but the sources",
            ),
            (
                "Glare sources",
                Some(measures.sources.len().to_string()),
                "Over 2000 cd/m². “Sources” above the picture outlines them",
            ),
            (
                "Veil at the gaze",
                Some(format!("{} cd/m²", number(measures.veiling_luminance_cd_m2))),
                "From the sources, at the observer's age",
            ),
            ("Probed region", region.map(|mean| format!("{} cd/m²", number(mean))), "Its mean luminance"),
            (
                "Threshold increment",
                increment.map(|percent| format!("{}%", number(percent))),
                "How much more contrast it takes to see something there",
            ),
        ];
        egui::Grid::new("measures")
            .num_columns(2)
            .striped(true)
            .min_col_width((ui.available_width() - 10.0) / 2.0)
            .show(ui, |ui| {
                for (name, value, help) in rows.into_iter().filter_map(|(name, value, help)| Some((name, value?, help)))
                {
                    ui.label(name).on_hover_text(help);
                    ui.strong(value);
                    ui.end_row();
                }
            });
        for caveat in measures
            .caveats
            .iter()
            .map(|caveat| format!("Not valid: {caveat}"))
            .chain(measures.dgp_caveat().map(str::to_owned))
        {
            ui.colored_label(style::ACCENT, format!("{caveat}."));
        }
        if region.is_none() {
            ui.weak("Shift+drag over the picture to probe a region.");
        }
        ui.separator();
        plots::histogram(ui, shown);
    }
}
