//! The measures of the whole view, led by the one that suits the scene.

use entoptic_pictures::{Diagnostic, Interface, Invalidates};
use entoptic_science::text::sentence;

use super::{Cell, Measure, Remark, Section, contest, merged, quantity, rating};
use crate::{Measurements, Study};

/// Electric light seldom gives the eye more.
const DAYLIGHT_LX: f64 = 1000.0;
/// Below it the rods take part.
const NIGHT_CD_M2: f64 = 5.0;
const STEPS_IN_DIMMING: &str =
    "The ratings jump where a lamp is dimmed past 2000 or 50,000 cd/m², since those limits define the sources.";

fn cell(side: &Measurements, value: f64) -> Option<Cell> {
    Some(Cell::new(value, side.measures.is_valid()))
}

fn rated(value: f64, verdict: Option<&'static str>) -> Option<Cell> {
    Some(Cell { verdict, ..Cell::new(value, verdict.is_some()) })
}

const DGP: Measure<Measurements> =
    Measure(rating("DGP", 2, "Daylight glare probability: the share of people who would be disturbed"), |side| {
        rated(side.measures.dgp, side.measures.dgp_verdict())
    });
const UGR: Measure<Measurements> = Measure(
    rating(
        "UGR",
        1,
        "Unified glare rating from this place, and not a luminaire's table value. People notice a step of 3",
    ),
    |side| rated(side.measures.ugr, side.measures.ugr_verdict()),
);
const VEIL: Measure<Measurements> = Measure(
    quantity(
        "Veil at the gaze",
        " cd/m²",
        "The light of the sources that this observer's eye scatters over what it looks at",
    ),
    |side| Some(Cell::new(side.measures.veiling_luminance_cd_m2, side.measures.is_veil_valid())),
);
const ILLUMINANCE: Measure<Measurements> =
    Measure(quantity("Illuminance at the eye", " lx", "On a plane that faces the middle of the view"), |side| {
        cell(side, side.measures.vertical_illuminance_lx)
    });
const BACKGROUND: Measure<Measurements> =
    Measure(quantity("Background", " cd/m²", "The mean luminance of everything but the sources"), |side| {
        cell(side, side.measures.background_luminance_cd_m2)
    });
const SOURCES: Measure<Measurements> =
    Measure(quantity("Glare sources", "", "How many things are brighter than 2000 cd/m²"), |side| {
        cell(side, side.measures.sources.len() as f64)
    });

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum SceneKind {
    Night,
    Interior,
    Daylit,
}

impl SceneKind {
    fn of(Measurements { measures, .. }: &Measurements) -> Self {
        // The measures take what a picture does not show as black.
        let shown_share = measures.diagnostics.iter().find_map(|diagnostic| match diagnostic {
            Diagnostic::PartOfHemisphere { percent } => Some(percent.max(1.0) / 100.0),
            _ => None,
        });
        let shown_share = shown_share.unwrap_or(1.0);
        if measures.vertical_illuminance_lx / shown_share >= DAYLIGHT_LX {
            Self::Daylit
        } else if measures.background_luminance_cd_m2 / shown_share < NIGHT_CD_M2 {
            Self::Night
        } else {
            Self::Interior
        }
    }

    fn brightest_of(sides: &[Measurements]) -> Self {
        sides.iter().map(Self::of).max().unwrap_or(Self::Interior)
    }

    /// What says how much it glares. A picture does not tell daylight from electric light, so a room gets both ratings.
    fn judges(self) -> &'static [Measure<Measurements>] {
        match self {
            Self::Night => &[VEIL],
            Self::Interior => &[UGR, DGP],
            Self::Daylit => &[DGP, UGR],
        }
    }

    fn measures(self) -> [Measure<Measurements>; 6] {
        match self {
            Self::Night => [VEIL, BACKGROUND, ILLUMINANCE, SOURCES, UGR, DGP],
            Self::Interior => [UGR, ILLUMINANCE, BACKGROUND, SOURCES, VEIL, DGP],
            Self::Daylit => [DGP, ILLUMINANCE, UGR, BACKGROUND, SOURCES, VEIL],
        }
    }
}

impl Section {
    /// Without a `reader` who could act on them, the doubts name no remedies.
    pub fn of_view(study: &Study, readings: &[Measurements], interface: Option<Interface>) -> Self {
        let scene = SceneKind::brightest_of(readings);
        let sides: Vec<_> = readings.iter().map(Some).collect();
        let mut section = Self::new("The whole view".to_owned(), &scene.measures(), &sides);
        let verdicts = contest::sentences(study, readings, scene.judges());
        section.verdicts.extend(verdicts.into_iter().map(|sentence| Remark { sentence, is_bad: false }));
        let diagnostics = |side: &Measurements| {
            let of_findings = side.measures.diagnostics.iter().filter_map(|diagnostic| in_words(diagnostic, interface));
            of_findings.chain(disagreement(side)).collect()
        };
        section.diagnostics = merged(study, &readings.iter().map(diagnostics).collect::<Vec<_>>());
        if study.side_pictures().iter().any(|picture| picture.dimmers_in_words().is_some()) {
            section.diagnostics.push(STEPS_IN_DIMMING.to_owned());
        }
        if scene == SceneKind::Night {
            section
                .diagnostics
                .push("UGR is meant for lit rooms. At night, go by the veil and the targets.".to_owned());
        }
        section
    }
}

/// A side's measures of glare, in a sentence each.
pub fn in_brief(readings: &[Measurements], side: usize) -> Vec<String> {
    let scene = SceneKind::brightest_of(readings);
    let words = |Measure(quantity, read): &Measure<Measurements>| {
        let cell = read(&readings[side])?;
        let remark = cell.remark().map(|remark| format!(", which is {remark}")).unwrap_or_default();
        Some(format!("{} is {}{remark}.", quantity.name, quantity.text(cell.value)))
    };
    scene.judges().iter().filter_map(words).collect()
}

fn disagreement(Measurements { measures, .. }: &Measurements) -> Option<String> {
    let (by_dgp, by_ugr) = measures.dgp_verdict().zip(measures.ugr_verdict())?;
    (by_dgp != by_ugr)
        .then(|| "DGP and UGR disagree. Go by DGP for daylight, and by UGR for electric light.".to_owned())
}

/// The dimmers are no doubt, and the labels give them.
fn in_words(diagnostic: &Diagnostic, interface: Option<Interface>) -> Option<String> {
    let advice = interface.map_or_else(|| diagnostic.to_string(), |interface| diagnostic.advice(interface));
    let words =
        if diagnostic.invalidates() == Invalidates::Everything { format!("not valid: {advice}") } else { advice };
    (!matches!(diagnostic, Diagnostic::Dimmed(_))).then(|| sentence(words))
}
