//! Which of two sides glares less.
//!
//! The measures count what is brighter than a fixed luminance, so a lamp that falls just below it seems to vanish. A
//! verdict therefore stands only if it also holds with the dimmer lamps counted.

use std::cmp::Ordering;

use super::Results;
use super::measures::Measure;
use super::section::labels_of;

/// With the dimmer lamps, a difference has to stay within these multiples of itself.
const CONFIRMING: std::ops::RangeInclusive<f64> = 0.8..=1.25;

/// How the second side differs from the first by one measure.
struct Outcome {
    /// `Equal` if the difference reads as zero.
    order: Ordering,
    size: f64,
}

impl Outcome {
    fn of(Measure { quantity, read }: &Measure<Results>, [first, second]: [&Results; 2]) -> Option<Self> {
        let difference = read(second)?.value - read(first)?.value;
        let order = if quantity.rounds_to_zero(difference) { Ordering::Equal } else { difference.total_cmp(&0.0) };
        Some(Self { order, size: difference.abs() })
    }

    fn is_confirmed_by(&self, other: &Self) -> bool {
        self.order == other.order && (self.order.is_eq() || CONFIRMING.contains(&(other.size / self.size)))
    }

    fn words(&self, Measure { quantity, .. }: &Measure<Results>, labels: &[String; 2]) -> String {
        let name = quantity.name_in_sentence();
        if self.order.is_eq() {
            return format!("the sides have about the same {name}");
        }
        let lesser = &labels[usize::from(self.order.is_lt())];
        format!("“{lesser}” has less glare: its {name} is {} lower", quantity.text(self.size))
    }
}

/// A sentence for each of the `measures` that can tell, if there are just two cases and they show the same view.
pub(super) fn sentences(cases: &[Results], measures: &[Measure<Results>]) -> Vec<String> {
    let (Ok(labels), [first, second]) = (<[String; 2]>::try_from(labels_of(cases)), cases) else { return Vec::new() };
    if cases.iter().any(|case| case.other_view().is_some()) {
        return Vec::new();
    }
    measures.iter().filter_map(|measure| sentence(measure, [first, second], &labels)).collect()
}

/// Whether the difference between two cases is another one, or is valid only, with the dimmer lamps counted.
pub(super) fn rests_on_threshold(measure: &Measure<Results>, sides: [&Results; 2]) -> bool {
    changes_with_dim_lamps(measure, sides, sides.map(Results::with_dim_lamps).each_ref())
}

fn changes_with_dim_lamps(measure: &Measure<Results>, sides: [&Results; 2], with_dim_lamps: [&Results; 2]) -> bool {
    let outcomes = Outcome::of(measure, sides).zip(Outcome::of(measure, with_dim_lamps));
    let is_confirmed = outcomes.is_some_and(|(usual, fuller)| usual.is_confirmed_by(&fuller));
    !is_confirmed || is_valid_on(measure, with_dim_lamps) && !is_valid_on(measure, sides)
}

fn is_valid_on(measure: &Measure<Results>, sides: [&Results; 2]) -> bool {
    sides.iter().all(|side| (measure.read)(side).is_some_and(|cell| cell.severity.is_none()))
}

fn sentence(measure: &Measure<Results>, sides: [&Results; 2], labels: &[String; 2]) -> Option<String> {
    let with_dim_lamps = sides.map(Results::with_dim_lamps);
    let with_dim_lamps = with_dim_lamps.each_ref();
    if !is_valid_on(measure, with_dim_lamps) {
        return None;
    }
    let usual = Outcome::of(measure, sides)?;
    let fuller = Outcome::of(measure, with_dim_lamps)?;
    Some(if !changes_with_dim_lamps(measure, sides, with_dim_lamps) {
        entoptic_science::text::sentence(usual.words(measure, labels))
    } else {
        let threshold_cd_m2 = sides[0].case.threshold_cd_m2;
        format!(
            "The table leaves out lamps below {threshold_cd_m2} cd/m². With them, {}.",
            fuller.words(measure, labels)
        )
    })
}
