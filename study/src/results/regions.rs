//! A region's luminances, and the glare over it.

use entoptic_science::text::sentence;

use super::{Cell, Measure, Section, merged, quantity, rating};
use crate::target::TargetDiagnostic;
use crate::{Luminances, Mark, Measurements, Study};

/// One region on one side.
struct Probed {
    luminances: Luminances,
    is_trusted: bool,
    threshold_increment_percent: Option<Cell>,
    glare_rating: Option<Cell>,
}

impl Probed {
    fn new(side: &Measurements, index: usize) -> Option<Self> {
        let luminances = (*side.regions.get(index)?)?;
        let measures = &side.measures;
        let cell = |value: f64| Cell::new(value, measures.is_veil_valid());
        Some(Self {
            luminances,
            is_trusted: side.is_trusted,
            threshold_increment_percent: measures.threshold_increment_percent(luminances.mean_cd_m2).map(cell),
            glare_rating: measures.glare_rating(luminances.mean_cd_m2).map(cell),
        })
    }

    fn diagnostic(&self) -> Option<String> {
        if !self.is_trusted {
            return Some(sentence(TargetDiagnostic::UntrustedPicture.labelled()));
        }
        let of_veil = "Its threshold increment and GR are not valid, because the veil of the whole view is not.";
        self.threshold_increment_percent?.severity.map(|_| of_veil.to_owned())
    }

    fn cell(&self, value: f64) -> Option<Cell> {
        Some(Cell::new(value, self.is_trusted))
    }

    fn percentile(&self, index: usize) -> Option<Cell> {
        self.cell(self.luminances.percentiles_cd_m2[index])
    }
}

const MEASURES: [Measure<Probed>; 9] = [
    Measure(quantity("Mean luminance", " cd/m²", "By solid angle"), |side| side.cell(side.luminances.mean_cd_m2)),
    Measure(quantity("Minimum", " cd/m²", "Its darkest pixel"), |side| side.cell(side.luminances.minimum_cd_m2)),
    Measure(quantity("5th percentile", " cd/m²", "A twentieth of it is darker"), |side| side.percentile(0)),
    Measure(quantity("Median", " cd/m²", "Half of it is darker"), |side| side.percentile(1)),
    Measure(quantity("95th percentile", " cd/m²", "A twentieth of it is brighter"), |side| side.percentile(2)),
    Measure(quantity("Maximum", " cd/m²", "Its brightest pixel"), |side| side.cell(side.luminances.maximum_cd_m2)),
    Measure(rating("Uniformity", 2, "Its minimum over its mean"), |side| side.cell(side.luminances.uniformity()?)),
    Measure(
        quantity(
            "Threshold increment",
            "%",
            "How much more contrast the veil at the gaze calls for, if the region is the background of what is looked at",
        ),
        |side| side.threshold_increment_percent,
    ),
    Measure(
        rating(
            "GR, on a pitch",
            0,
            "CIE 112's glare rating at the gaze, if the region is the lit area. 50 is just admissible",
        ),
        |side| side.glare_rating,
    ),
];

impl Section {
    pub fn of_region(study: &Study, index: usize, readings: &[Measurements]) -> Self {
        let sides: Vec<Option<Probed>> = readings.iter().map(|side| Probed::new(side, index)).collect();
        let title = study.regions[index].title(Mark::Region, index);
        let mut section = Self::new(title, &MEASURES, &sides.iter().map(Option::as_ref).collect::<Vec<_>>());
        let diagnostics = |side: &Option<Probed>| match side {
            Some(probed) => Vec::from_iter(probed.diagnostic()),
            None => vec!["The picture does not show all of it.".to_owned()],
        };
        section.diagnostics = merged(study, &sides.iter().map(diagnostics).collect::<Vec<_>>());
        section
    }
}
