//! What the rankings of a job come to, in words for a client.

use std::cmp::Ordering;
use std::collections::HashSet;

use entoptic_science::text::joined;

use super::limits::{Limit, Limits};
use super::measures::Better;
use super::ranking::{Placing, Ranking, Tally};
use super::reading::{Outcome, Reading};
use super::remarks::{self, quoted};
use super::{Column, Subject};
use crate::{Axis, Case};

/// The table alone has the misses beyond so many: of one option, and of all together.
const MISSES_TOLD: usize = 3;
const ALL_MISSES_TOLD: usize = 12;

pub struct Summary {
    /// The answer, for someone who reads nothing else.
    pub headline: String,
    /// The best option first. It is empty if there are no limits.
    pub standings: Vec<Standing>,
    /// On glare, and on the eye's state.
    pub remarks: Vec<String>,
}

pub struct Standing {
    pub option: String,
    pub outcome: Outcome,
    pub sentences: Vec<String>,
}

/// One option's rows in all rankings.
struct Entrant<'a> {
    name: &'a str,
    rows: Vec<(&'a Ranking<'a>, &'a Placing<'a>)>,
    tally: Tally,
    /// The viewpoints for which it has no picture.
    lacks: Vec<&'a str>,
}

/// One number against its limit.
struct Check<'a> {
    case: &'a Case,
    column: &'a Column,
    limit: Limit,
    reading: &'a Reading,
}

impl Summary {
    pub fn of<'a>(rankings: &'a [Ranking<'a>], limits: &Limits) -> Self {
        let entrants = Entrant::all_in(rankings);
        let mut remarks = remarks::on_glare(rankings);
        let unchecked = remarks::on_unchecked(rankings, limits);
        let has_limits = entrants.iter().any(|entrant| entrant.tally.all() > 0);
        let answer = match (has_limits, &entrants[..]) {
            (true, _) if unchecked.is_some() => by_limits(&entrants, "every limit that was checked"),
            (true, _) => by_limits(&entrants, "every limit"),
            (false, [_]) if remarks.len() == 1 => remarks.remove(0),
            (false, [_]) => "No limit was checked, so this report gives measures and no verdict.".to_owned(),
            (false, _) => by_glare(&entrants),
        };
        let headline: Vec<String> =
            [Some(answer), unchecked, remarks::on_other_views(rankings)].into_iter().flatten().collect();
        remarks.extend(rankings.iter().filter_map(|own| remarks::on_arrival(own, rankings.len() > 1)));
        let misses_told = (ALL_MISSES_TOLD / entrants.len()).clamp(1, MISSES_TOLD);
        let standings = entrants.iter().filter(|_| has_limits).map(|own| own.standing(misses_told)).collect();
        Self { headline: headline.join(" "), standings, remarks }
    }
}

fn by_glare(entrants: &[Entrant<'_>]) -> String {
    let is_like_first =
        |own: &Entrant<'_>| own.glare_beside(&entrants[0]).is_some_and(|all| all.iter().all(|own| own.is_eq()));
    match least_glaring(&entrants.iter().collect::<Vec<_>>()) {
        Some(best) => format!("“{}” has the least glare.", best.name),
        None if entrants.iter().all(is_like_first) => "The options do not differ in glare.".to_owned(),
        None => "No option is shown to have the least glare throughout.".to_owned(),
    }
}

fn by_limits(entrants: &[Entrant<'_>], limits: &str) -> String {
    let with = |outcome: Outcome| entrants.iter().filter(|own| own.outcome() == outcome).collect::<Vec<_>>();
    let names = |some: &[&Entrant<'_>]| joined(some.iter().map(|own| quoted(own.name)));
    let (passing, open) = (with(Outcome::Met), with(Outcome::Open));
    let mut words = match (entrants, &passing[..]) {
        ([_], [_]) => format!("The lighting meets {limits}."),
        ([only], []) if only.tally.missed > 0 => "The lighting does not meet every limit.".to_owned(),
        ([_], []) => "Whether the lighting meets every limit cannot be told.".to_owned(),
        (_, [_]) if open.is_empty() => format!("Only {} meets {limits}.", names(&passing)),
        (_, [_]) => format!("{} meets {limits}.", names(&passing)),
        (_, []) => none_passes(entrants),
        _ => {
            let best = least_glaring(&passing).map(|best| format!(" Of these, “{}” has the least glare.", best.name));
            format!("{} meet {limits}.{}", names(&passing), best.unwrap_or_default())
        }
    };
    if !passing.is_empty() && !open.is_empty() {
        words += &format!(" Of {} that cannot be told.", names(&open));
    }
    let told = if passing.is_empty() { entrants.iter().collect() } else { passing };
    if told.iter().any(|own| own.rests_on_estimates()) { words + " That rests in part on estimates." } else { words }
}

fn none_passes(entrants: &[Entrant<'_>]) -> String {
    if entrants.iter().any(|own| own.outcome() == Outcome::Open) {
        return "No option is shown to meet every limit.".to_owned();
    }
    // The first has to lead even if all that is open went against it, and for the others.
    let (first, others) = (&entrants[0], &entrants[1..]);
    let leads =
        first.lacks.is_empty() && others.iter().all(|own| first.tally.missed + first.tally.open < own.tally.missed);
    let nearest = leads.then(|| format!(" “{}” comes nearest.", first.name));
    format!("No option meets every limit.{}", nearest.unwrap_or_default())
}

/// The one that has less glare than each of the others somewhere, and more nowhere.
fn least_glaring<'a, 'b>(entrants: &[&'b Entrant<'a>]) -> Option<&'b Entrant<'a>> {
    let is_least = |own: &&Entrant<'a>| entrants.iter().all(|other| own.name == other.name || own.glares_less(other));
    entrants.iter().copied().find(is_least)
}

impl<'a> Entrant<'a> {
    /// The best first.
    fn all_in(rankings: &'a [Ranking<'a>]) -> Vec<Self> {
        let mut rows: Vec<_> = rankings.iter().flat_map(|own| own.rows.iter().map(move |row| (own, row))).collect();
        rows.sort_by_key(|(_, row)| row.case.id.option);
        let entrant = |rows: &[(&'a Ranking<'a>, &'a Placing<'a>)]| {
            let has = |name: &&str| rows.iter().any(|(own, _)| own.viewpoint_name() == *name);
            Self {
                name: &rows[0].1.case.option_name,
                rows: rows.to_vec(),
                tally: Tally::of(rows.iter().flat_map(|(_, row)| &row.readings)),
                lacks: rankings.iter().map(Ranking::viewpoint_name).filter(|name| !has(name)).collect(),
            }
        };
        let mut all: Vec<Self> = rows.chunk_by(|a, b| a.1.case.id.option == b.1.case.id.option).map(entrant).collect();
        all.sort_by(|a, b| a.merit().partial_cmp(&b.merit()).unwrap_or(Ordering::Equal));
        all
    }

    /// The lesser is the better. It goes by shares and means, since an option may lack a viewpoint.
    fn merit(&self) -> (bool, [f32; 3]) {
        let share = |count: usize| count as f32 / self.tally.all().max(1) as f32;
        let ranks = self.rows.iter().map(|(_, row)| row.rank.unwrap_or(1));
        let mean_rank = ranks.sum::<usize>() as f32 / self.rows.len() as f32;
        (self.outcome() != Outcome::Met, [-share(self.tally.met), share(self.tally.missed), mean_rank])
    }

    fn outcome(&self) -> Outcome {
        match self.tally {
            Tally { missed: 1.., .. } => Outcome::Missed,
            Tally { open: 0, .. } if self.lacks.is_empty() => Outcome::Met,
            _ => Outcome::Open,
        }
    }

    fn checks(&self) -> impl Iterator<Item = Check<'a>> {
        self.rows.iter().flat_map(|&(ranking, row)| {
            ranking.columns.iter().zip(&row.readings).filter_map(|((column, limit), reading)| {
                Some(Check { case: row.case, column, limit: (*limit)?, reading })
            })
        })
    }

    fn rests_on_estimates(&self) -> bool {
        self.checks().any(|check| check.reading.is_estimate() && check.reading.outcome != Some(Outcome::Open))
    }

    /// How its glare compares in each of its rows. `None` if that cannot be told in one of them.
    fn glare_beside(&self, other: &Self) -> Option<Vec<Ordering>> {
        let beside = |(_, own): &(_, &Placing<'_>)| {
            let is_rival = |row: &&Placing<'_>| row.case.id.with(Axis::Option, own.case.id.option) == own.case.id;
            own.glare_beside(other.rows.iter().map(|(_, row)| *row).find(is_rival)?)
        };
        self.rows.iter().map(beside).collect()
    }

    fn glares_less(&self, other: &Self) -> bool {
        let is_less = |all: Vec<Ordering>| all.contains(&Ordering::Less) && !all.contains(&Ordering::Greater);
        self.lacks.is_empty() && self.glare_beside(other).is_some_and(is_less)
    }

    fn standing(&self, misses_told: usize) -> Standing {
        let Tally { met, open, .. } = self.tally;
        let mut sentences = vec![match self.tally.all() {
            0 => "It has no limit to meet.".to_owned(),
            all if all == open => "There is no verdict; the notes under the table say why.".to_owned(),
            1 => format!("It {} its one check.", if met == 1 { "passes" } else { "fails" }),
            2 if met == 2 => "It passes both checks.".to_owned(),
            all if all == met => format!("It passes all {all} checks."),
            all if met == 0 => format!("It passes none of its {all} checks."),
            all => format!("It passes {met} of {all} checks."),
        }];
        sentences.extend(self.misses(misses_told));
        if (1..self.tally.all()).contains(&open) {
            sentences.push(format!("There is no verdict on {open} of them; the notes under the table say why."));
        }
        if !self.lacks.is_empty() {
            sentences.push(format!("It was not assessed at {}.", joined(self.lacks.iter().map(|name| quoted(name)))));
        }
        Standing { option: self.name.to_owned(), outcome: self.outcome(), sentences }
    }

    /// A sentence for each mark and each measure of the view that misses a limit, on its worst case.
    fn misses(&self, most: usize) -> Vec<String> {
        let is_missed = |check: &Check<'_>| check.reading.outcome == Some(Outcome::Missed);
        let mut missed: Vec<Check<'a>> = self.checks().filter(is_missed).collect();
        missed.sort_by(|a, b| b.shortfall().total_cmp(&a.shortfall()));
        let mut told = HashSet::new();
        missed.retain(|check| told.insert(check.topic()));
        let mut sentences: Vec<String> = missed.iter().take(most).map(|own| self.miss_in_words(own)).collect();
        if missed.len() > most {
            sentences.push("The table has more.".to_owned());
        }
        sentences
    }

    /// It names the observer only where another one has another number.
    fn miss_in_words(&self, miss: &Check<'_>) -> String {
        let Check { case, column, limit, reading } = miss;
        let is_unlike = |other: Check<'_>| std::ptr::eq(other.column, *column) && other.reading.text != reading.text;
        let has_viewpoints = self.rows.iter().any(|(_, row)| row.case.id.viewpoint != case.id.viewpoint);
        let place = if has_viewpoints { format!(" at “{}”", case.viewpoint.name) } else { String::new() };
        let person =
            if self.checks().any(is_unlike) { format!(" for “{}”", case.observer.name) } else { String::new() };
        let unit = column.quantity.unit;
        let name = column.quantity.name_in_sentence();
        // What follows a comma in a name is a caveat, which the table has.
        let name = name.split(',').next().unwrap_or_default();
        format!("{} ({name} {}{place}{person}; limit {}{unit}).", miss.fault(), reading.text, limit.value)
    }
}

impl Check<'_> {
    /// An edge that lacks contrast mostly lacks visibility too, and is told of once.
    fn topic(&self) -> String {
        let of_edge = self.column.title.clone().filter(|_| matches!(self.column.subject, Subject::Edge(_)));
        of_edge.unwrap_or_else(|| self.fault())
    }

    /// What it means that the limit is missed.
    fn fault(&self) -> String {
        let title = self.column.title.as_deref().unwrap_or_default();
        match (self.column.subject, self.column.quantity.key) {
            (Subject::Target(_), _) => format!("“{title}” is not seen well enough"),
            (Subject::Edge(_), "michelson_contrast") => format!("“{title}” has too little contrast"),
            (Subject::Edge(_), _) => format!("“{title}” is lost to the eye"),
            (Subject::Region(_), "luminance") => format!("“{title}” is too dark"),
            (Subject::Region(_), "uniformity") => format!("“{title}” is lit too unevenly"),
            (Subject::Region(_), _) => format!("Glare over “{title}” is too strong"),
            (Subject::View, "vertical_illuminance") => "Too little light reaches the eye".to_owned(),
            (Subject::View, _) => "Glare is too strong".to_owned(),
        }
    }

    /// By which factor it misses its limit.
    fn shortfall(&self) -> f64 {
        let ratio = self.reading.cell.map_or(1.0, |cell| cell.value / f64::from(self.limit.value));
        if self.limit.better == Better::Lower { ratio } else { ratio.recip() }
    }
}
