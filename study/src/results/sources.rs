//! The sources of glare, the worst first, each with its share of the blame.

use entoptic_pictures::{GlareSource, Measures};

use super::measures::SOURCE;
use super::{Quantity, Results, Section};

/// A list of sources ends here, and so do their numbers on the picture.
pub const LISTED_SOURCES: usize = 10;

pub struct RankedSource {
    pub(super) source: GlareSource,
    pub(super) percent: f64,
    pub(super) is_valid: bool,
}

pub fn headings() -> [Quantity; 4] {
    SOURCE.map(|measure| measure.quantity)
}

/// Every source, the worst first.
pub fn ranked(measures: &Measures) -> impl Iterator<Item = RankedSource> {
    let total: f64 = measures.sources.iter().map(|source| source.rated().glare()).sum();
    let is_valid = measures.is_valid();
    let ranked = move |source: &GlareSource| RankedSource {
        source: source.clone(),
        percent: 100.0 * source.rated().glare() / total,
        is_valid,
    };
    measures.sources.iter().map(ranked)
}

/// The sources that a list shows.
pub fn listed(measures: &Measures) -> Vec<RankedSource> {
    ranked(measures).take(LISTED_SOURCES).collect()
}

/// Says which source is to blame, and what the list leaves out.
pub fn summary(measures: &Measures) -> String {
    let Some(worst) = ranked(measures).next() else {
        return "Nothing is bright enough to count as a source of glare.".to_owned();
    };
    let mut words = format!(
        "Source 1 gives {:.0}% of the glare, from {:.0}° off the line of sight.",
        worst.percent, worst.source.angle_deg
    );
    let count = measures.sources.len();
    if count > LISTED_SOURCES {
        words += &format!(" These are the worst {LISTED_SOURCES} of {count}.");
    }
    if !worst.is_valid {
        words += " The measures of this picture are not valid.";
    }
    words
}

impl RankedSource {
    /// Its number under each of the [`headings`].
    pub fn texts(&self) -> [String; 4] {
        SOURCE.map(|measure| (measure.read)(self).map(|cell| measure.quantity.text(cell.value)).unwrap_or_default())
    }
}

impl Section {
    /// A section for each rank. The cases' sources of one rank need not be the same lamp.
    pub(super) fn of_sources(cases: &[Results]) -> Vec<Self> {
        let lists: Vec<Vec<RankedSource>> = cases.iter().map(|results| listed(&results.measures)).collect();
        let of_rank = |rank: usize| {
            let sources: Vec<_> = lists.iter().map(|sources| sources.get(rank)).collect();
            Self { has_differences: false, ..Self::new(format!("Source {}", rank + 1), &SOURCE, &sources) }
        };
        (0..lists.iter().map(Vec::len).max().unwrap_or(0)).map(of_rank).collect()
    }
}
