//! One picture's measures, in words, as JSON and as CSV.

use std::path::{Path, PathBuf};

use anyhow::Result;
use entoptic_pictures::{GlareSource, Reader, Voids};
use entoptic_science::text::short_number;
use entoptic_study::{Readings, Survey};
use serde_json::{Value, json};

use crate::cli::table;

const NOT_VALID: &str = "[not valid]";
/// The sources that the report in words lists; JSON has them all.
const LISTED_SOURCES: usize = 10;

pub struct Report {
    /// Of the picture.
    pub path: PathBuf,
    pub origin: Option<Origin>,
    pub survey: Survey,
    pub readings: Readings,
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
        let region_cd_m2 = self.readings.region_cd_m2();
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
            "age": self.survey.age_years,
            "veiling_luminance": measures.veiling_luminance_cd_m2,
            "region_luminance": region_cd_m2,
            "threshold_increment": region_cd_m2.and_then(|mean| measures.threshold_increment_percent(mean)),
            "valid": measures.is_valid(),
            "dgp_valid": measures.dgp_verdict().is_some(),
            "warnings": measures.findings.iter().map(|notice| notice.advice(Reader::CommandLine)).collect::<Vec<_>>(),
            "sources": measures.sources.iter().map(source).collect::<Vec<_>>(),
            "ugr_valid": measures.ugr_verdict().is_some(),
            "error": null,
        });
        if has_origin {
            object["study"] = self.origin.as_ref().map(|origin| origin.study.to_string_lossy()).into();
            object["side"] = self.origin.as_ref().map(|origin| origin.side).into();
        }
        object
    }

    pub fn words(&self) -> String {
        let measures = &self.readings.measures;
        let number = |value: f64| short_number(value as f32);
        let verdict = |word: Option<&'static str>| word.unwrap_or(if measures.is_valid() { NOT_VALID } else { "" });
        let mut lines = vec![
            ("illuminance at the eye".to_owned(), format!("{} lx", number(measures.vertical_illuminance_lx))),
            ("DGP".to_owned(), format!("{:.3}  {}", measures.dgp, verdict(measures.dgp_verdict()))),
            ("UGR".to_owned(), format!("{:.1}  {}", measures.ugr, verdict(measures.ugr_verdict()))),
            ("background luminance".to_owned(), format!("{} cd/m²", number(measures.background_luminance_cd_m2))),
            (
                format!("veiling luminance at {}", self.survey.age_years),
                format!("{} cd/m²", number(measures.veiling_luminance_cd_m2)),
            ),
        ];
        for &mean in &self.readings.regions_cd_m2 {
            let increment = match mean.map(|mean| (mean, measures.threshold_increment_percent(mean))) {
                Some((mean, Some(percent))) => format!("{}% over {} cd/m²", number(percent), number(mean)),
                Some((_, None)) => "none: the region is black".to_owned(),
                None => "none: the picture does not show the region".to_owned(),
            };
            lines.push(("threshold increment".to_owned(), increment));
        }
        let mark = if measures.is_valid() { "" } else { NOT_VALID };
        let mut text = self.heading() + "\n";
        for (name, value) in lines {
            text += format!("  {name:<26}{}  {mark}", value.trim_end()).trim_end();
            text += "\n";
        }
        for notice in &measures.findings {
            let weight = if notice.voids() == Voids::Everything { "not valid" } else { "warning" };
            text += &format!("  {weight}: {}\n", notice.advice(Reader::CommandLine));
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
        text
    }
}

/// What stands in a batch for a file that could not be measured. It has the keys of `like`.
pub fn failure(path: &Path, error: &str, like: &Value) -> Value {
    let keys = like.as_object().into_iter().flat_map(|object| object.keys());
    let mut object: Value = keys.map(|key| (key.clone(), Value::Null)).collect();
    object["file"] = path.to_string_lossy().into();
    object["warnings"] = [error].into();
    object["error"] = error.into();
    for key in ["valid", "dgp_valid", "ugr_valid"] {
        object[key] = false.into();
    }
    object
}

/// The JSON's keys as columns, with the count of the sources.
pub fn csv(objects: &[Value]) -> Result<String> {
    let cell = |(key, value): (&String, &Value)| match value {
        Value::Array(sources) if key == "sources" => sources.len().to_string(),
        Value::Array(warnings) => {
            table::text_cell(&warnings.iter().filter_map(Value::as_str).collect::<Vec<_>>().join(" | "))
        }
        Value::String(text) => table::text_cell(text),
        Value::Null => String::new(),
        other => other.to_string(),
    };
    let records = objects.iter().filter_map(Value::as_object);
    let header = records.clone().take(1).map(|record| record.keys().cloned().collect());
    table::csv(&header.chain(records.map(|record| record.iter().map(cell).collect())).collect::<Vec<_>>())
}
