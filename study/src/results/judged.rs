//! What targets and edges have in common: each gets a verdict, or has a cause why it gets none.

use std::fmt::Display;

use entoptic_science::text::sentence;

use super::measures::Measure;
use super::section::{labels_of, merged, of_case};
use super::{Conclusion, Results, Section};
use crate::{Clock, Mark};

/// One such mark in one case.
pub(super) trait Judged: Sized {
    const MARK: Mark;
    type Error: Display;
    type Diagnostic: Copy + Display;

    /// There is one for each of the viewpoint's marks of this kind.
    fn all_in(results: &Results) -> &[Result<Self, Self::Error>];
    fn conclusions(&self, clock: &Clock) -> Vec<Conclusion>;
    fn diagnostics(&self) -> &[Self::Diagnostic];
    fn labelled(diagnostic: Self::Diagnostic) -> String;
}

/// The causes of its diagnostics, or of its having no numbers.
pub(super) fn warnings<J: Judged>(judged: &Result<J, J::Error>) -> Vec<String> {
    match judged {
        Ok(judged) => judged.diagnostics().iter().map(ToString::to_string).collect(),
        Err(cause) => vec![cause.to_string()],
    }
}

impl Section {
    /// The cases share their viewpoint, of whose marks of this kind it is the one at `index`.
    pub(super) fn of_judged<J: Judged>(cases: &[Results], index: usize, measures: &[Measure<J>]) -> Self {
        let viewpoint = &cases[0].case.viewpoint;
        let title = viewpoint.marked(J::MARK)[index].title(J::MARK, index);
        let marks: Vec<_> = cases.iter().map(|results| J::all_in(results)[index].as_ref().ok()).collect();
        let mut section = Self::new(title, measures, &marks);
        let labels = labels_of(cases);
        for (place, mark) in marks.into_iter().enumerate() {
            for conclusion in mark.into_iter().flat_map(|mark| mark.conclusions(&viewpoint.clock)) {
                let sentence = of_case(&labels, place, &conclusion.sentence);
                section.conclusions.push(Conclusion { sentence, ..conclusion });
            }
        }
        let sentences = |results: &Results| match &J::all_in(results)[index] {
            Ok(mark) => mark.diagnostics().iter().map(|&diagnostic| sentence(J::labelled(diagnostic))).collect(),
            Err(cause) => vec![sentence(cause)],
        };
        section.diagnostics = merged(cases, &cases.iter().map(sentences).collect::<Vec<_>>());
        section
    }
}
