//! Which of two sides glares less.
//!
//! The measures count what is brighter than a fixed luminance, so a lamp that falls just below it seems to vanish. A
//! verdict therefore stands only if it also holds with the dimmer lamps counted.

use std::cmp::Ordering;

use super::Results;
use super::measures::Measure;
use super::section::labels_of;

/// With the dimmer lamps, this share of a difference has to remain.
const LEAST_REMAINING_SHARE: f64 = 0.5;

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
        self.order == other.order && (self.order.is_eq() || other.size >= LEAST_REMAINING_SHARE * self.size)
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

fn sentence(measure: &Measure<Results>, sides: [&Results; 2], labels: &[String; 2]) -> Option<String> {
    let read = measure.read;
    let is_valid_on =
        |sides: [&Results; 2]| sides.iter().all(|side| read(side).is_some_and(|cell| cell.severity.is_none()));
    let with_dim_lamps = sides.map(Results::with_dim_lamps);
    let with_dim_lamps = with_dim_lamps.each_ref();
    if !is_valid_on(with_dim_lamps) {
        return None;
    }
    let usual = Outcome::of(measure, sides)?;
    let fuller = Outcome::of(measure, with_dim_lamps)?;
    Some(if is_valid_on(sides) && usual.is_confirmed_by(&fuller) {
        entoptic_science::text::sentence(usual.words(measure, labels))
    } else {
        let threshold_cd_m2 = sides[0].case.threshold_cd_m2;
        format!(
            "The table leaves out lamps below {threshold_cd_m2} cd/m². With them, {}.",
            fuller.words(measure, labels)
        )
    })
}
