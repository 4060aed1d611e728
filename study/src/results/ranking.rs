//! All cases against the designer's limits, with the options in their order.
//!
//! An option ranks by how many limits it is shown to meet, so one whose numbers are not valid never wins. Nor does it
//! lose: if it falls behind only for want of a verdict, it gets no rank. Among equals, the one that misses by less comes
//! first, and then the one with less glare.

use std::cmp::{Ordering, Reverse};

use super::limits::{Limit, Limits};
use super::measures::{self, Better};
use super::reading::{Outcome, Reading, about_picture};
use super::{Column, Results, Subject, column};
use crate::Case;

pub const EXPLAINED: &str = "Options are ranked by how many checks they pass, then by how near they come in the others, and then by their glare.";

pub const EXPLAINED_WITHOUT_LIMITS: &str = "Options are ranked by the first measure.";

/// The cases of one viewpoint.
pub struct Ranking<'a> {
    /// The first is the measure of glare that suits the scene.
    pub columns: Vec<(Column, Option<Limit>)>,
    /// The rows of one observer follow each other, the best first.
    pub rows: Vec<Placing<'a>>,
}

pub struct Placing<'a> {
    pub case: &'a Case,
    /// From 1, among the options of its observer. `None` if nothing tells them apart, if it shows another view, or if its
    /// place hangs on a check that has no verdict.
    pub rank: Option<usize>,
    /// One for each column.
    pub readings: Vec<Reading>,
    /// Why its picture does not show what the viewpoint's first one does.
    pub other_view: Option<String>,
    /// What its veil lies over, if the veil is all that rates its glare.
    behind_veil_cd_m2: Option<f64>,
}

/// How many limits have each outcome.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Tally {
    pub met: usize,
    pub missed: usize,
    pub open: usize,
}

impl Tally {
    pub fn of<'a>(readings: impl IntoIterator<Item = &'a Reading>) -> Self {
        let mut tally = Self::default();
        for outcome in readings.into_iter().filter_map(|reading| reading.outcome) {
            match outcome {
                Outcome::Met => tally.met += 1,
                Outcome::Missed => tally.missed += 1,
                Outcome::Open => tally.open += 1,
            }
        }
        tally
    }

    pub fn all(self) -> usize {
        self.met + self.missed + self.open
    }

    /// The lesser is the better.
    pub fn order(self) -> (Reverse<usize>, usize) {
        (Reverse(self.met), self.missed)
    }
}

/// One for each viewpoint.
pub fn of<'a>(cases: &'a [Results], limits: &Limits) -> Vec<Ranking<'a>> {
    let mut cases: Vec<&Results> = cases.iter().collect();
    cases.sort_by_key(|results| (results.case.id.viewpoint, results.case.id.observer, results.case.id.option));
    cases.chunk_by(|a, b| a.case.id.viewpoint == b.case.id.viewpoint).map(|own| Ranking::new(own, limits)).collect()
}

/// The leading columns of one viewpoint's cases, and one for every other measure that has a limit.
pub(super) fn columns(cases: &[&Results], limits: &Limits) -> Vec<Column> {
    let viewpoint = &cases[0].case.viewpoint;
    let mut leading = column::leading(cases).into_iter().peekable();
    let mut columns: Vec<Column> = Vec::new();
    for subject in Subject::all_in(viewpoint) {
        columns.extend(std::iter::from_fn(|| leading.next_if(|column| column.subject == subject)));
        for (kind, _) in limits.all() {
            let applies =
                if kind.is_of_region { matches!(subject, Subject::Region(_)) } else { subject == Subject::View };
            if applies && !columns.iter().any(|known| known.subject == subject && known.quantity.key == kind.key()) {
                columns.push(Column::new(subject, kind.quantity, viewpoint));
            }
        }
    }
    lead_with_best_glare_measure(&mut columns, cases, limits);
    let tells_nothing = |column: &Column| {
        let is_idle = column.quantity.key == measures::ILLUMINANCE.quantity.key && limits.on(column.quantity).is_none();
        is_idle && cases.iter().all(|results| !Reading::new(column, results, limits).has_number())
    };
    columns.retain(|column| !tells_nothing(column));
    columns
}

/// A picture does not tell daylight from electric light, but a limit shows which rating the designer goes by. Without
/// one, a rating that every case has is of more use than one that some lack. A region's threshold increment goes before
/// the veil alone.
fn lead_with_best_glare_measure(columns: &mut [Column], cases: &[&Results], limits: &Limits) {
    let is_of_glare = |column: &Column| column.quantity.better == Some(Better::Lower);
    let drawbacks = |&place: &usize| {
        let column = &columns[place];
        let lacking = cases.iter().filter(|results| !Reading::new(column, results, limits).has_number()).count();
        let is_veil = column.quantity.key == measures::VEIL.quantity.key;
        (lacking == cases.len(), limits.on(column.quantity).is_none(), lacking > 0, is_veil)
    };
    if let Some(best) = (0..columns.len()).filter(|&place| is_of_glare(&columns[place])).min_by_key(drawbacks) {
        columns[..=best].rotate_right(1);
    }
}

impl<'a> Ranking<'a> {
    fn new(cases: &[&'a Results], limits: &Limits) -> Self {
        let columns = columns(cases, limits);
        let lead = columns[0].quantity;
        let is_bare_veil = lead.key == measures::VEIL.quantity.key && limits.on(lead).is_none();
        let placing = |results: &&'a Results| Placing {
            case: &results.case,
            rank: None,
            readings: columns.iter().map(|column| Reading::new(column, results, limits)).collect(),
            other_view: results.other_view().as_ref().map(about_picture),
            behind_veil_cd_m2: is_bare_veil.then(|| results.with_dim_lamps().measures.background_luminance_cd_m2),
        };
        let mut rows: Vec<Placing<'a>> = cases.iter().map(placing).collect();
        let limits: Vec<_> = columns.iter().map(|column| column.limit(cases[0].case.task, limits)).collect();
        for rivals in rows.chunk_by_mut(|a, b| a.case.id.observer == b.case.id.observer) {
            rank(rivals, &limits);
        }
        Self { columns: columns.into_iter().zip(limits).collect(), rows }
    }

    pub fn viewpoint_name(&self) -> &'a str {
        &self.rows[0].case.viewpoint.name
    }

    /// The rows of each observer.
    pub fn by_observer(&self) -> impl Iterator<Item = &[Placing<'a>]> {
        self.rows.chunk_by(|a, b| a.case.id.observer == b.case.id.observer)
    }
}

/// `limits` has one for each column.
fn rank(rivals: &mut [Placing<'_>], limits: &[Option<Limit>]) {
    let has_place = |own: &Placing<'_>| own.other_view.is_none() && !rivals.iter().any(|other| own.may_catch_up(other));
    let ranked: Vec<&Placing<'_>> = rivals.iter().filter(|own| has_place(own)).collect();
    let rank_of = |own: &Placing<'_>| 1 + ranked.iter().filter(|other| other.beats(own, limits)).count();
    let ranks: Vec<Option<usize>> = rivals.iter().map(|own| has_place(own).then(|| rank_of(own))).collect();
    if ranks.iter().any(|rank| *rank > Some(1)) {
        rivals.iter_mut().zip(ranks).for_each(|(placing, rank)| placing.rank = rank);
        rivals.sort_by_key(|placing| placing.rank.unwrap_or(usize::MAX));
    }
}

impl Placing<'_> {
    pub(super) fn glare(&self) -> &Reading {
        &self.readings[0]
    }

    /// `Less` if it has less glare than a rival, and `None` if that cannot be told.
    pub(super) fn glare_beside(&self, other: &Self) -> Option<Ordering> {
        let have_one_view = self.other_view.is_none() && other.other_view.is_none();
        let order = self.glare().compared_with(other.glare()).filter(|_| have_one_view)?;
        // A veil that is fainter only over a darker view is no better.
        const LEAST_SHARE: f64 = 0.95;
        let is_darker = |own: &Self, other: &Self| {
            own.behind_veil_cd_m2.zip(other.behind_veil_cd_m2).is_some_and(|(own, other)| own < LEAST_SHARE * other)
        };
        let is_moot = order.is_le() && is_darker(self, other) || order.is_ge() && is_darker(other, self);
        (!is_moot).then_some(order)
    }

    /// Whether it passes fewer checks than a rival, and might not if it had all of that one's verdicts.
    fn may_catch_up(&self, other: &Self) -> bool {
        let is_open = |reading: &Reading| reading.outcome == Some(Outcome::Open);
        let pairs = self.readings.iter().zip(&other.readings);
        let unknown = pairs.filter(|(own, others)| is_open(own) && !is_open(others)).count();
        let [own, others] = [self, other].map(|placing| Tally::of(&placing.readings).met);
        own < others && own + unknown >= others
    }

    fn beats(&self, other: &Self, limits: &[Option<Limit>]) -> bool {
        let [own, others] = [self, other].map(|placing| Tally::of(&placing.readings).order());
        let order = match (own.cmp(&others), self.misses_beside(other, limits)) {
            (Ordering::Equal, Some(Ordering::Equal)) => self.glare_beside(other),
            (Ordering::Equal, by_misses) => by_misses,
            (by_tally, _) => Some(by_tally),
        };
        order == Some(Ordering::Less)
    }

    /// `Less` if it comes nearer on some limit that either misses, and further on none. Misses of different measures
    /// cannot be weighed against each other, so those give `None`.
    fn misses_beside(&self, other: &Self, limits: &[Option<Limit>]) -> Option<Ordering> {
        let mut all = Ordering::Equal;
        for ((own, others), limit) in self.readings.iter().zip(&other.readings).zip(limits) {
            if [own, others].iter().any(|reading| reading.outcome == Some(Outcome::Missed)) {
                let order = own.compared_with(others).unwrap_or(Ordering::Equal);
                let order = if (*limit)?.better == Better::Lower { order } else { order.reverse() };
                if order.is_ne() && order == all.reverse() {
                    return None;
                }
                all = all.then(order);
            }
        }
        Some(all)
    }
}
