//! The table of all cases: for each viewpoint, the measures that suit its scene, with the best option marked.
//!
//! A mark is a claim, so it is made only where it is safe: among the options of one observer, when every one of them has
//! a valid number of the same view, and when the winner also wins with the lamps below the sources' threshold counted.

use entoptic_pictures::Diagnostic;

use super::measures::Better;
use super::{Cell, Column, Results, column};
use crate::{Case, CaseId, labels};

/// What explains the mark wherever it is shown.
pub const BEST_EXPLAINED: &str = "The best option for each observer is marked, where all of their numbers are valid \
    and the ranking does not hang on the threshold of the sources.";

/// The cases of one viewpoint.
pub struct Overview {
    pub viewpoint: String,
    pub columns: Vec<Column>,
    /// The rows of one observer follow each other.
    pub rows: Vec<OverviewRow>,
}

pub struct OverviewRow {
    pub id: CaseId,
    pub label: String,
    /// One for each column, or none while the case has no results.
    pub entries: Vec<Entry>,
    /// Why its picture does not show what the viewpoint's first one does.
    pub diagnostic: Option<Diagnostic>,
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub cell: Option<Cell>,
    pub is_best: bool,
}

/// A table for each viewpoint. A case may have no results, because it is still being measured or has failed.
pub fn of(cases: &[(&Case, Option<&Results>)]) -> Vec<Overview> {
    let mut cases = cases.to_vec();
    cases.sort_by_key(|(case, _)| (case.id.viewpoint, case.id.observer, case.id.option));
    cases.chunk_by(|(a, _), (b, _)| a.id.viewpoint == b.id.viewpoint).map(Overview::new).collect()
}

impl Overview {
    fn new(cases: &[(&Case, Option<&Results>)]) -> Self {
        let measured: Vec<&Results> = cases.iter().filter_map(|(_, results)| *results).collect();
        let columns = column::leading(&measured);
        let mut labels = labels(cases.iter().map(|(case, _)| *case)).into_iter();
        let mut rows = Vec::new();
        for options in cases.chunk_by(|(a, _), (b, _)| a.id.observer == b.id.observer) {
            let rivals: Option<Vec<&Results>> = options.iter().map(|(_, results)| *results).collect();
            let rivals = rivals.filter(|rivals| rivals.iter().all(|results| results.other_view().is_none()));
            let with_dim_lamps: Vec<Results> =
                rivals.iter().flatten().map(|results| results.with_dim_lamps()).collect();
            let winners = |column: &Column| {
                let usual = column.winners(rivals.iter().flatten().copied());
                let fuller = column.winners(&with_dim_lamps);
                usual.into_iter().filter(|winner| fuller.contains(winner)).collect::<Vec<_>>()
            };
            let winners: Vec<Vec<CaseId>> = columns.iter().map(winners).collect();
            for ((case, results), label) in options.iter().zip(&mut labels) {
                let entry = |(column, winners): (&Column, &Vec<CaseId>)| {
                    Some(Entry { cell: column.read((*results)?), is_best: winners.contains(&case.id) })
                };
                let entries = columns.iter().zip(&winners).filter_map(entry).collect();
                rows.push(OverviewRow {
                    id: case.id,
                    label,
                    entries,
                    diagnostic: results.and_then(Results::other_view),
                });
            }
        }
        Self { viewpoint: cases[0].0.viewpoint.name.clone(), columns, rows }
    }
}

impl Column {
    /// The cases whose number reads as the best. There is none if all read alike, or if one is missing or not valid.
    fn winners<'a>(&self, rivals: impl IntoIterator<Item = &'a Results>) -> Vec<CaseId> {
        let value = |results: &Results| {
            let cell = self.read(results).filter(|cell| cell.severity.is_none())?;
            Some((results.case.id, cell.value))
        };
        let values: Vec<(CaseId, f64)> = rivals.into_iter().map(value).collect::<Option<_>>().unwrap_or_default();
        let numbers = values.iter().map(|(_, value)| *value);
        let best = match self.quantity.better {
            Some(Better::Lower) => numbers.reduce(f64::min),
            Some(Better::Higher) => numbers.reduce(f64::max),
            None => None,
        };
        let reads_as_best = |value: f64| best.is_some_and(|best| self.quantity.text(value) == self.quantity.text(best));
        let winners: Vec<CaseId> =
            values.iter().filter(|(_, value)| reads_as_best(*value)).map(|(id, _)| *id).collect();
        if winners.len() == values.len() { Vec::new() } else { winners }
    }
}
