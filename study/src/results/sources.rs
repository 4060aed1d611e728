//! The sources of glare, the worst first, each with its share of the blame.

use entoptic_pictures::GlareSource;

use super::{Cell, Measure, Quantity, Section, quantity};
use crate::Measurements;

/// A list of sources ends here, and so do their numbers on the picture.
pub const LISTED_SOURCES: usize = 10;

pub struct Ranked {
    source: GlareSource,
    percent: f64,
    is_valid: bool,
}

const MEASURES: [Measure<Ranked>; 4] = [
    Measure(
        Quantity { decimals: Some(0), ..quantity("Share", "%", "Its part of the glare that DGP and UGR count") },
        |ranked| ranked.cell(ranked.percent),
    ),
    Measure(quantity("Luminance", " cd/m²", "Its mean"), |ranked| ranked.cell(ranked.source.luminance_cd_m2)),
    Measure(quantity("Size", " sr", "Its solid angle"), |ranked| ranked.cell(ranked.source.solid_angle_sr)),
    Measure(Quantity { decimals: Some(0), ..quantity("Angle", "°", "From the line of sight") }, |ranked| {
        ranked.cell(ranked.source.angle_deg)
    }),
];

pub fn headings() -> [Quantity; 4] {
    MEASURES.map(|Measure(quantity, _)| quantity)
}

/// Those that are listed.
pub fn ranked(Measurements { measures, .. }: &Measurements) -> Vec<Ranked> {
    let total: f64 = measures.sources.iter().map(GlareSource::glare).sum();
    let ranked = |source: &GlareSource| Ranked {
        source: source.clone(),
        percent: 100.0 * source.glare() / total,
        is_valid: measures.is_valid(),
    };
    measures.sources.iter().take(LISTED_SOURCES).map(ranked).collect()
}

/// Which source is to blame, and what the list leaves out.
pub fn summary(side: &Measurements) -> String {
    let Some(worst) = ranked(side).into_iter().next() else {
        return "Nothing is bright enough to count as a source of glare.".to_owned();
    };
    let mut words = format!(
        "Source 1 gives {:.0}% of the glare, from {:.0}° off the line of sight.",
        worst.percent, worst.source.angle_deg
    );
    let count = side.measures.sources.len();
    if count > LISTED_SOURCES {
        words += &format!(" These are the worst {LISTED_SOURCES} of {count}.");
    }
    if !worst.is_valid {
        words += " The measures of this picture are not valid.";
    }
    words
}

impl Ranked {
    fn cell(&self, value: f64) -> Option<Cell> {
        Some(Cell::new(value, self.is_valid))
    }

    /// One under each of the [`headings`].
    pub fn texts(&self) -> [String; 4] {
        MEASURES.map(|Measure(quantity, read)| read(self).map(|cell| quantity.text(cell.value)).unwrap_or_default())
    }
}

impl Section {
    /// One for each rank. The sides' sources of one rank need not be the same lamp.
    pub(super) fn of_sources(readings: &[Measurements]) -> Vec<Self> {
        let sides: Vec<Vec<Ranked>> = readings.iter().map(ranked).collect();
        let of_rank = |rank: usize| {
            let sources: Vec<_> = sides.iter().map(|sources| sources.get(rank)).collect();
            Self { has_differences: false, ..Self::new(format!("Source {}", rank + 1), &MEASURES, &sources) }
        };
        (0..sides.iter().map(Vec::len).max().unwrap_or(0)).map(of_rank).collect()
    }
}
