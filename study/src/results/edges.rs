//! An edge's verdict and its numbers.

use entoptic_pictures::Severity;
use entoptic_science::eyesight::Eyesight;
use entoptic_science::text::sentence;

use super::section::{labels_of, merged, of_case};
use super::{Conclusion, Results, Section, measures};
use crate::edge::{EdgeDiagnostic, EdgeMeasurements, Verdict};
use crate::{Case, Mark};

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

impl Section {
    /// The cases share their viewpoint, of which this is the edge `index`.
    pub fn of_edge(cases: &[Results], index: usize) -> Self {
        let title = cases[0].case.viewpoint.edges[index].title(Mark::Edge, index);
        let edges: Vec<_> = cases.iter().map(|results| results.edges[index].as_ref().ok()).collect();
        let mut section = Self::new(title, &measures::EDGE, &edges);
        let labels = labels_of(cases);
        for (place, edge) in edges.into_iter().enumerate() {
            let labelled = |own: Conclusion| Conclusion { sentence: of_case(&labels, place, &own.sentence), ..own };
            section.conclusions.extend(edge.map(EdgeResults::conclusion).map(labelled));
        }
        let sentences = |results: &Results| match &results.edges[index] {
            Ok(edge) => edge.verdict.diagnostics.iter().map(|diagnostic| sentence(diagnostic.labelled())).collect(),
            Err(cause) => vec![sentence(cause)],
        };
        section.diagnostics = merged(cases, &cases.iter().map(sentences).collect::<Vec<_>>());
        section
    }
}
