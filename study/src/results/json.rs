//! A case's results as JSON, and many such objects as CSV. `docs/command-line.md` lists the keys, which never change.

use std::path::Path;

use anyhow::Result;
use entoptic_pictures::Interface;
use serde_json::{Map, Value, json};

use super::judged::{self, Judged};
use super::measures::{self, Measure};
use super::sources::{self, RankedSource};
use super::{EdgeResults, RegionResults, Results, TargetResults, spreadsheet};
use crate::edge::EdgeError;
use crate::target::TargetError;
use crate::{Axis, Case, Region};

/// The columns that a release has written stay in this order, for programs that count them. New ones follow at the end.
const RELEASED_COLUMNS: &str = "file vertical_illuminance dgp dgp_category ugr ugr_category background_luminance age \
    veiling_luminance region_luminance threshold_increment valid dgp_valid warnings sources ugr_valid error straylight \
    region_minimum region_maximum region_percentile_5 region_percentile_50 region_percentile_95 region_uniformity \
    glare_rating veil_valid targets regions study side";
const RELEASED_TARGET_COLUMNS: &str = "luminance background_luminance veiling_luminance size_arcmin visibility_level \
    viewing_time required_level enough verdict valid warnings name lingering_luminance threshold_after enough_after";
/// The keys of the last region that stand in the case's object without `region_` before them.
const UNPREFIXED_REGION_KEYS: [&str; 2] = ["threshold_increment", "glare_rating"];

/// The keys of a table of measures. Without a subject, each number is `null` and not valid.
fn entries<Subject>(measures: &[Measure<Subject>], subject: Option<&Subject>) -> Map<String, Value> {
    let mut entries = Map::new();
    for Measure { quantity, read } in measures {
        let cell = subject.and_then(read);
        entries.insert(quantity.key.to_owned(), cell.map(|cell| cell.signed_value()).into());
        if let Some(key) = quantity.category_key {
            entries.insert(key.to_owned(), cell.and_then(|cell| cell.category).into());
        }
        if let Some(key) = quantity.valid_key {
            entries.insert(key.to_owned(), cell.is_some_and(|cell| cell.severity.is_none()).into());
        }
    }
    entries
}

/// Widening 0.2 would give 0.20000000298.
fn as_typed(value: f32) -> f64 {
    value.to_string().parse().unwrap_or(value.into())
}

pub fn object(results: &Results) -> Value {
    case_object(&results.case.picture.path, Some(&results.case), Some(results))
}

/// What stands for a file or a case that could not be measured. It has every key, and no number.
pub fn failure(file: &Path, case: Option<&Case>, error: &str) -> Value {
    let mut object = case_object(file, case, None);
    object["warnings"] = [error].into();
    object["error"] = error.into();
    object
}

fn case_object(file: &Path, case: Option<&Case>, results: Option<&Results>) -> Value {
    let mut object = json!({ "file": file.to_string_lossy() });
    for axis in Axis::ALL {
        object[axis.name()] = case.map(|case| case.name(axis)).into();
    }
    object["age"] = results.map(|results| results.eyesight.age_years).into();
    object["straylight"] = results.and_then(|results| results.eyesight.straylight_log_s).map(as_typed).into();
    object["threshold"] = case.map(|case| as_typed(case.threshold_cd_m2)).into();
    object["valid"] = results.is_some_and(|results| results.measures.is_valid()).into();
    for (key, value) in entries(&measures::VIEW, results) {
        object[key] = value;
    }
    for (key, value) in entries(&measures::REGION, results.and_then(|results| results.regions.last())) {
        object[if UNPREFIXED_REGION_KEYS.contains(&key.as_str()) { key } else { format!("region_{key}") }] = value;
    }
    object["warnings"] = results.map(warnings).into();
    object["error"] = Value::Null;
    object["sources"] = results.map(|results| list_of(sources::by_glare(&results.measures))).into();
    object["targets"] = results.map(targets).into();
    object["regions"] = results.map(regions).into();
    object["edges"] = results.map(edges).into();
    object["veil_sources"] = results.and_then(sources::by_veil).map(list_of).into();
    object["cutoff"] = case.and_then(|case| case.task.cutoff_deg).map(as_typed).into();
    object["distance"] = case.and_then(|case| case.viewpoint.distance_m).map(as_typed).into();
    object
}

fn warnings(results: &Results) -> Vec<String> {
    let of_picture = results.measures.diagnostics.iter().map(|diagnostic| diagnostic.advice(Interface::CommandLine));
    let of_targets = numbered_warnings::<TargetResults>(results, "target");
    of_picture.chain(of_targets).chain(numbered_warnings::<EdgeResults>(results, "edge")).collect()
}

fn numbered_warnings<J: Judged>(results: &Results, word: &str) -> Vec<String> {
    let of_mark = |(mark, number): (_, usize)| {
        judged::warnings::<J>(mark).into_iter().map(move |warning| format!("{word} {number}: {warning}"))
    };
    J::all_in(results).iter().zip(1..).flat_map(of_mark).collect()
}

fn list_of(sources: Vec<RankedSource>) -> Value {
    sources.into_iter().map(source).collect()
}

fn source(ranked: RankedSource) -> Value {
    let mut object = Value::from(entries(&measures::SOURCE, Some(&ranked)));
    let source = &ranked.source;
    object["x"] = source.position[0].into();
    object["y"] = source.position[1].into();
    object["pixels"] = source.pixels.into();
    object["position_index"] = source.position_index.into();
    object["illuminance"] = source.illuminance_lx.into();
    object
}

fn targets(results: &Results) -> Value {
    let task = results.case.task;
    let object = |(mark, target): (&Region, &Result<TargetResults, TargetError>)| {
        let mut object = Value::from(entries(&measures::TARGET, target.as_ref().ok()));
        let verdict = target.as_ref().ok().map(|target| &target.verdict);
        object["name"] = mark.name.as_str().into();
        // An observer who starts fully adapted has a zero here, where a table has no row.
        object["lingering_luminance"] = verdict.map(|verdict| verdict.lingering_cd_m2).into();
        object["viewing_time"] = as_typed(task.viewing_time_s).into();
        object["required_level"] = as_typed(task.required_level).into();
        object["enough"] = verdict.and_then(|verdict| verdict.is_enough()).into();
        object["verdict"] = verdict.map(|verdict| verdict.sentence()).into();
        object["valid"] = verdict.is_some_and(|verdict| verdict.is_valid()).into();
        object["warnings"] = judged::warnings(target).into();
        object
    };
    results.case.viewpoint.targets.iter().zip(&results.targets).map(object).collect()
}

fn edges(results: &Results) -> Value {
    let object = |(mark, edge): (&Region, &Result<EdgeResults, EdgeError>)| {
        let mut object = Value::from(entries(&measures::EDGE, edge.as_ref().ok()));
        let verdict = edge.as_ref().ok().map(|edge| &edge.verdict);
        object["name"] = mark.name.as_str().into();
        object["required_contrast"] = as_typed(results.case.task.required_contrast).into();
        object["enough"] = verdict.and_then(|verdict| verdict.is_enough()).into();
        object["verdict"] = edge.as_ref().ok().map(|edge| edge.conclusion().sentence).into();
        object["valid"] = verdict.is_some_and(|verdict| verdict.severity().is_none()).into();
        object["warnings"] = judged::warnings(edge).into();
        object
    };
    results.case.viewpoint.edges.iter().zip(&results.edges).map(object).collect()
}

fn regions(results: &Results) -> Value {
    let object = |(mark, region): (&Region, &RegionResults)| {
        let mut object = Value::from(entries(&measures::REGION, Some(region)));
        object["name"] = mark.name.as_str().into();
        object["percentiles"] = region.measurements.luminances.map(|luminances| luminances.percentiles_cd_m2).into();
        object["valid"] = region.is_valid().into();
        object["warnings"] = region.diagnostics.iter().map(ToString::to_string).collect();
        object
    };
    results.case.viewpoint.regions.iter().zip(&results.regions).map(object).collect()
}

/// The objects' keys as columns. A list gives its length, and each target's and edge's keys stand under its number.
pub fn csv(objects: &[Value]) -> Result<String> {
    let records: Vec<Vec<(String, String)>> = objects.iter().map(cells).collect();
    let mut known = std::collections::HashSet::new();
    let keys = records.iter().flatten().map(|(key, _)| key);
    let mut header: Vec<String> = keys.filter(|key| known.insert(*key)).cloned().collect();
    let targets = objects.iter().filter_map(|object| Some(object["targets"].as_array()?.len())).max().unwrap_or(0);
    let of_target = |number| RELEASED_TARGET_COLUMNS.split(' ').map(move |key| format!("target_{number}_{key}"));
    let released: Vec<String> =
        RELEASED_COLUMNS.split(' ').map(str::to_owned).chain((1..=targets).flat_map(of_target)).collect();
    header.sort_by_cached_key(|key| released.iter().take_while(|known| *known != key).count());

    let row = |record: Vec<(String, String)>| {
        let mut record: std::collections::HashMap<String, String> = record.into_iter().collect();
        header.iter().map(|key| record.remove(key).unwrap_or_default()).collect()
    };
    spreadsheet::csv(&[header.clone()].into_iter().chain(records.into_iter().map(row)).collect::<Vec<_>>())
}

/// Each of an object's cells, with its column.
fn cells(object: &Value) -> Vec<(String, String)> {
    let of = |object: &Value, prefix: &str| {
        let entries = object.as_object().into_iter().flatten();
        entries.map(|(key, value)| (format!("{prefix}{key}"), cell(key, value))).collect::<Vec<_>>()
    };
    let numbered = |list: &str, word: &str| {
        let marks = object[list].as_array().into_iter().flatten().zip(1..);
        marks.flat_map(|(mark, number)| of(mark, &format!("{word}_{number}_"))).collect::<Vec<_>>()
    };
    [of(object, ""), numbered("targets", "target"), numbered("edges", "edge")].concat()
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
