//! Names cases, and says a thing once for all the cases that it holds for.

use entoptic_science::text::joined;
use entoptic_study::{Axis, Case, labels_parted_by};

/// Names may hold commas themselves, as in “Resident, 75”.
pub const SEPARATOR: &str = " · ";

/// Tells cases apart by the names in which they differ.
pub fn labels<'a>(cases: impl IntoIterator<Item = &'a Case>) -> Vec<String> {
    labels_parted_by(SEPARATOR, cases)
}

/// Each distinct sentence in the order of its first use, and whom it is of. That is empty if it is of all cases.
pub fn grouped<'a>(said: impl IntoIterator<Item = (&'a Case, String)>, all: &[&Case]) -> Vec<(String, String)> {
    let mut groups: Vec<(Vec<&Case>, String)> = Vec::new();
    for (case, words) in said {
        match groups.iter_mut().find(|(_, known)| *known == words) {
            Some((cases, _)) => cases.push(case),
            None => groups.push((vec![case], words)),
        }
    }
    groups.into_iter().map(|(cases, words)| (name_of(&cases, all), words)).collect()
}

/// The names along each axis that set some cases apart, or else each one's own label.
fn name_of(some: &[&Case], all: &[&Case]) -> String {
    let shares = |case: &Case, axis: Axis| some.iter().any(|own| own.id.along(axis) == case.id.along(axis));
    let is_among = |case: &Case| some.iter().any(|own| own.id == case.id);
    let is_block = all.iter().all(|case| is_among(case) == Axis::ALL.iter().all(|&axis| shares(case, axis)));
    if !is_block {
        let own = all.iter().zip(labels(all.iter().copied())).filter(|(case, _)| is_among(case));
        return own.map(|(_, label)| label).collect::<Vec<_>>().join("; ");
    }
    let names = |axis: Axis| {
        let mut cases = some.to_vec();
        cases.sort_by_key(|case| case.id.along(axis));
        cases.dedup_by_key(|case| case.id.along(axis));
        joined(cases.into_iter().map(|case| case.name(axis)))
    };
    let telling = Axis::ALL.into_iter().filter(|&axis| !all.iter().all(|case| shares(case, axis)));
    telling.map(names).collect::<Vec<_>>().join(SEPARATOR)
}
