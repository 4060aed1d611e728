//! The numbers of several cases as a designer reads them: in named rows, with a cell for each case.

use super::measures::Measure;
use super::{Cell, Quantity, Results};
use crate::{Mark, labels};

/// Cases that differ by less than this share differ only by rounding.
const LEAST_DIFFERENCE: f64 = 1e-5;

/// The numbers of the whole view, of one mark or of one source.
pub struct Section {
    pub title: String,
    pub conclusions: Vec<Conclusion>,
    pub rows: Vec<Row>,
    /// Each is a whole sentence.
    pub diagnostics: Vec<String>,
    /// False if the cases' cells are of different things.
    pub(super) has_differences: bool,
}

/// A verdict in a sentence.
pub struct Conclusion {
    pub sentence: String,
    /// Whether it says that something falls short.
    pub is_bad: bool,
}

pub struct Row {
    pub quantity: Quantity,
    /// One for each case; `None` where there is nothing to measure.
    pub cells: Vec<Option<Cell>>,
    /// If so, it has no difference.
    pub(super) rests_on_threshold: bool,
}

impl Row {
    /// The second of two cases less the first. It is only as valid as the worse of them.
    pub fn difference(&self) -> Option<Cell> {
        let [Some(first), Some(second)] = self.cells[..] else { return None };
        if self.rests_on_threshold {
            return None;
        }
        let difference = second.value - first.value;
        let value = if difference.abs() > LEAST_DIFFERENCE * first.value.abs() { difference } else { 0.0 };
        Some(Cell { value, has_minus_sign: false, category: None, severity: first.severity.max(second.severity) })
    }
}

impl Section {
    /// A subject is `None` if nothing is known of it. A row without any cell is left out.
    pub(super) fn new<'a, Subject: 'a>(
        title: String,
        measures: impl IntoIterator<Item = &'a Measure<Subject>>,
        subjects: &[Option<&Subject>],
    ) -> Self {
        let row = |measure: &Measure<Subject>| Row {
            quantity: measure.quantity,
            cells: subjects.iter().map(|subject| subject.and_then(measure.read)).collect(),
            rests_on_threshold: false,
        };
        let rows = measures.into_iter().map(row).filter(|row| row.cells.iter().any(Option::is_some)).collect();
        Self { title, conclusions: Vec::new(), rows, diagnostics: Vec::new(), has_differences: true }
    }
}

/// All the sections of some cases that share a viewpoint.
pub struct Sections {
    pub targets: Vec<Section>,
    pub edges: Vec<Section>,
    pub view: Section,
    pub regions: Vec<Section>,
}

impl Sections {
    pub fn of(cases: &[Results]) -> Self {
        let all = |mark: Mark, section: fn(&[Results], usize) -> Section| {
            (0..cases[0].case.viewpoint.marked(mark).len()).map(|index| section(cases, index)).collect()
        };
        Self {
            targets: all(Mark::Target, Section::of_target),
            edges: all(Mark::Edge, Section::of_edge),
            view: Section::of_view(cases, None),
            regions: all(Mark::Region, Section::of_region),
        }
    }
}

pub(super) fn labels_of(cases: &[Results]) -> Vec<String> {
    labels(cases.iter().map(|results| &results.case))
}

/// Puts a case's label before a sentence, if there are several cases.
pub(super) fn of_case(labels: &[String], index: usize, sentence: &str) -> String {
    if labels.len() > 1 { format!("{}: {sentence}", labels[index]) } else { sentence.to_owned() }
}

/// Joins each case's sentences. What holds for every case is said once.
pub(super) fn merged(cases: &[Results], sentences: &[Vec<String>]) -> Vec<String> {
    let labels = labels_of(cases);
    let mut all = Vec::new();
    for (index, own) in sentences.iter().enumerate() {
        for sentence in own {
            match sentences.iter().all(|other| other.contains(sentence)) {
                true if index == 0 => all.push(sentence.clone()),
                true => {}
                false => all.push(of_case(&labels, index, sentence)),
            }
        }
    }
    all
}
