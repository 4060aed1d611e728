//! A target's verdict and its numbers.

use entoptic_science::eyesight::Eyesight;
use entoptic_science::text::{duration, sentence};

use super::{Cell, Measure, Remark, Section, merged, on_side, quantity};
use crate::target::{Severity, TargetDiagnostic, TargetError, TargetMeasurements, Verdict, Waits};
use crate::{Mark, Study};

/// One target on one side.
pub struct TargetResults {
    pub sighting: TargetMeasurements,
    pub eyesight: Eyesight,
    pub verdict: Verdict,
    /// If the observer comes from elsewhere.
    pub waits: Option<Waits>,
}

impl TargetResults {
    pub fn new(
        study: &Study,
        found: Result<TargetMeasurements, TargetError>,
        eyesight: Eyesight,
    ) -> Result<Self, TargetError> {
        let sighting = found?;
        let arrival = study.clock.arrival();
        let verdict = sighting.verdict(&eyesight, study.task, arrival);
        let waits = arrival.map(|arrival| sighting.waits(&eyesight, study.task, arrival.from_cd_m2));
        Ok(Self { sighting, eyesight, verdict, waits })
    }

    /// Of the picture, which holds outside the model too.
    fn measured(&self, value: f64) -> Option<Cell> {
        Some(Cell::new(value, self.verdict.severity() != Some(Severity::NotValid)))
    }

    fn modelled(&self, value: f64) -> Option<Cell> {
        Some(Cell { value, verdict: None, severity: self.verdict.severity() })
    }

    /// The verdict, and how long it takes.
    pub fn remarks(&self, study: &Study) -> Vec<Remark> {
        let verdict = &self.verdict;
        let is_bad = verdict.is_enough() != Some(true);
        let now = format!("{} {}", verdict.answer(), verdict.sentence());
        let waits = self.waits.filter(|_| verdict.is_enough().is_some());
        let Some((waits, origin)) = waits.zip(study.clock.origin_in_words()) else {
            return vec![Remark { sentence: self.reserved(&now), is_bad }];
        };
        vec![
            Remark { sentence: self.reserved(&waits.sentence(&origin)), is_bad: waits.enough_s.is_none() },
            Remark { sentence: format!("After {}: {now}", duration(study.clock.time_s())), is_bad },
        ]
    }

    /// With what has to be known by someone who reads no further.
    fn reserved(&self, words: &str) -> String {
        let severity = self.verdict.severity().map(|severity| match severity {
            Severity::NotValid => "These numbers are not valid.",
            _ => "This is an estimate, outside the model's range.",
        });
        let is_uneven = self.verdict.diagnostics.contains(&TargetDiagnostic::UnevenTarget);
        let outline = is_uneven.then_some("A closer outline may give a higher level.");
        [words].into_iter().chain(severity).chain(outline).collect::<Vec<_>>().join(" ")
    }
}

const MEASURES: [Measure<TargetResults>; 8] = [
    Measure(quantity("Visibility level", "", "How many times its contrast exceeds the threshold"), |side| {
        side.modelled(side.verdict.level.abs())
    }),
    Measure(quantity("Luminance", " cd/m²", "The target's mean"), |side| side.measured(side.sighting.luminance_cd_m2)),
    Measure(
        quantity(
            "Its background",
            " cd/m²",
            "The mean of a band around it, without any lamp or pool of light that touches it",
        ),
        |side| side.measured(side.sighting.background_cd_m2),
    ),
    Measure(quantity("Veil on it", " cd/m²", "With the gaze on the target"), |side| {
        side.measured(side.verdict.veil_cd_m2)
    }),
    Measure(quantity("Size", " arcmin", "The side of a square of the same solid angle"), |side| {
        side.measured(side.sighting.size_arcmin)
    }),
    Measure(
        quantity("Lingering light", " cd/m²", "What is left in the eye of the place that the observer came from"),
        |side| side.waits.and(side.measured(side.verdict.lingering_cd_m2)),
    ),
    Measure(quantity("Made out after", " s", "When it reaches the threshold"), |side| {
        side.modelled(side.waits?.threshold_s?)
    }),
    Measure(quantity("Seen well after", " s", "When it reaches the level that you asked for"), |side| {
        side.modelled(side.waits?.enough_s?)
    }),
];

impl Section {
    pub fn of_target(study: &Study, index: usize, sides: &[Result<TargetResults, TargetError>]) -> Self {
        let title = study.targets[index].title(Mark::Target, index);
        let judged: Vec<Option<&TargetResults>> = sides.iter().map(|side| side.as_ref().ok()).collect();
        let mut section = Self::new(title, &MEASURES, &judged);
        for (side, judged) in judged.into_iter().enumerate() {
            let remarks = judged.into_iter().flat_map(|judged| judged.remarks(study));
            section
                .verdicts
                .extend(remarks.map(|remark| Remark { sentence: on_side(study, side, &remark.sentence), ..remark }));
        }
        let diagnostics = |side: &Result<TargetResults, TargetError>| match side {
            Ok(judged) => judged.verdict.diagnostics.iter().map(|diagnostic| sentence(diagnostic.labelled())).collect(),
            Err(cause) => vec![sentence(cause)],
        };
        section.diagnostics = merged(study, &sides.iter().map(diagnostics).collect::<Vec<_>>());
        if study.side_pictures().iter().any(|picture| picture.dimmers.all != 1.0) {
            section.diagnostics.push("“All light” dims everything alike, any headlights and daylight too.".to_owned());
        }
        section
    }
}
