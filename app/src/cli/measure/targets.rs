//! A target's part of a report.

use entoptic_pictures::Picture;
use entoptic_science::eyesight::Eyesight;
use entoptic_study::Study;
use entoptic_study::target::{Sighting, Task, Unsighted, Verdict};
use serde_json::{Value, json};

use super::report::number;

pub struct Target {
    /// From 1.
    number: usize,
    task: Task,
    found: Result<(Sighting, Verdict), Unsighted>,
}

impl Target {
    pub fn all(study: &Study, picture: &Picture, eyesight: &Eyesight) -> Vec<Self> {
        let task = study.task;
        let judged = |sighting: Sighting| {
            let verdict = sighting.verdict(eyesight, task);
            (sighting, verdict)
        };
        let targets = study.targets.iter().zip(1..);
        targets
            .map(|(target, number)| Self { number, task, found: Sighting::of(target, picture).map(judged) })
            .collect()
    }

    fn doubts(&self) -> Vec<String> {
        match &self.found {
            Ok((_, verdict)) => verdict.doubts.iter().map(ToString::to_string).collect(),
            Err(cause) => vec![cause.to_string()],
        }
    }

    /// For the list of the whole picture.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.doubts().into_iter().map(|doubt| format!("target {}: {doubt}", self.number))
    }

    pub fn object(&self) -> Value {
        let (sighting, verdict) = self.found.as_ref().ok().map(|(sighting, verdict)| (sighting, verdict)).unzip();
        json!({
            "luminance": sighting.map(|sighting| sighting.luminance_cd_m2),
            "background_luminance": sighting.map(|sighting| sighting.background_cd_m2),
            "veiling_luminance": verdict.map(|verdict| verdict.veil_cd_m2),
            "size_arcmin": sighting.map(|sighting| sighting.size_arcmin),
            "visibility_level": verdict.map(|verdict| verdict.level),
            "viewing_time": as_typed(self.task.viewing_time_s),
            "required_level": as_typed(self.task.required_level),
            "enough": verdict.map(Verdict::is_enough),
            "verdict": verdict.map(Verdict::sentence),
            "valid": verdict.is_some_and(Verdict::is_valid),
            "warnings": self.doubts(),
        })
    }

    pub fn words(&self) -> String {
        let heading = format!("target {}", self.number);
        let (sighting, verdict) = match &self.found {
            Ok(found) => found,
            Err(cause) => return format!("  {heading:<26}none: {cause}\n"),
        };
        let mark = verdict.reservation().map(|gravity| format!("  [{gravity}]")).unwrap_or_default();
        let mut text = format!("  {heading:<26}{}{mark}\n", verdict.sentence());
        for (name, value) in [
            ("luminance", format!("{} cd/m²", number(sighting.luminance_cd_m2))),
            ("background", format!("{} cd/m²", number(sighting.background_cd_m2))),
            ("veil", format!("{} cd/m²", number(verdict.veil_cd_m2))),
            ("size", format!("{} arcminutes", number(sighting.size_arcmin))),
            ("visibility level", format!("{} in {} s", number(verdict.level), self.task.viewing_time_s)),
        ] {
            text += &format!("    {name:<24}{value}\n");
        }
        for doubt in &verdict.doubts {
            text += &format!("    {}\n", doubt.labelled());
        }
        text
    }
}

/// Widening 0.2 would give 0.20000000298.
pub fn as_typed(value: f32) -> f64 {
    value.to_string().parse().unwrap_or(value.into())
}
