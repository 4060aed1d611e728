//! One picture's measures, in words, as JSON and as CSV.

use std::path::{Path, PathBuf};

use anyhow::Result;
use entoptic_pictures::{GlareSource, Interface, Invalidates};
use entoptic_science::text::short_number;
use entoptic_study::results::sources::LISTED_SOURCES;
use entoptic_study::results::spreadsheet;
use entoptic_study::{Luminances, MeasureRequest, Measurements};
use serde_json::{Value, json};

use super::targets::{Target, as_typed};

const NOT_VALID: &str = "[not valid]";

pub struct Report {
    /// Of the picture.
    pub path: PathBuf,
    pub origin: Option<Origin>,
    pub survey: MeasureRequest,
    pub readings: Measurements,
    /// One for each of its regions. It may be empty.
    pub region_names: Vec<String>,
    pub targets: Vec<Target>,
}

/// The side of a study that a report is of.
pub struct Origin {
    pub study: PathBuf,
    /// From 1.
    pub side: usize,
    pub label: Option<String>,
}

impl Report {
    fn heading(&self) -> String {
        let picture = self.path.display();
        match &self.origin {
            Some(Origin { study, label: Some(label), .. }) => format!("{}, {label}: {picture}", study.display()),
            Some(Origin { study, .. }) => format!("{}: {picture}", study.display()),
            None => picture.to_string(),
        }
    }

    /// With a study anywhere in the batch, every object has the keys of its origin, so that the rows of a CSV match.
    pub fn object(&self, has_origin: bool) -> Value {
        let measures = &self.readings.measures;
        let region = self.readings.region();
        let diagnostics = measures.diagnostics.iter().map(|diagnostic| diagnostic.advice(Interface::CommandLine));
        let warnings: Vec<String> = diagnostics.chain(self.targets.iter().flat_map(Target::warnings)).collect();
        let source = |source: &GlareSource| {
            json!({
                "x": source.position[0],
                "y": source.position[1],
                "pixels": source.pixels,
                "angle": source.angle_deg,
                "luminance": source.luminance_cd_m2,
                "solid_angle": source.solid_angle_sr,
                "position_index": source.position_index,
                "illuminance": source.illuminance_lx,
            })
        };
        let mut object = json!({
            "file": self.path.to_string_lossy(),
            "vertical_illuminance": measures.vertical_illuminance_lx,
            "dgp": measures.dgp,
            "dgp_category": measures.dgp_verdict(),
            "ugr": measures.ugr,
            "ugr_category": measures.ugr_verdict(),
            "background_luminance": measures.background_luminance_cd_m2,
            "age": self.survey.eyesight.age_years,
            "veiling_luminance": measures.veiling_luminance_cd_m2,
            "region_luminance": region.map(|region| region.mean_cd_m2),
            "threshold_increment": self.readings.threshold_increment_percent(),
            "valid": measures.is_valid(),
            "dgp_valid": measures.dgp_verdict().is_some(),
            "warnings": warnings,
            "sources": measures.sources.iter().map(source).collect::<Vec<_>>(),
            "ugr_valid": measures.ugr_verdict().is_some(),
            "error": null,
            "straylight": self.survey.eyesight.straylight_log_s.map(as_typed),
            "region_minimum": region.map(|region| region.minimum_cd_m2),
            "region_maximum": region.map(|region| region.maximum_cd_m2),
        });
        for (index, percent) in Luminances::PERCENTS.into_iter().enumerate() {
            object[format!("region_percentile_{percent}")] =
                region.map(|region| region.percentiles_cd_m2[index]).into();
        }
        object["region_uniformity"] = region.and_then(|region| region.uniformity()).into();
        object["glare_rating"] = self.readings.glare_rating().into();
        object["veil_valid"] = measures.is_veil_valid().into();
        object["targets"] = self.targets.iter().map(Target::object).collect();
        let regions = self.region_names.iter().zip(&self.readings.regions);
        object["regions"] = regions.map(|(name, &region)| self.region_object(name, region)).collect();
        if has_origin {
            object["study"] = self.origin.as_ref().map(|origin| origin.study.to_string_lossy()).into();
            object["side"] = self.origin.as_ref().map(|origin| origin.side).into();
        }
        object
    }

    fn region_object(&self, name: &str, region: Option<Luminances>) -> Value {
        let measures = &self.readings.measures;
        let mean_cd_m2 = region.map(|region| region.mean_cd_m2);
        json!({
            "name": name,
            "luminance": mean_cd_m2,
            "minimum": region.map(|region| region.minimum_cd_m2),
            "maximum": region.map(|region| region.maximum_cd_m2),
            "percentiles": region.map(|region| region.percentiles_cd_m2),
            "uniformity": region.and_then(|region| region.uniformity()),
            "threshold_increment": mean_cd_m2.and_then(|mean| measures.threshold_increment_percent(mean)),
            "glare_rating": mean_cd_m2.and_then(|mean| measures.glare_rating(mean)),
        })
    }

    pub fn words(&self) -> String {
        let measures = &self.readings.measures;
        let eyesight = &self.survey.eyesight;
        let illuminance = format!("{} lx", number(measures.vertical_illuminance_lx));
        let background = format!("{} cd/m²", number(measures.background_luminance_cd_m2));
        let veil = format!("{} cd/m²", number(measures.veiling_luminance_cd_m2));
        let mut lines = vec![
            ("illuminance at the eye".to_owned(), marked(illuminance, measures.is_valid())),
            ("DGP".to_owned(), format!("{:.3}  {}", measures.dgp, measures.dgp_verdict().unwrap_or(NOT_VALID))),
            ("UGR".to_owned(), format!("{:.1}  {}", measures.ugr, measures.ugr_verdict().unwrap_or(NOT_VALID))),
            ("background luminance".to_owned(), marked(background, measures.is_valid())),
            (format!("veiling luminance at {}", eyesight.age_years), marked(veil, measures.is_veil_valid())),
        ];
        lines.extend(eyesight.straylight_log_s.map(|log_s| ("straylight".to_owned(), format!("log s {log_s}"))));
        for (name, &region) in self.region_names.iter().zip(&self.readings.regions) {
            lines.extend((!name.is_empty()).then(|| ("region".to_owned(), name.clone())));
            lines.extend(self.region_lines(region).into_iter().map(|(name, value)| (name.to_owned(), value)));
        }
        let mut text = self.heading() + "\n";
        for (name, value) in lines {
            text += &format!("  {name:<26}{value}\n");
        }
        for diagnostic in &measures.diagnostics {
            let weight = if diagnostic.invalidates() == Invalidates::Everything { "not valid" } else { "warning" };
            text += &format!("  {weight}: {}\n", diagnostic.advice(Interface::CommandLine));
        }
        text += &format!(
            "  {:<26}{}\n",
            format!("sources over {} cd/m²", self.survey.threshold_cd_m2),
            measures.sources.len()
        );
        for source in measures.sources.iter().take(LISTED_SOURCES) {
            let [x, y] = source.position;
            let angle = source.angle_deg;
            let index = source.position_index;
            let luminance = number(source.luminance_cd_m2);
            let solid_angle = number(source.solid_angle_sr);
            text += &format!(
                "    at {x:5.0},{y:<5.0} {angle:5.1}° off {luminance:>9} cd/m² {solid_angle:>9} sr   position index {index:.2}\n"
            );
        }
        text.extend(self.targets.iter().map(Target::words));
        text
    }

    fn region_lines(&self, region: Option<Luminances>) -> Vec<(&'static str, String)> {
        const INCREMENT: &str = "threshold increment";
        let measures = &self.readings.measures;
        let Some(region) = region else {
            return vec![(INCREMENT, "none: the picture does not show the region".to_owned())];
        };
        let Some((percent, uniformity)) =
            measures.threshold_increment_percent(region.mean_cd_m2).zip(region.uniformity())
        else {
            return vec![(INCREMENT, "none: the region is black".to_owned())];
        };
        let percentiles = region.percentiles_cd_m2.map(number).join(", ");
        let percents = Luminances::PERCENTS.map(|percent| format!("{percent}%")).join(", ");
        let rating = match measures.glare_rating(region.mean_cd_m2) {
            Some(rating) => format!("{rating:.1}, if the region is the pitch"),
            None => "none: no source lies from 1.5° to 60° off".to_owned(),
        };
        let increment = format!("{}% over {} cd/m²", number(percent), number(region.mean_cd_m2));
        let range = format!("{} to {} cd/m²", number(region.minimum_cd_m2), number(region.maximum_cd_m2));
        let is_trusted = self.readings.is_trusted;
        vec![
            (INCREMENT, marked(increment, measures.is_veil_valid())),
            ("  minimum to maximum", marked(range, is_trusted)),
            ("  percentiles", marked(format!("{percentiles} cd/m² at {percents}"), is_trusted)),
            ("  uniformity", marked(format!("{uniformity:.2}"), is_trusted)),
            ("  glare rating", marked(rating, measures.is_veil_valid())),
        ]
    }
}

fn marked(value: String, is_valid: bool) -> String {
    if is_valid { value } else { format!("{value}  {NOT_VALID}") }
}

pub fn number(value: f64) -> String {
    short_number(value as f32)
}

/// What stands in a batch for a file that could not be measured. It has the keys of `like`.
pub fn failure(path: &Path, error: &str, like: &Value) -> Value {
    let keys = like.as_object().into_iter().flat_map(|object| object.keys());
    let mut object: Value = keys.map(|key| (key.clone(), Value::Null)).collect();
    object["file"] = path.to_string_lossy().into();
    object["warnings"] = [error].into();
    object["error"] = error.into();
    for key in ["valid", "dgp_valid", "ugr_valid", "veil_valid"] {
        object[key] = false.into();
    }
    object
}

/// The JSON's keys as columns, with the counts of the sources, the targets and the regions. Each target's keys follow, under its number.
pub fn csv(objects: &[Value]) -> Result<String> {
    let records: Vec<Vec<(String, String)>> = objects.iter().map(cells).collect();
    let longest = records.iter().max_by_key(|record| record.len());
    let header: Vec<String> = longest.into_iter().flatten().map(|(key, _)| key.clone()).collect();
    let row = |record: Vec<(String, String)>| {
        let texts = record.into_iter().map(|(_, text)| text);
        texts.chain(std::iter::repeat(String::new())).take(header.len()).collect()
    };
    spreadsheet::csv(&[header.clone()].into_iter().chain(records.into_iter().map(row)).collect::<Vec<_>>())
}

/// Each with its column.
fn cells(object: &Value) -> Vec<(String, String)> {
    let of = |object: &Value, prefix: &str| {
        let entries = object.as_object().into_iter().flatten();
        entries.map(|(key, value)| (format!("{prefix}{key}"), cell(key, value))).collect::<Vec<_>>()
    };
    let targets = object["targets"].as_array().into_iter().flatten().zip(1..);
    let of_targets = targets.flat_map(|(target, number)| of(target, &format!("target_{number}_")));
    of(object, "").into_iter().chain(of_targets).collect()
}

fn cell(key: &str, value: &Value) -> String {
    match value {
        Value::Array(warnings) if key == "warnings" => {
            spreadsheet::text_cell(&warnings.iter().filter_map(Value::as_str).collect::<Vec<_>>().join(" | "))
        }
        Value::Array(entries) => entries.len().to_string(),
        Value::String(text) => spreadsheet::text_cell(text),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}
