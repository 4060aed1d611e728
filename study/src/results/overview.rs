//! The table of all cases: for each viewpoint, the measures that suit its scene, with the best option marked.
//!
//! A mark is a claim, so it is made only where it is safe: among the options of one observer, when every one of them has
//! a valid number of the same view, and when the winner also wins with the lamps below the sources' threshold counted.

use entoptic_pictures::Diagnostic;

use super::measures::{self, Better};
use super::view::SceneKind;
use super::{Cell, Quantity, Results};
use crate::{Case, CaseId, Mark, labels};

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

type Read = Box<dyn Fn(&Results) -> Option<Cell>>;

pub struct Column {
    pub heading: String,
    pub quantity: Quantity,
    read: Read,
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
        let columns = columns(&measured);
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
                    Some(Entry { cell: (column.read)((*results)?), is_best: winners.contains(&case.id) })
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

/// The scene's measures of glare, the illuminance, each target's level, each edge's contrast and visibility,
/// and a measure of each region.
fn columns(cases: &[&Results]) -> Vec<Column> {
    let Some(viewpoint) = cases.first().map(|results| &results.case.viewpoint) else { return Vec::new() };
    let scene = SceneKind::brightest_of(cases.iter().copied());
    let mut columns = Vec::new();
    for (place, measure) in scene.glare_measures().iter().chain([&measures::ILLUMINANCE]).enumerate() {
        let is_valid = |results: &&Results| (measure.read)(results).is_some_and(|cell| cell.severity.is_none());
        // A second rating that holds for no case, as DGP in a dim room, would only be noise.
        if place == 0 || !measure.quantity.is_rating() || cases.iter().any(is_valid) {
            let heading = measure.quantity.name.to_owned();
            columns.push(Column { heading, quantity: measure.quantity, read: Box::new(measure.read) });
        }
    }
    for (index, target) in viewpoint.targets.iter().enumerate() {
        let level = measures::VISIBILITY_LEVEL;
        columns.push(Column {
            heading: format!("{}: {}", target.title(Mark::Target, index), level.quantity.name_in_sentence()),
            quantity: level.quantity,
            read: Box::new(move |results| (level.read)(results.targets.get(index)?.as_ref().ok()?)),
        });
    }
    for (index, edge) in viewpoint.edges.iter().enumerate() {
        for measure in [measures::EDGE_CONTRAST, measures::EDGE_VISIBILITY] {
            columns.push(Column {
                heading: format!("{}: {}", edge.title(Mark::Edge, index), measure.quantity.name_in_sentence()),
                quantity: measure.quantity,
                read: Box::new(move |results| (measure.read)(results.edges.get(index)?.as_ref().ok()?)),
            });
        }
    }
    for (index, region) in viewpoint.regions.iter().enumerate() {
        let measure = match scene {
            _ if cases[0].case.task.is_driving() => measures::STANDARD_INCREMENT,
            SceneKind::Night => measures::THRESHOLD_INCREMENT,
            _ => measures::MEAN_LUMINANCE,
        };
        columns.push(Column {
            heading: format!("{}: {}", region.title(Mark::Region, index), measure.quantity.name_in_sentence()),
            quantity: measure.quantity,
            read: Box::new(move |results| (measure.read)(results.regions.get(index)?)),
        });
    }
    columns
}

impl Column {
    /// The cases whose number reads as the best. There is none if all read alike, or if one is missing or not valid.
    fn winners<'a>(&self, rivals: impl IntoIterator<Item = &'a Results>) -> Vec<CaseId> {
        let value = |results: &Results| {
            let cell = (self.read)(results).filter(|cell| cell.severity.is_none())?;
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
