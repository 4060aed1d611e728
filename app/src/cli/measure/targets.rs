//! A target's part of a report.

use entoptic_pictures::Picture;
use entoptic_science::eyesight::Eyesight;
use entoptic_science::text::duration;
use entoptic_study::results::TargetResults;
use entoptic_study::target::{TargetError, TargetMeasurements, Task, Verdict};
use entoptic_study::{Region, Study};
use serde_json::{Value, json};

use super::report::number;

pub struct Target {
    /// From 1.
    number: usize,
    name: String,
    task: Task,
    /// Where the observer comes from, and how long ago that was.
    arrival: Option<(String, f64)>,
    found: Result<TargetResults, TargetError>,
}

impl Target {
    pub fn all(study: &Study, picture: &Picture, eyesight: &Eyesight) -> Vec<Self> {
        let judged = |(target, number): (&Region, usize)| Self {
            number,
            name: target.name.clone(),
            task: study.task,
            arrival: study.clock.origin_in_words().map(|origin| (origin, study.clock.time_s())),
            found: TargetResults::new(study, TargetMeasurements::of(target, picture), *eyesight),
        };
        study.targets.iter().zip(1..).map(judged).collect()
    }

    fn diagnostics(&self) -> Vec<String> {
        match &self.found {
            Ok(judged) => judged.verdict.diagnostics.iter().map(ToString::to_string).collect(),
            Err(cause) => vec![cause.to_string()],
        }
    }

    /// For the list of the whole picture.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.diagnostics().into_iter().map(|diagnostic| format!("target {}: {diagnostic}", self.number))
    }

    pub fn object(&self) -> Value {
        let judged = self.found.as_ref().ok();
        let (sighting, verdict) = judged.map(|judged| (&judged.sighting, &judged.verdict)).unzip();
        let waits = judged.and_then(|judged| judged.waits);
        json!({
            "luminance": sighting.map(|sighting| sighting.luminance_cd_m2),
            "background_luminance": sighting.map(|sighting| sighting.background_cd_m2),
            "veiling_luminance": verdict.map(|verdict| verdict.veil_cd_m2),
            "size_arcmin": sighting.map(|sighting| sighting.size_arcmin),
            "visibility_level": verdict.map(|verdict| verdict.level),
            "viewing_time": as_typed(self.task.viewing_time_s),
            "required_level": as_typed(self.task.required_level),
            "enough": verdict.and_then(Verdict::is_enough),
            "verdict": verdict.map(Verdict::sentence),
            "valid": verdict.is_some_and(Verdict::is_valid),
            "warnings": self.diagnostics(),
            "name": self.name,
            "lingering_luminance": verdict.map(|verdict| verdict.lingering_cd_m2),
            "threshold_after": waits.and_then(|waits| waits.threshold_s),
            "enough_after": waits.and_then(|waits| waits.enough_s),
        })
    }

    pub fn words(&self) -> String {
        let heading = format!("target {}", self.number);
        let TargetResults { sighting, verdict, waits, .. } = match &self.found {
            Ok(found) => found,
            Err(cause) => return format!("  {heading:<26}none: {cause}\n"),
        };
        let mark = verdict.severity().map(|severity| format!("  [{severity}]")).unwrap_or_default();
        let mut text = format!("  {heading:<26}{} {}{mark}\n", verdict.answer(), verdict.sentence());
        if !self.name.is_empty() {
            text += &format!("    {:<24}{}\n", "name", self.name);
        }
        if let Some((waits, (origin, since_s))) = waits.zip(self.arrival.as_ref()) {
            text +=
                &format!("    {:<24}{}\n    {}\n", "time since arriving", duration(*since_s), waits.sentence(origin));
        }
        for (name, value) in [
            ("luminance", format!("{} cd/m²", number(sighting.luminance_cd_m2))),
            ("background", format!("{} cd/m²", number(sighting.background_cd_m2))),
            ("veil", format!("{} cd/m²", number(verdict.veil_cd_m2))),
            ("size", format!("{} arcminutes", number(sighting.size_arcmin))),
            ("visibility level", format!("{} in {} s", number(verdict.level), self.task.viewing_time_s)),
        ] {
            text += &format!("    {name:<24}{value}\n");
        }
        for diagnostic in &verdict.diagnostics {
            text += &format!("    {}\n", diagnostic.labelled());
        }
        text
    }
}

/// Widening 0.2 would give 0.20000000298.
pub fn as_typed(value: f32) -> f64 {
    value.to_string().parse().unwrap_or(value.into())
}
