//! Which of two sides glares less.
//!
//! The measures count what is brighter than a fixed luminance, so a lamp that falls just below it seems to vanish. A
//! verdict therefore stands only if it also holds with the dimmer lamps counted.

use std::cmp::Ordering;

use super::Measure;
use crate::{Measurements, Study};

/// With the dimmer lamps, this share of a difference has to remain.
const LEAST_REMAINING_SHARE: f64 = 0.5;

/// How the second side differs from the first by one measure.
struct Outcome {
    /// `Equal` if the difference reads as zero.
    order: Ordering,
    size: f64,
}

impl Outcome {
    fn of(Measure(quantity, read): &Measure<Measurements>, [first, second]: [&Measurements; 2]) -> Option<Self> {
        let difference = read(second)?.value - read(first)?.value;
        let order = if quantity.rounds_to_zero(difference) { Ordering::Equal } else { difference.total_cmp(&0.0) };
        Some(Self { order, size: difference.abs() })
    }

    fn is_confirmed_by(&self, other: &Self) -> bool {
        self.order == other.order && (self.order.is_eq() || other.size >= LEAST_REMAINING_SHARE * self.size)
    }

    fn words(&self, Measure(quantity, _): &Measure<Measurements>, labels: &[String; 2]) -> String {
        let name = quantity.name.replace("Veil", "veil");
        if self.order.is_eq() {
            return format!("the sides have about the same {name}");
        }
        let lesser = &labels[usize::from(self.order.is_lt())];
        format!("“{lesser}” has less glare: its {name} is {} lower", quantity.text(self.size))
    }
}

/// One for each of the `judges` that can tell, if there are two sides.
pub(super) fn sentences(study: &Study, readings: &[Measurements], judges: &[Measure<Measurements>]) -> Vec<String> {
    let (Some(labels), [first, second]) = (study.labels(), readings) else { return Vec::new() };
    judges.iter().filter_map(|judge| sentence(judge, [first, second], &labels)).collect()
}

fn sentence(judge: &Measure<Measurements>, sides: [&Measurements; 2], labels: &[String; 2]) -> Option<String> {
    let Measure(_, read) = judge;
    let is_valid_on =
        |sides: [&Measurements; 2]| sides.iter().all(|side| read(side).is_some_and(|cell| cell.severity.is_none()));
    let with_dim_lamps = sides.map(Measurements::with_dim_lamps);
    let with_dim_lamps = with_dim_lamps.each_ref();
    if !is_valid_on(with_dim_lamps) {
        return None;
    }
    let usual = Outcome::of(judge, sides)?;
    let fuller = Outcome::of(judge, with_dim_lamps)?;
    Some(if is_valid_on(sides) && usual.is_confirmed_by(&fuller) {
        entoptic_science::text::sentence(usual.words(judge, labels))
    } else {
        format!("The table leaves out lamps below 2000 cd/m². With them, {}.", fuller.words(judge, labels))
    })
}
