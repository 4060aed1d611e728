//! A target's level against the distance from it, over the viewpoints that have a distance.
//!
//! Each viewpoint has its own outline of the target, so they are matched by their name.

use entoptic_science::text::{joined, short_number};

use super::measures::VISIBILITY_LEVEL;
use super::{Cell, Results};
use crate::{Axis, Case, Mark};

/// A plot draws a lower level at this one.
pub const LOWEST_LEVEL: f32 = 0.1;

pub struct Approach {
    pub target: String,
    pub required_level: f32,
    /// One for each option and observer.
    pub curves: Vec<Curve>,
}

pub struct Curve {
    /// It is empty if there is no other curve.
    pub label: String,
    /// The nearest first.
    pub points: Vec<Point>,
}

pub struct Point {
    pub distance_m: f32,
    pub level: Cell,
    /// `None` if there is no verdict.
    is_enough: Option<bool>,
}

/// One for each target that has a level at two distances or more.
pub fn of(cases: &[&Results]) -> Vec<Approach> {
    let mut cases: Vec<&Results> =
        cases.iter().copied().filter(|own| own.case.viewpoint.distance_m.is_some()).collect();
    cases.sort_by_key(|own| (own.case.id.observer, own.case.id.option));
    let mut targets: Vec<String> = Vec::new();
    for title in cases.iter().flat_map(|own| titles(&own.case)) {
        if !targets.iter().any(|known| is_same_name(known, &title)) {
            targets.push(title);
        }
    }
    let differs = |axis: &Axis| cases.iter().any(|own| own.case.id.along(*axis) != cases[0].case.id.along(*axis));
    let axes: Vec<Axis> = [Axis::Option, Axis::Observer].into_iter().filter(differs).collect();
    let approach = |target: String| {
        let curve = |alike: &[&Results]| {
            let mut points: Vec<Point> = alike.iter().filter_map(|own| Point::of(own, &target)).collect();
            points.sort_by(|a, b| a.distance_m.total_cmp(&b.distance_m));
            let names: Vec<&str> = axes.iter().map(|&axis| alike[0].case.name(axis)).collect();
            Curve { label: names.join(", "), points }
        };
        let alike = cases.chunk_by(|a, b| a.case.id.with(Axis::Viewpoint, 0) == b.case.id.with(Axis::Viewpoint, 0));
        let curves: Vec<Curve> = alike.map(curve).filter(|curve| !curve.points.is_empty()).collect();
        let has_a_slope =
            |curve: &Curve| curve.points.iter().any(|point| point.distance_m > curve.points[0].distance_m);
        let required_level = cases[0].case.task.required_level;
        curves.iter().any(has_a_slope).then_some(Approach { target, required_level, curves })
    };
    targets.into_iter().filter_map(approach).collect()
}

fn is_same_name(a: &str, b: &str) -> bool {
    a.trim().to_lowercase() == b.trim().to_lowercase()
}

fn titles(case: &Case) -> impl Iterator<Item = String> {
    case.viewpoint.targets.iter().enumerate().map(|(index, target)| target.title(Mark::Target, index))
}

impl Point {
    /// Where a plot has it: its distance in metres, and the logarithm of its level.
    pub fn place(&self) -> [f32; 2] {
        [self.distance_m, (self.level.value as f32).max(LOWEST_LEVEL).log10()]
    }

    fn of(results: &Results, title: &str) -> Option<Self> {
        let target =
            results.targets.get(titles(&results.case).position(|own| is_same_name(&own, title))?)?.as_ref().ok()?;
        Some(Self {
            distance_m: results.case.viewpoint.distance_m?,
            level: (VISIBILITY_LEVEL.read)(target)?,
            is_enough: target.verdict.is_enough(),
        })
    }
}

impl Approach {
    pub fn heading(&self) -> String {
        format!("{}: level against distance", self.target)
    }
}

impl Curve {
    /// Says over which distances the target is seen well enough all the way in.
    pub fn sentence(&self) -> String {
        let nearest = &self.points[0];
        let is_seen = |point: &&Point| {
            point.is_enough == Some(true) && point.level.has_minus_sign == nearest.level.has_minus_sign
        };
        let (seen, beyond) = self.points.split_at(self.points.iter().take_while(is_seen).count());
        let metres = |point: &Point| format!("{} m", short_number(point.distance_m));
        let mut sentences = Vec::new();
        sentences.extend(match seen {
            [] => None,
            [only] => Some(format!("It is seen well enough at {}.", metres(only))),
            [first, .., last] => Some(format!("It is seen well enough from {} to {}.", metres(first), metres(last))),
        });
        sentences.extend(beyond.first().map(|next| match next.is_enough {
            None => format!("There is no verdict at {}.", metres(next)),
            Some(false) => {
                let lost = beyond.iter().filter(|point| point.is_enough == Some(false));
                format!("It is not seen well enough at {}.", joined(lost.map(metres)))
            }
            Some(true) => format!(
                "Between there and {} it changes between lighter and darker than its background, and so vanishes.",
                metres(next)
            ),
        }));
        let judged = self.points.iter().take(seen.len() + 1).filter(|point| point.is_enough.is_some());
        sentences.extend(
            judged.filter_map(|point| point.level.severity).max().map(|worst| worst.in_a_sentence().to_owned()),
        );
        let words = sentences.join(" ");
        if self.label.is_empty() { words } else { format!("{}: {words}", self.label) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_target_that_turns_from_light_to_dark_is_not_seen_all_the_way() {
        let point = |(distance_m, has_minus_sign)| Point {
            distance_m,
            level: Cell { value: 20.0, has_minus_sign, category: None, severity: None },
            is_enough: Some(true),
        };
        let curve =
            Curve { label: String::new(), points: [(20.0, false), (40.0, false), (60.0, true)].map(point).into() };
        assert!(curve.sentence().starts_with("It is seen well enough from 20 m to 40 m. Between there and 60 m"));
    }
}
