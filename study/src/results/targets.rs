//! A target's verdict and its numbers.

use entoptic_pictures::Severity;
use entoptic_science::eyesight::Eyesight;
use entoptic_science::text::duration;

use super::judged::Judged;
use super::{Conclusion, Results, Section, measures};
use crate::target::{TargetDiagnostic, TargetError, TargetMeasurements, Verdict, Waits};
use crate::{Case, Clock, Mark};

/// It is said wherever a lamp's colour has been stated.
pub(super) const COLOUR_DOES_NOT_COUNT: &str =
    "A lamp's colour leaves a target's level alone: it is seen with the middle of the eye, which has no rods.";

/// One target in one case.
#[derive(Clone, Debug)]
pub struct TargetResults {
    pub measurements: TargetMeasurements,
    pub eyesight: Eyesight,
    pub verdict: Verdict,
    /// `None` for an observer who starts fully adapted.
    pub waits: Option<Waits>,
}

impl TargetResults {
    pub(super) fn new(case: &Case, measurements: TargetMeasurements, eyesight: Eyesight) -> Self {
        let arrival = case.viewpoint.clock.arrival();
        let verdict = measurements.verdict(&eyesight, case.task, arrival);
        let waits = arrival.map(|arrival| measurements.waits(&eyesight, case.task, arrival.from_cd_m2));
        Self { measurements, eyesight, verdict, waits }
    }

    /// Adds what has to be known by someone who reads no further.
    fn qualified(&self, words: &str) -> String {
        let severity = self.verdict.severity().map(Severity::in_a_sentence);
        let is_uneven = self.verdict.diagnostics.contains(&TargetDiagnostic::UnevenTarget);
        let outline = is_uneven.then_some("A closer outline may give a higher level.");
        [words].into_iter().chain(severity).chain(outline).collect::<Vec<_>>().join(" ")
    }
}

impl Judged for TargetResults {
    const MARK: Mark = Mark::Target;
    type Error = TargetError;
    type Diagnostic = TargetDiagnostic;

    fn all_in(results: &Results) -> &[Result<Self, TargetError>] {
        &results.targets
    }

    /// The verdict, and for an observer who comes from elsewhere how long it takes.
    fn conclusions(&self, clock: &Clock) -> Vec<Conclusion> {
        let verdict = &self.verdict;
        let is_bad = verdict.is_enough() != Some(true);
        let now = format!("{} {}", verdict.answer(), verdict.sentence());
        let waits = self.waits.filter(|_| verdict.is_enough().is_some());
        let Some((waits, origin)) = waits.zip(clock.origin_in_words()) else {
            return vec![Conclusion { sentence: self.qualified(&now), is_bad }];
        };
        vec![
            Conclusion { sentence: self.qualified(&waits.sentence(&origin)), is_bad: waits.enough_s.is_none() },
            Conclusion { sentence: format!("After {}: {now}", duration(clock.time_s())), is_bad },
        ]
    }

    fn diagnostics(&self) -> &[TargetDiagnostic] {
        &self.verdict.diagnostics
    }

    fn labelled(diagnostic: TargetDiagnostic) -> String {
        diagnostic.labelled()
    }
}

impl Section {
    /// The cases share their viewpoint, of which this is the target `index`.
    pub fn of_target(cases: &[Results], index: usize) -> Self {
        let mut section = Self::of_judged(cases, index, &measures::TARGET);
        if cases.iter().any(|results| results.case.picture.dimmers.all != 1.0) {
            section.diagnostics.push("“All light” dims everything alike, any headlights and daylight too.".to_owned());
        }
        if cases.iter().any(|results| results.case.sp_ratios.is_some()) {
            section.diagnostics.push(COLOUR_DOES_NOT_COUNT.to_owned());
        }
        section
    }
}
