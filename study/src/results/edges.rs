//! An edge's verdict and its numbers.

use entoptic_pictures::Severity;
use entoptic_science::eyesight::Eyesight;

use super::judged::Judged;
use super::{Conclusion, Results, Section, measures};
use crate::edge::{EdgeDiagnostic, EdgeError, EdgeMeasurements, Verdict};
use crate::{Case, Clock, Mark};

/// One edge in one case.
#[derive(Clone, Debug)]
pub struct EdgeResults {
    pub measurements: EdgeMeasurements,
    pub verdict: Verdict,
}

impl EdgeResults {
    pub(super) fn new(case: &Case, measurements: EdgeMeasurements, eyesight: &Eyesight) -> Self {
        Self { verdict: measurements.verdict(eyesight, case.task, case.viewpoint.clock.arrival()), measurements }
    }

    /// The verdict, with what has to be known by someone who reads no further.
    pub(super) fn conclusion(&self) -> Conclusion {
        let verdict = &self.verdict;
        let has = |diagnostic| verdict.diagnostics.contains(&diagnostic);
        let has_another = verdict.diagnostics.iter().any(|known| matches!(known, EdgeDiagnostic::Another { .. }));
        let is_enough = verdict.is_enough() == Some(true);
        let doubts = [
            verdict.severity().map(Severity::in_a_sentence),
            (!is_enough && has(EdgeDiagnostic::NarrowOrSoft)).then_some("A sharper picture may give more."),
            has_another.then_some("Another edge lies close by."),
            (is_enough && has(EdgeDiagnostic::Uneven)).then_some("A part of it has far less."),
        ];
        let sentence = verdict.sentence();
        let words: Vec<&str> = [verdict.answer(), &sentence].into_iter().chain(doubts.into_iter().flatten()).collect();
        Conclusion { sentence: words.join(" "), is_bad: !is_enough }
    }
}

impl Judged for EdgeResults {
    const MARK: Mark = Mark::Edge;
    type Error = EdgeError;
    type Diagnostic = EdgeDiagnostic;

    fn all_in(results: &Results) -> &[Result<Self, EdgeError>] {
        &results.edges
    }

    fn conclusions(&self, _: &Clock) -> Vec<Conclusion> {
        vec![self.conclusion()]
    }

    fn diagnostics(&self) -> &[EdgeDiagnostic] {
        &self.verdict.diagnostics
    }

    fn labelled(diagnostic: EdgeDiagnostic) -> String {
        diagnostic.labelled()
    }
}

impl Section {
    /// The cases share their viewpoint, of which this is the edge `index`.
    pub fn of_edge(cases: &[Results], index: usize) -> Self {
        Self::of_judged(cases, index, &measures::EDGE)
    }
}
