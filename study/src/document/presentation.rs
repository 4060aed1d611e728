//! What the viewer shows of a study: one case or two, and what is drawn over them.

use crate::graphs::{map, roles};
use crate::pictures::PictureSource;
use crate::{Case, CaseId, Comparison, Layout, NamedGraph, Overlays, Study, Viewpoint, labels};

#[derive(Clone, Debug, PartialEq)]
pub struct Presentation {
    /// The first side, and perhaps a second one with the same viewpoint.
    pub cases: Vec<Case>,
    /// It is there just when there are two sides.
    pub comparison: Option<Comparison>,
    pub held_adaptation_cd_m2: Option<f32>,
    pub overlays: Overlays,
}

impl Study {
    /// These cases in the order of a report or a table. If they are just the viewer's sides, the first side comes first.
    pub fn reported_cases(&self, ids: &[CaseId]) -> Vec<Case> {
        let shown = self.presentation().cases;
        let are_shown = ids.iter().all(|id| shown.iter().any(|case| case.id == *id));
        if are_shown { shown } else { self.resolve(ids) }
    }

    pub fn presentation(&self) -> Presentation {
        let mut cases = self.resolve(&[self.shown].into_iter().chain(self.compared()).collect::<Vec<_>>());
        // A camera's graph draws the same picture for every person.
        if let [first, second] = &cases[..]
            && first.id.option == second.id.option
            && self.observers[second.id.observer].graph.is_none()
            && first.observer.graph == second.observer.graph
            && roles::observer(&first.observer.graph.graph).is_none()
        {
            cases.pop();
        }
        Presentation {
            comparison: self.comparison.filter(|_| cases.len() == 2),
            cases,
            held_adaptation_cd_m2: self.held_adaptation_cd_m2,
            overlays: self.overlays,
        }
    }
}

impl Presentation {
    /// One case with nothing drawn over it.
    pub fn of_case(case: Case) -> Self {
        Self { cases: vec![case], comparison: None, held_adaptation_cd_m2: None, overlays: Overlays::default() }
    }

    pub fn first(&self) -> &Case {
        &self.cases[0]
    }

    /// Gives the presentation without its second side.
    pub fn first_alone(&self) -> Self {
        Self { cases: vec![self.first().clone()], comparison: None, ..*self }
    }

    pub fn viewpoint(&self) -> &Viewpoint {
        &self.first().viewpoint
    }

    pub fn edit_viewpoint(&mut self, edit: impl Fn(&mut Viewpoint)) {
        self.cases.iter_mut().for_each(|case| edit(&mut case.viewpoint));
    }

    pub fn layout(&self) -> Option<Layout> {
        self.comparison.map(|comparison| comparison.layout)
    }

    /// What tells the sides apart, if there are two.
    pub fn labels(&self) -> Option<[String; 2]> {
        labels(&self.cases).try_into().ok()
    }

    /// Whether two options are compared. If not, any two sides look at the same light with other eyes.
    pub fn has_other_light(&self) -> bool {
        self.cases.iter().any(|case| case.id.option != self.first().id.option)
    }

    /// The first side, and the second one too if it has another option.
    pub fn cases_with_own_light(&self) -> &[Case] {
        if self.has_other_light() { &self.cases } else { &self.cases[..1] }
    }

    /// The same, except for a second side that is only the first one's picture under other dimmers.
    pub fn cases_with_own_picture(&self) -> &[Case] {
        let first = &self.first().picture;
        let is_copy = |case: &Case| PictureSource { dimmers: first.dimmers.clone(), ..case.picture.clone() } == *first;
        if self.cases.iter().all(is_copy) { &self.cases[..1] } else { &self.cases }
    }

    /// The first side's graph, with the visibility map in it if that is switched on.
    pub fn graph_as_shown(&self) -> NamedGraph {
        let named = &self.first().timed_graph();
        let marked = self.overlays.marks_edges().then(|| map::marked(&named.graph)).flatten();
        marked.map_or_else(|| named.clone(), |graph| NamedGraph { name: named.name.clone(), graph: graph.into() })
    }
}
