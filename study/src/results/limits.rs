//! The limits that a designer sets on measures. Those of the targets and the edges belong to the [`Task`](crate::Task).

use std::collections::BTreeMap;

use entoptic_science::text;

use super::Quantity;
use super::measures::{self, Better};
use crate::ranges::checked;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limit {
    pub value: f32,
    /// The side on which it is met.
    pub better: Better,
}

/// A measure that may have a limit.
#[derive(Clone, Copy, Debug)]
pub struct LimitKind {
    pub quantity: Quantity,
    /// What is offered first.
    pub usual: Limit,
    pub range: [f32; 2],
    /// If so, the limit holds for every region.
    pub is_of_region: bool,
}

const fn at_most(value: f32) -> Limit {
    Limit { value, better: Better::Lower }
}

pub(super) const fn at_least(value: f32) -> Limit {
    Limit { value, better: Better::Higher }
}

const fn of_view(quantity: Quantity, usual: Limit, range: [f32; 2]) -> LimitKind {
    LimitKind { quantity, usual, range, is_of_region: false }
}

const fn of_region(quantity: Quantity, usual: Limit, range: [f32; 2]) -> LimitKind {
    LimitKind { quantity, usual, range, is_of_region: true }
}

pub const KINDS: [LimitKind; 12] = [
    of_view(measures::UGR.quantity, at_most(19.0), [10.0, 40.0]),
    of_view(measures::DGP.quantity, at_most(0.35), [0.2, 1.0]),
    of_view(measures::ILLUMINANCE.quantity, at_least(150.0), [1e-3, 1e5]),
    of_view(measures::VEIL.quantity, at_most(0.2), [1e-3, 1e5]),
    of_view(measures::DGI.quantity, at_most(22.0), [10.0, 40.0]),
    of_view(measures::CGI.quantity, at_most(19.0), [10.0, 40.0]),
    of_view(measures::VCP.quantity, at_least(70.0), [1.0, 100.0]),
    of_region(measures::MEAN_LUMINANCE.quantity, at_least(1.0), [1e-3, 1e5]),
    of_region(measures::UNIFORMITY.quantity, at_least(0.4), [0.01, 1.0]),
    of_region(measures::THRESHOLD_INCREMENT.quantity, at_most(15.0), [1.0, 1000.0]),
    of_region(measures::STANDARD_INCREMENT.quantity, at_most(15.0), [1.0, 1000.0]),
    of_region(measures::GLARE_RATING.quantity, at_most(50.0), [10.0, 90.0]),
];

impl LimitKind {
    /// It is the measure's key in JSON.
    pub fn key(&self) -> &'static str {
        self.quantity.key
    }
}

impl Limit {
    pub(super) fn is_met_by(self, value: f64) -> bool {
        // Luminances are single floats, so a value that was built to meet a limit may miss it by their rounding.
        const ROUNDING: f64 = 1e-6;
        let excess = value / f64::from(self.value) - 1.0;
        if self.better == Better::Lower { excess <= ROUNDING } else { excess >= -ROUNDING }
    }

    pub fn side_in_words(self) -> &'static str {
        if self.better == Better::Lower { "at most" } else { "at least" }
    }

    pub fn in_words(self, quantity: Quantity) -> String {
        format!("{} {}{}", self.side_in_words(), self.value, quantity.unit)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Limits(BTreeMap<&'static str, f32>);

impl Limits {
    /// `key` may be typed in any case.
    pub fn set(&mut self, key: &str, value: f32) -> Result<(), String> {
        let kind = KINDS.iter().find(|kind| kind.key().eq_ignore_ascii_case(key.trim())).ok_or_else(|| {
            format!("there is no limit `{key}`; {}", text::suggest(key, KINDS.iter().map(LimitKind::key)))
        })?;
        self.0.insert(kind.key(), checked(value, kind.range).map_err(|cause| format!("`{key}`: {cause}"))?);
        Ok(())
    }

    pub fn remove(&mut self, kind: &LimitKind) {
        self.0.remove(kind.key());
    }

    /// Each one that is set, in the order of [`KINDS`].
    pub fn all(&self) -> impl Iterator<Item = (&'static LimitKind, Limit)> {
        KINDS.iter().filter_map(|kind| Some((kind, Limit { value: *self.0.get(kind.key())?, ..kind.usual })))
    }

    pub(super) fn on(&self, quantity: Quantity) -> Option<Limit> {
        self.all().find(|(kind, _)| kind.key() == quantity.key).map(|(_, limit)| limit)
    }
}
