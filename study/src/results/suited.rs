//! The measures that suit a scene, and the doubts that bear on those.

use entoptic_pictures::{Diagnostic, Invalidates};
use entoptic_science::text::{duration, joined, sentence};
use indexmap::{IndexMap, IndexSet};

use super::limits::Limits;
use super::reading::{Reading, about_picture};
use super::remarks::quoted;
use super::view::SceneKind;
use super::{Column, Results, Subject, measures, ranking};

/// What is added to a region's leading measures in any scene. The last two are there only if a lamp's colour is stated.
const OF_REGION: [&str; 6] = ["luminance", "minimum", "maximum", "uniformity", "mesopic_luminance", "sp_ratio"];

/// For the cases of one viewpoint: the columns of its ranking, and the numbers behind those.
pub fn columns(cases: &[&Results], limits: &Limits) -> Vec<Column> {
    let viewpoint = &cases[0].case.viewpoint;
    let ranked = ranking::columns(cases, limits);
    let is_night = SceneKind::brightest_of(cases.iter().copied()) == SceneKind::Night;
    let suits = |column: &Column| {
        let key = column.quantity.key;
        let is_ranked = ranked.iter().any(|own| own.subject == column.subject && own.quantity.key == key);
        let is_behind_them = match column.subject {
            Subject::View => key == measures::BACKGROUND.quantity.key,
            Subject::Region(_) => {
                OF_REGION.contains(&key) || is_night && key == measures::THRESHOLD_INCREMENT.quantity.key
            }
            Subject::Target(_) | Subject::Edge(_) => true,
        };
        is_ranked || is_behind_them && cases.iter().any(|results| column.read(results).is_some())
    };
    let all_of =
        |subject: Subject| subject.quantities().into_iter().map(move |own| Column::new(subject, own, viewpoint));
    Subject::all_in(viewpoint).flat_map(all_of).filter(suits).collect()
}

impl Results {
    /// The doubts about a target or an edge, in a sentence each and without their remedies.
    pub(super) fn doubts_of(&self, subject: Subject) -> Vec<String> {
        match subject {
            Subject::Target(index) => match &self.targets[index] {
                Ok(target) => target.verdict.diagnostics.iter().map(|own| sentence(own.cause())).collect(),
                Err(cause) => vec![sentence(cause)],
            },
            Subject::Edge(index) => match &self.edges[index] {
                Ok(edge) => edge.verdict.diagnostics.iter().map(|own| sentence(own.cause())).collect(),
                Err(cause) => vec![sentence(cause)],
            },
            Subject::View | Subject::Region(_) => Vec::new(),
        }
    }

    /// The answer to whether a target is seen or an edge stands out. It is empty for anything else.
    pub fn answer(&self, subject: Subject) -> &'static str {
        match subject {
            Subject::Target(index) => self.targets[index].as_ref().map_or("", |own| own.verdict.answer()),
            Subject::Edge(index) => self.edges[index].as_ref().map_or("", |own| own.verdict.answer()),
            Subject::View | Subject::Region(_) => "",
        }
    }

    /// How long it takes to see a target, for an observer who comes from elsewhere.
    pub fn waits_in_words(&self, subject: Subject) -> Option<String> {
        let Subject::Target(index) = subject else { return None };
        let target = self.targets[index].as_ref().ok().filter(|own| own.verdict.is_enough().is_some())?;
        let clock = &self.case.viewpoint.clock;
        let waits = target.waits?.sentence(&clock.origin_in_words()?);
        Some(format!("{waits} Its level is given {} after arriving.", duration(clock.time_s())))
    }

    /// Every doubt about the picture, and about the measures in these columns.
    pub fn doubts(&self, columns: &[Column]) -> Vec<String> {
        let is_shown = |kind: Invalidates| columns.iter().any(|column| column.rests_on() == Some(kind));
        let matters = |diagnostic: &&Diagnostic| match diagnostic.invalidates() {
            // The dimmers are part of what the option is.
            _ if matches!(diagnostic, Diagnostic::Dimmed(_)) => false,
            kind @ (Invalidates::Dgp | Invalidates::Ugr) => is_shown(kind),
            _ => true,
        };
        let in_words = |diagnostic: &Diagnostic| match diagnostic {
            // Its own words say that they are not counted, and a report counts them.
            Diagnostic::DimSources { .. } | Diagnostic::DimSourcesOfDgp { .. } | Diagnostic::DimVeil { .. } => {
                "Lamps below the sources' threshold matter here. A note marks each number that counts them.".to_owned()
            }
            _ => about_picture(diagnostic),
        };
        let mut doubts: Vec<String> = self.measures.diagnostics.iter().filter(matters).map(in_words).collect();
        let mut marks_with: IndexMap<String, IndexSet<String>> = IndexMap::new();
        for column in columns {
            let Some(title) = &column.title else { continue };
            let own = Reading::new(column, self, &Limits::default()).doubts;
            for doubt in own.into_iter().filter(|doubt| !doubts.contains(doubt)) {
                marks_with.entry(doubt).or_default().insert(quoted(title));
            }
        }
        let titled = |(doubt, marks): (String, IndexSet<String>)| {
            format!("{} ({}).", doubt.trim_end_matches('.'), joined(marks))
        };
        doubts.extend(marks_with.into_iter().map(titled));
        doubts.dedup();
        doubts
    }

    /// What the standard's threshold increment rests on, if a region has one.
    pub fn road_assumptions(&self) -> Option<String> {
        self.regions.iter().find_map(|region| self.road_in_words(region))
    }
}
