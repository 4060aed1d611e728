//! A column of a table with a row for each case: one measure of the whole view, or of one mark.

use super::measures::{self, Measure};
use super::view::SceneKind;
use super::{Cell, Quantity, Results};
use crate::{Mark, Viewpoint};

/// What is measured. A mark has its place among the viewpoint's marks of that kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    View,
    Target(usize),
    Edge(usize),
    Region(usize),
}

pub struct Column {
    pub subject: Subject,
    /// That of its mark.
    pub title: Option<String>,
    pub quantity: Quantity,
}

impl Subject {
    /// The view, and then each target, edge and region.
    pub fn all_in(viewpoint: &Viewpoint) -> impl Iterator<Item = Self> {
        let targets = (0..viewpoint.targets.len()).map(Self::Target);
        let edges = (0..viewpoint.edges.len()).map(Self::Edge);
        [Self::View].into_iter().chain(targets).chain(edges).chain((0..viewpoint.regions.len()).map(Self::Region))
    }

    pub fn mark(self) -> Option<(Mark, usize)> {
        match self {
            Self::View => None,
            Self::Target(index) => Some((Mark::Target, index)),
            Self::Edge(index) => Some((Mark::Edge, index)),
            Self::Region(index) => Some((Mark::Region, index)),
        }
    }

    pub fn title(self, viewpoint: &Viewpoint) -> Option<String> {
        self.mark().map(|(mark, index)| viewpoint.marked(mark)[index].title(mark, index))
    }

    /// All that the table of measures has for it.
    pub(super) fn quantities(self) -> Vec<Quantity> {
        match self {
            Self::View => measures::VIEW.map(|measure| measure.quantity).into(),
            Self::Target(_) => measures::TARGET.map(|measure| measure.quantity).into(),
            Self::Edge(_) => measures::EDGE.map(|measure| measure.quantity).into(),
            Self::Region(_) => measures::REGION.map(|measure| measure.quantity).into(),
        }
    }
}

impl Column {
    pub fn new(subject: Subject, quantity: Quantity, viewpoint: &Viewpoint) -> Self {
        Self { subject, title: subject.title(viewpoint), quantity }
    }

    pub fn heading(&self) -> String {
        match &self.title {
            Some(title) => format!("{title}: {}", self.quantity.name_in_sentence()),
            None => self.quantity.name.to_owned(),
        }
    }

    pub fn read(&self, results: &Results) -> Option<Cell> {
        match self.subject {
            Subject::View => self.read_from(&measures::VIEW, results),
            Subject::Target(index) => self.read_from(&measures::TARGET, results.targets.get(index)?.as_ref().ok()?),
            Subject::Edge(index) => self.read_from(&measures::EDGE, results.edges.get(index)?.as_ref().ok()?),
            Subject::Region(index) => self.read_from(&measures::REGION, results.regions.get(index)?),
        }
    }

    fn read_from<Of>(&self, table: &[Measure<Of>], subject: &Of) -> Option<Cell> {
        (table.iter().find(|measure| measure.quantity.key == self.quantity.key)?.read)(subject)
    }
}

/// What sums up the cases of one viewpoint: the scene's measures of glare, the illuminance, each target's level, each
/// edge's contrast and visibility, and a measure of each region. The best suited measure of glare comes first.
pub(super) fn leading(cases: &[&Results]) -> Vec<Column> {
    let Some(case) = cases.first().map(|results| &results.case) else { return Vec::new() };
    let scene = SceneKind::brightest_of(cases.iter().copied());
    let mut of_view = Vec::new();
    for (place, measure) in scene.glare_measures().iter().chain([&measures::ILLUMINANCE]).enumerate() {
        let is_valid = |results: &&Results| (measure.read)(results).is_some_and(|cell| cell.severity.is_none());
        // A second rating that holds for no case, as DGP in a dim room, would only be noise.
        if place == 0 || !measure.quantity.is_rating() || cases.iter().any(is_valid) {
            of_view.push(measure.quantity);
        }
    }
    let of_region = match scene {
        _ if case.task.is_driving() => measures::STANDARD_INCREMENT,
        SceneKind::Night => measures::THRESHOLD_INCREMENT,
        _ => measures::MEAN_LUMINANCE,
    };
    let mut columns = Vec::new();
    for subject in Subject::all_in(&case.viewpoint) {
        let quantities = match subject {
            Subject::View => of_view.clone(),
            Subject::Target(_) => vec![measures::VISIBILITY_LEVEL.quantity],
            Subject::Edge(_) => vec![measures::EDGE_CONTRAST.quantity, measures::EDGE_VISIBILITY.quantity],
            Subject::Region(_) => vec![of_region.quantity],
        };
        columns.extend(quantities.into_iter().map(|quantity| Column::new(subject, quantity, &case.viewpoint)));
    }
    columns
}
