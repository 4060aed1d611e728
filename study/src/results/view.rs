//! The measures of the whole view, led by those that suit the scene.

use entoptic_pictures::{Diagnostic, Interface, Measures, Severity};
use entoptic_science::text::sentence;

use super::measures::{self, DGP, Measure, UGR, VEIL};
use super::section::merged;
use super::{Conclusion, Results, Section, contest};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum SceneKind {
    Night,
    Interior,
    Daylit,
}

impl SceneKind {
    fn of(measures: &Measures) -> Self {
        if measures.is_daylit() {
            Self::Daylit
        } else if measures.is_night() {
            Self::Night
        } else {
            Self::Interior
        }
    }

    pub fn brightest_of<'a>(cases: impl IntoIterator<Item = &'a Results>) -> Self {
        cases.into_iter().map(|results| Self::of(&results.measures)).max().unwrap_or(Self::Interior)
    }

    /// The measures that say how much it glares, the best suited first. A picture does not tell daylight from electric
    /// light, so a room gets both ratings.
    pub fn glare_measures(self) -> &'static [Measure<Results>] {
        match self {
            Self::Night => &[VEIL],
            Self::Interior => &[UGR, DGP],
            Self::Daylit => &[DGP, UGR],
        }
    }

    /// The keys of the rows that come first. The others follow in the order of the table.
    fn leading_keys(self) -> &'static [&'static str] {
        match self {
            Self::Night => &["veiling_luminance", "background_luminance", "vertical_illuminance", "sources", "ugr"],
            Self::Interior => &["ugr", "vertical_illuminance", "background_luminance", "sources", "veiling_luminance"],
            Self::Daylit => &["dgp", "vertical_illuminance", "ugr", "background_luminance", "sources"],
        }
    }
}

impl Section {
    /// Without an `interface` in which the reader could act on them, the diagnostics name no remedies.
    pub fn of_view(cases: &[Results], interface: Option<Interface>) -> Self {
        let scene = SceneKind::brightest_of(cases);
        let subjects: Vec<_> = cases.iter().map(Some).collect();
        let mut section = Self::new("The whole view".to_owned(), &measures::VIEW, &subjects);
        if let [first, second] = cases {
            for (row, measure) in section.rows.iter_mut().zip(&measures::VIEW) {
                row.rests_on_threshold =
                    measure.quantity.better.is_some() && contest::rests_on_threshold(measure, [first, second]);
            }
        }
        let leading = scene.leading_keys();
        section.rows.sort_by_key(|row| leading.iter().take_while(|&&key| key != row.quantity.key).count());
        let sentences = contest::sentences(cases, scene.glare_measures());
        section.conclusions.extend(sentences.into_iter().map(|sentence| Conclusion { sentence, is_bad: false }));

        let sentences = |results: &Results| {
            let own = results.measures.diagnostics.iter().filter_map(|diagnostic| in_words(diagnostic, interface));
            own.chain(disagreement(&results.measures)).collect()
        };
        section.diagnostics = merged(cases, &cases.iter().map(sentences).collect::<Vec<_>>());
        if cases.iter().any(|results| !results.case.picture.dimmers.are_untouched()) {
            section.diagnostics.push(format!(
                "The ratings jump where a lamp is dimmed past {} or 50,000 cd/m², since those limits define the sources.",
                cases[0].case.threshold_cd_m2
            ));
        }
        if scene == SceneKind::Night {
            let advice = "UGR, DGI, CGI and VCP are meant for lit rooms. At night, go by the veil and the targets.";
            section.diagnostics.push(advice.to_owned());
        }
        section
    }
}

fn disagreement(measures: &Measures) -> Option<String> {
    let (by_dgp, by_ugr) = measures.dgp_verdict().zip(measures.ugr_verdict())?;
    (by_dgp != by_ugr)
        .then(|| "DGP and UGR disagree. Go by DGP for daylight, and by UGR for electric light.".to_owned())
}

/// The dimmers are left out, since they are part of what the option is.
fn in_words(diagnostic: &Diagnostic, interface: Option<Interface>) -> Option<String> {
    let advice = interface.map_or_else(|| diagnostic.to_string(), |interface| diagnostic.advice(interface));
    let words = if diagnostic.severity() == Severity::NotValid { format!("not valid: {advice}") } else { advice };
    (!matches!(diagnostic, Diagnostic::Dimmed(_))).then(|| sentence(words))
}
