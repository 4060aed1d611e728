//! One number as a client reads it: with the digits that it deserves, its verdict, and the doubts that touch that.
//!
//! A designer is shown a number that is not valid, with its mark and a remedy. A client can act on neither. So such a number
//! is withheld, unless all that is wrong is that dim lamps were left out: then it is given with those lamps counted.

use std::cmp::Ordering;

use entoptic_pictures::{Diagnostic, Invalidates, Severity};
use entoptic_science::discomfort::LEAST_DGP;
use entoptic_science::marks::USUAL_LEVEL;
use entoptic_science::text::sentence;

use super::limits::{Limit, Limits, at_least};
use super::measures::{self, Better};
use super::{Cell, Column, Quantity, RegionDiagnostic, Results, Subject};
use crate::Task;
use crate::target::TargetDiagnostic;

/// No light that matters to an eye is fainter, in any of the table's units.
const LEAST_WRITTEN: f64 = 0.001;
/// The scales of UGR and its kin mean nothing below this.
const LEAST_INDEX: f64 = 10.0;
/// So many more digits may be given to keep a number on its side of a limit.
const MOST_EXTRA_DIGITS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Met,
    Missed,
    /// The numbers do not tell.
    Open,
}

#[derive(Clone, Debug)]
pub struct Reading {
    /// The number with its unit, or why there is none.
    pub text: String,
    /// A rating's word, or what makes the number an estimate or a bound.
    pub label: Option<&'static str>,
    /// `None` without a limit.
    pub outcome: Option<Outcome>,
    /// Each is a whole sentence.
    pub doubts: Vec<String>,
    /// `None` if no number can be given.
    pub(super) cell: Option<Cell>,
    /// The same with dim lamps counted.
    fuller_value: Option<f64>,
    is_lower_bound: bool,
}

impl Column {
    pub fn limit(&self, task: Task, limits: &Limits) -> Option<Limit> {
        let is = |other: Quantity| self.quantity.key == other.key;
        match self.subject {
            Subject::View | Subject::Region(_) => limits.on(self.quantity),
            Subject::Target(_) => is(measures::VISIBILITY_LEVEL.quantity).then(|| at_least(task.required_level)),
            Subject::Edge(_) if is(measures::EDGE_CONTRAST.quantity) => Some(at_least(task.required_contrast)),
            Subject::Edge(_) => is(measures::EDGE_VISIBILITY.quantity).then(|| at_least(USUAL_LEVEL)),
        }
    }

    /// Which of the whole view's diagnostics bear on it, if any do.
    pub fn rests_on(&self) -> Option<Invalidates> {
        match (self.subject, self.quantity.key) {
            (Subject::View, "dgp") => Some(Invalidates::Dgp),
            (Subject::View, "ugr" | "dgi" | "cgi" | "vcp") => Some(Invalidates::Ugr),
            (Subject::View, "veiling_luminance") => Some(Invalidates::Veil),
            (Subject::View, _) => Some(Invalidates::Everything),
            (Subject::Region(_), "threshold_increment" | "glare_rating") => Some(Invalidates::Veil),
            _ => None,
        }
    }

    fn causes_against<'a>(&self, results: &'a Results) -> Vec<&'a Diagnostic> {
        self.rests_on().map(|kind| results.measures.causes_against(kind).collect()).unwrap_or_default()
    }

    /// Its cell, if that can be relied on. A DGP below the range that it was fitted on is at least known to be low.
    fn usable(&self, results: &Results) -> Option<Cell> {
        let cell = self.read(results)?;
        if self.causes_against(results) == [&Diagnostic::TooLowForDgp] {
            return Some(Cell { severity: None, category: Some(results.measures.dgp_category()), ..cell });
        }
        (cell.severity != Some(Severity::NotValid)).then_some(cell)
    }

    /// A cove's veil may be too faint to invalidate anything, and is still not nothing.
    fn is_mostly_of_dim_lamps(&self, usual: Cell, all: Cell) -> bool {
        self.rests_on() == Some(Invalidates::Veil) && all.value > (2.0 * usual.value).max(LEAST_WRITTEN)
    }

    fn doubts(&self, results: &Results) -> Vec<String> {
        let mut causes = self.causes_against(results);
        causes.retain(|cause| **cause != Diagnostic::TooLowForDgp);
        if self.rests_on() == Some(Invalidates::Veil) {
            causes.extend(results.measures.diagnostics.iter().filter(|own| **own == Diagnostic::PartOfVeil));
        }
        let mut of_mark = match self.subject {
            Subject::Region(index) => self.doubts_of_region(&results.regions[index].diagnostics),
            subject => results.doubts_of(subject),
        };
        // A mark says only that its picture cannot be trusted, and the picture knows why.
        let untrusted = sentence(TargetDiagnostic::UntrustedPicture.cause());
        let is_untrusted = |doubt: &String| doubt.to_lowercase().ends_with(&untrusted.to_lowercase());
        if of_mark.iter().any(is_untrusted) {
            of_mark.retain(|doubt| !is_untrusted(doubt));
            causes = results.measures.causes_against(Invalidates::Everything).collect();
        }
        causes.into_iter().map(about_picture).chain(of_mark).collect()
    }

    fn doubts_of_region(&self, diagnostics: &[RegionDiagnostic]) -> Vec<String> {
        use RegionDiagnostic::{EmptyOutline, LostOutline, PartOfRoadVeil, PartOfVeil, Veil};
        let bears_on_it = |diagnostic: &&RegionDiagnostic| match diagnostic {
            // The view's own diagnostics give these causes.
            Veil | PartOfVeil => false,
            PartOfRoadVeil | LostOutline | EmptyOutline => {
                self.quantity.key == measures::STANDARD_INCREMENT.quantity.key
            }
            _ => true,
        };
        diagnostics.iter().filter(bears_on_it).map(sentence).collect()
    }

    /// Whether its mark gets a verdict at all. The model of the targets knows no low vision, for one.
    fn is_judged(&self, results: &Results) -> bool {
        match self.subject {
            Subject::Target(index) => {
                results.targets[index].as_ref().is_ok_and(|own| own.verdict.is_enough().is_some())
            }
            Subject::Edge(index) => results.edges[index].as_ref().is_ok_and(|own| own.verdict.is_enough().is_some()),
            Subject::View | Subject::Region(_) => true,
        }
    }
}

impl Reading {
    pub fn new(column: &Column, results: &Results, limits: &Limits) -> Self {
        let limit = column.limit(results.case.task, limits);
        let with_dim_lamps = column.rests_on().map(|_| results.with_dim_lamps());
        let with_dim_lamps = with_dim_lamps.as_ref().unwrap_or(results);
        let dim_lamps = format!("lamps below the threshold of {} cd/m²", results.case.threshold_cd_m2);
        let fuller = column.usable(with_dim_lamps);
        let (cell, mut doubts) = match (column.usable(results), fuller) {
            (usual, Some(all)) if usual.is_none_or(|usual| column.is_mostly_of_dim_lamps(usual, all)) => {
                let note = format!("It also counts {dim_lamps}.");
                (fuller, [note].into_iter().chain(column.doubts(with_dim_lamps)).collect())
            }
            (usual, _) => (usual, column.doubts(results)),
        };
        let Some(cell) = cell else { return Self::without_number(column, results, limit, doubts) };

        let is_lower_bound = cell.category.is_some() && column.quantity.category_key.is_none();
        let outcome = limit.map(|limit| {
            let is_met = limit.is_met_by(cell.value);
            if let Some(other) = fuller.filter(|other| limit.is_met_by(other.value) != is_met) {
                doubts.push(format!("With {dim_lamps} it is {}.", written(column.quantity, other.value, Some(limit))));
                return Outcome::Open;
            }
            let may_be_higher = is_lower_bound && is_met == (limit.better == Better::Lower);
            match is_met {
                _ if may_be_higher || !column.is_judged(results) => Outcome::Open,
                true => Outcome::Met,
                false => Outcome::Missed,
            }
        });
        Self {
            text: written(column.quantity, cell.value, limit),
            label: if cell.severity.is_some() { Some("estimate") } else { cell.category },
            outcome,
            doubts,
            cell: Some(cell),
            fuller_value: fuller.map(|cell| cell.value),
            is_lower_bound,
        }
    }

    fn without_number(column: &Column, results: &Results, limit: Option<Limit>, mut doubts: Vec<String>) -> Self {
        if limit.is_some() && doubts.is_empty() {
            let needs_driver =
                column.quantity.key == measures::STANDARD_INCREMENT.quantity.key && !results.case.task.is_driving();
            doubts.push(match needs_driver {
                true => "That measure is for a driver, and the task here is another.".to_owned(),
                false => "This picture does not give that measure.".to_owned(),
            });
        }
        Self {
            text: if column.read(results).is_some() { "not valid" } else { "–" }.to_owned(),
            label: None,
            outcome: limit.map(|_| Outcome::Open),
            doubts,
            cell: None,
            fuller_value: None,
            is_lower_bound: false,
        }
    }

    pub fn has_number(&self) -> bool {
        self.cell.is_some()
    }

    pub(super) fn is_estimate(&self) -> bool {
        self.cell.is_some_and(|cell| cell.severity.is_some())
    }

    /// How it compares with another of its column. `None` unless that holds with and without the dim lamps, and
    /// however far a lower bound falls short.
    pub(super) fn compared_with(&self, other: &Self) -> Option<Ordering> {
        let order = self.cell?.value.total_cmp(&other.cell?.value);
        let lesser = if order == Ordering::Less { self } else { other };
        if lesser.is_lower_bound {
            return None;
        }
        if self.text == other.text {
            return Some(Ordering::Equal);
        }
        // A few per cent are less than the measures are good to.
        const LEAST_SHARE: f64 = 0.02;
        let [own, others] = [self.fuller_value?, other.fuller_value?];
        let is_clear = (own - others).abs() > LEAST_SHARE * own.min(others);
        (is_clear && own.total_cmp(&others) == order).then_some(order)
    }
}

/// A diagnostic is written to follow a file's name, which a client's sentence does not have.
pub fn about_picture(diagnostic: &Diagnostic) -> String {
    let words = diagnostic.to_string();
    sentence(match words.split_once(' ') {
        Some(("it", rest)) => format!("the picture {rest}"),
        Some(("its", rest)) => format!("the picture's {rest}"),
        _ => words,
    })
}

/// A rating has its decimals. Anything else has two digits, or three from 100 up. A number gets more where it would
/// otherwise seem to lie on the other side of its limit.
pub fn written(quantity: Quantity, value: f64, limit: Option<Limit>) -> String {
    let unit = quantity.unit;
    let floor = match quantity.key {
        "dgp" => Some(LEAST_DGP),
        "ugr" | "dgi" | "cgi" => Some(LEAST_INDEX),
        _ => quantity.decimals.is_none().then_some(LEAST_WRITTEN),
    };
    if let Some(floor) = floor.filter(|&floor| value < floor) {
        return format!("under {floor}{unit}");
    }
    let with_digits = |extra: usize| match quantity.decimals {
        Some(decimals) => format!("{value:.*}", decimals + extra),
        None => significant(value, extra + if value < 99.5 { 2 } else { 3 }),
    };
    let keeps_its_side = |digits: &String| {
        limit.zip(digits.parse().ok()).is_none_or(|(limit, read)| limit.is_met_by(read) == limit.is_met_by(value))
    };
    (0..MOST_EXTRA_DIGITS).map(with_digits).find(keeps_its_side).unwrap_or_else(|| with_digits(MOST_EXTRA_DIGITS))
        + unit
}

/// It keeps the zeros that count, and has no exponent.
fn significant(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    let decimals = digits as f64 - 1.0 - rounded.log10().floor();
    format!("{rounded:.*}", decimals.max(0.0) as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_has_the_digits_that_it_deserves() {
        let veils = [0.000267, 0.0123, 0.996, 9.96, 64.2, 516.4, 23456.0];
        let expected =
            ["under 0.001", "0.012", "1.0", "10", "64", "516", "23500"].map(|digits| format!("{digits} cd/m²"));
        assert_eq!(veils.map(|value| written(measures::VEIL.quantity, value, None)), expected);
    }

    #[test]
    fn a_number_never_seems_to_lie_on_the_other_side_of_its_limit() {
        assert_eq!(written(measures::VISIBILITY_LEVEL.quantity, 6.97, Some(at_least(7.0))), "6.97");
        let at_most_19 = Some(Limit { value: 19.0, better: Better::Lower });
        assert_eq!([19.04, 18.96].map(|ugr| written(measures::UGR.quantity, ugr, at_most_19)), ["19.04", "19.0"]);
    }
}
