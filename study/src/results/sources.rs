//! The sources of glare, the worst first, each with its share of the blame.
//!
//! The ratings join what lies within 6°, and weigh it for discomfort. On a road that joins headlights with the lanterns
//! behind them, and what matters is the veil. So there the list has each lamp by itself, by its share of that.

use entoptic_pictures::{GlareSource, Measures};

use super::measures::{Measure, SOURCE};
use super::reading::written;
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

/// A solid angle says nothing to a client.
fn plain_measures() -> impl Iterator<Item = Measure<RankedSource>> {
    SOURCE.into_iter().filter(|measure| measure.quantity.key != "solid_angle")
}

pub fn plain_headings() -> impl Iterator<Item = Quantity> {
    plain_measures().map(|measure| measure.quantity)
}

/// The sources as the ratings count them, each with its share of their glare.
pub fn by_glare(measures: &Measures) -> Vec<RankedSource> {
    shares(&measures.sources, |source| source.rated().glare(), measures.is_valid())
}

/// At night and for a driver: each lamp, with its share of this observer's veil.
pub fn by_veil(Results { measures, eyesight, .. }: &Results) -> Option<Vec<RankedSource>> {
    let veil_cd_m2 = |source: &GlareSource| source.veiling.cd_m2(eyesight.scatter_age_years());
    Some(shares(measures.lamps.as_ref()?, veil_cd_m2, measures.is_veil_valid()))
}

fn shares(sources: &[GlareSource], part_of: impl Fn(&GlareSource) -> f64, is_valid: bool) -> Vec<RankedSource> {
    let total = sources.iter().map(&part_of).sum::<f64>().max(f64::MIN_POSITIVE);
    let ranked = |source: &GlareSource| RankedSource {
        source: source.clone(),
        percent: 100.0 * part_of(source) / total,
        is_valid,
    };
    sources.iter().map(ranked).collect()
}

/// The sources that a list shows.
pub fn listed(results: &Results) -> Vec<RankedSource> {
    let mut ranked = by_veil(results).unwrap_or_else(|| by_glare(&results.measures));
    ranked.truncate(LISTED_SOURCES);
    ranked
}

/// Says which source is to blame, and what the list leaves out.
pub fn summary(results: &Results) -> String {
    let is_valid = listed(results).first().is_none_or(|worst| worst.is_valid);
    blame(results) + if is_valid { "" } else { " The measures of this picture are not valid." }
}

/// The same for a client. `None` if there is no list that can be relied on.
pub fn plain_summary(results: &Results) -> Option<String> {
    let is_valid = |results: &Results| listed(results).first().map(|worst| worst.is_valid);
    if is_valid(results)? {
        return Some(blame(results));
    }
    is_valid(&results.with_dim_lamps())?.then(|| blame(results) + " Dimmer lamps are left out.")
}

fn blame(results: &Results) -> String {
    let measures = &results.measures;
    let Some(worst) = listed(results).into_iter().next() else {
        return "Nothing is bright enough to count as a source of glare.".to_owned();
    };
    let whole = if measures.lamps.is_some() { "veil" } else { "glare" };
    let mut words = if worst.percent > 0.0 {
        let RankedSource { percent, source, .. } = &worst;
        format!("Source 1 gives {percent:.0}% of the {whole}, from {:.0}° off the line of sight.", source.angle_deg)
    } else {
        "No source lies where it would veil the gaze.".to_owned()
    };
    let count = measures.listed_sources().len();
    if count > LISTED_SOURCES {
        words += &format!(" These are the worst {LISTED_SOURCES} of {count}.");
    }
    words
}

impl RankedSource {
    /// Its number under each of the [`plain_headings`].
    pub fn plain_texts(&self) -> impl Iterator<Item = String> {
        let text =
            |measure: &Measure<Self>| (measure.read)(self).map(|cell| written(measure.quantity, cell.value, None));
        plain_measures().map(move |measure| text(&measure).unwrap_or_default())
    }

    /// Its number under each of the [`headings`].
    pub fn texts(&self) -> [String; 4] {
        SOURCE.map(|measure| (measure.read)(self).map(|cell| measure.quantity.text(cell.value)).unwrap_or_default())
    }
}

impl Section {
    /// A section for each rank. The cases' sources of one rank need not be the same lamp.
    pub(super) fn of_sources(cases: &[Results]) -> Vec<Self> {
        let lists: Vec<Vec<RankedSource>> = cases.iter().map(listed).collect();
        let of_rank = |rank: usize| {
            let sources: Vec<_> = lists.iter().map(|sources| sources.get(rank)).collect();
            Self { has_differences: false, ..Self::new(format!("Source {}", rank + 1), &SOURCE, &sources) }
        };
        (0..lists.iter().map(Vec::len).max().unwrap_or(0)).map(of_rank).collect()
    }
}
