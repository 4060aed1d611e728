//! The measures of each side for the current view, the probed region, and the histogram.

use egui::{RichText, Ui};
use entoptic_pictures::{Notice, Reader, Voids};
use entoptic_science::text::short_number;
use entoptic_study::Readings;

use super::plots;
use crate::editor::context::Context;
use crate::editor::style;

struct Row {
    name: &'static str,
    help: &'static str,
    /// `None` where there is nothing to measure.
    value: fn(&Readings) -> Option<String>,
}

fn with_unit(value: f64, unit: &str) -> Option<String> {
    Some(format!("{}{unit}", short_number(value as f32)))
}

fn listed(values: &[f64], between: &str) -> String {
    values.iter().map(|&value| short_number(value as f32)).collect::<Vec<_>>().join(between)
}

const NO_VERDICT: &str = "not valid";

const ROWS: [Row; 12] = [
    Row {
        name: "Illuminance at the eye",
        help: "On a plane that faces the middle of the view",
        value: |side| with_unit(side.measures.vertical_illuminance_lx, " lx"),
    },
    Row {
        name: "DGP",
        help: "Daylight glare probability",
        value: |Readings { measures, .. }| {
            Some(format!("{:.2}  {}", measures.dgp, measures.dgp_verdict().unwrap_or(NO_VERDICT)))
        },
    },
    Row {
        name: "UGR",
        help: "Unified glare rating of this picture, not a luminaire's table value",
        value: |Readings { measures, .. }| {
            Some(format!("{:.1}  {}", measures.ugr, measures.ugr_verdict().unwrap_or(NO_VERDICT)))
        },
    },
    Row {
        name: "Background",
        help: "Everything but the sources",
        value: |side| with_unit(side.measures.background_luminance_cd_m2, " cd/m²"),
    },
    Row {
        name: "Glare sources",
        help: "Over 2000 cd/m². “Sources” above the picture outlines them",
        value: |side| Some(side.measures.sources.len().to_string()),
    },
    Row {
        name: "Veil at the gaze",
        help: "From the sources, at the observer's age",
        value: |side| with_unit(side.measures.veiling_luminance_cd_m2, " cd/m²"),
    },
    Row {
        name: "Probed region",
        help: "Its mean luminance",
        value: |side| with_unit(side.region()?.mean_cd_m2, " cd/m²"),
    },
    Row {
        name: "Its range",
        help: "Its darkest and its brightest pixel, in cd/m²",
        value: |side| side.region().map(|region| listed(&[region.minimum_cd_m2, region.maximum_cd_m2], " to ")),
    },
    Row {
        name: "5%, 50% and 95%",
        help: "The luminances that so much of it does not exceed, in cd/m²",
        value: |side| Some(listed(&side.region()?.percentiles_cd_m2, ", ")),
    },
    Row {
        name: "Uniformity",
        help: "Its minimum over its mean",
        value: |side| Some(format!("{:.2}", side.region()?.uniformity()?)),
    },
    Row {
        name: "Threshold increment",
        help: "How much more contrast it takes to see something there",
        value: |side| with_unit(side.threshold_increment_percent()?, "%"),
    },
    Row {
        name: "GR, on a pitch",
        help: "CIE 112's glare rating at the gaze, if the region is the lit area. 50 is just admissible",
        value: |side| Some(format!("{:.0}", side.glare_rating()?)),
    },
];

pub fn show(ui: &mut Ui, context: &Context<'_>) {
    let Some(readings) = context.preview.readings() else {
        let has_picture = !matches!(context.pictures.loaded(&context.study.subject.picture), Some(Err(_)));
        ui.weak(if has_picture { "Measuring…" } else { "There is no picture to measure." });
        return;
    };
    let labels = context.study.labels();
    let labels = labels.as_ref().map(|labels| &labels[..readings.len()]);
    // Numbers that are about to change are dimmed.
    ui.add_enabled_ui(context.preview.are_readings_current(), |ui| table(ui, readings, labels));
    doubts(ui, readings, labels);
    if context.study.regions.is_empty() {
        ui.weak("Shift+drag over the picture to probe a region.");
    }
    ui.separator();
    if let Some(shown) = context.preview.shown() {
        plots::histogram(ui, shown);
    }
}

fn table(ui: &mut Ui, readings: &[Readings], labels: Option<&[String]>) {
    super::table_of_sides(ui, "measures", readings.len(), labels, |ui| {
        for row in ROWS {
            let values: Vec<Option<String>> = readings.iter().map(row.value).collect();
            if values.iter().any(Option::is_some) {
                ui.label(row.name).on_hover_text(row.help);
                for (value, side) in values.into_iter().zip(readings) {
                    let text = RichText::new(value.unwrap_or("–".to_owned()));
                    ui.label(if side.measures.is_valid() { text.strong() } else { text.color(style::ACCENT) });
                }
                ui.end_row();
            }
        }
    });
}

/// What holds for every side is said once.
fn doubts(ui: &mut Ui, readings: &[Readings], labels: Option<&[String]>) {
    for (side, own) in readings.iter().enumerate() {
        for notice in &own.measures.findings {
            let is_shared = readings.iter().all(|other| other.measures.findings.contains(notice));
            let words = match labels {
                _ if is_shared && side > 0 => continue,
                Some(labels) if !is_shared => format!("{}: {}.", labels[side], doubt(notice)),
                _ => style::sentence(doubt(notice)),
            };
            ui.colored_label(style::ACCENT, words);
        }
    }
}

fn doubt(notice: &Notice) -> String {
    let advice = notice.advice(Reader::Editor);
    if notice.voids() == Voids::Everything { format!("not valid: {advice}") } else { advice }
}
