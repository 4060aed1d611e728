//! Which cases the viewer shows: the first side, and a second one to compare it with.

use serde::{Deserialize, Serialize};

use crate::pictures::{Dimmers, PictureSource};
use crate::{Axis, CaseId, LightingOption, Observer, Study};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Comparison {
    pub against: Against,
    pub layout: Layout,
    /// Where a wipe parts the sides, from 0 at the left to 1.
    pub wipe: f32,
    /// Whether the second side takes the first one's adaptation.
    pub locks_adaptation: bool,
}

/// The option or the observer in which the second side differs. In all else it follows the first side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Against {
    Option(usize),
    Observer(usize),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
pub enum Layout {
    #[default]
    Wipe,
    SideBySide,
    /// One picture of the second side's luminance over the first one's. Where that cannot be, it is a wipe.
    Ratio,
}

impl Comparison {
    pub const MIDDLE: f32 = 0.5;

    pub fn new(against: Against) -> Self {
        Self { against, layout: Layout::default(), wipe: Self::MIDDLE, locks_adaptation: false }
    }
}

impl Against {
    pub fn place(self) -> (Axis, usize) {
        match self {
            Self::Option(index) => (Axis::Option, index),
            Self::Observer(index) => (Axis::Observer, index),
        }
    }

    /// The same kind of difference, to the option or the observer of that case.
    fn of(self, id: CaseId) -> Self {
        match self {
            Self::Option(_) => Self::Option(id.option),
            Self::Observer(_) => Self::Observer(id.observer),
        }
    }
}

impl Study {
    /// The case on the second side. Its option may have no picture for this viewpoint.
    pub fn compared(&self) -> Option<CaseId> {
        let (axis, index) = self.comparison?.against.place();
        Some(self.shown.with(axis, index))
    }

    /// Shows a case, or else the first option that has a picture at its viewpoint. If the second side has that option
    /// or observer, the sides change places.
    pub fn show(&mut self, wanted: CaseId) {
        let others = (0..self.options.len()).map(|option| CaseId { option, ..wanted });
        let Some(id) = [wanted].into_iter().chain(others).find(|&id| self.has_case(id)) else { return };
        if let Some(Comparison { against, .. }) = &mut self.comparison
            && against.of(id) == *against
        {
            *against = against.of(self.shown);
        }
        self.shown = id;
    }

    /// The case that lies so many steps along an axis, round its end, skipping the second side. `None` if there is no other.
    pub fn neighbour(&self, axis: Axis, step: isize) -> Option<CaseId> {
        let count = self.count(axis) as isize;
        let index_after = |steps: isize| (self.shown.along(axis) as isize + steps * step).rem_euclid(count) as usize;
        let ids = || (1..count).map(|steps| self.shown.with(axis, index_after(steps)));
        let exists = |id: &CaseId| axis == Axis::Viewpoint || self.has_case(*id);
        ids().filter(exists).find(|&id| Some(id) != self.compared()).or_else(|| ids().find(exists))
    }

    /// Compares with an option or an observer that the study has. The layout of an earlier comparison stays.
    pub fn compare_with(&mut self, against: Against) {
        self.comparison =
            Some(self.comparison.map_or(Comparison::new(against), |earlier| Comparison { against, ..earlier }));
        self.remove_unshown_temporaries();
    }

    pub fn stop_comparing(&mut self) {
        self.comparison = None;
        self.remove_unshown_temporaries();
    }

    /// Compares with another picture of the shown viewpoint.
    pub fn compare_with_picture(&mut self, mut picture: PictureSource) {
        let dimmers = std::mem::take(&mut picture.dimmers);
        picture.shares_calibration = false;
        let mut pictures = vec![None; self.viewpoints.len()];
        pictures[self.shown.viewpoint] = Some(picture);
        self.compare_with_new_option(LightingOption { pictures, dimmers, ..LightingOption::default() });
    }

    /// Compares with the shown option under other dimmers.
    pub fn compare_with_dimmed(&mut self, dimmers: Dimmers) {
        self.compare_with_new_option(LightingOption { dimmers, ..self.options[self.shown.option].clone() });
    }

    fn compare_with_new_option(&mut self, option: LightingOption) {
        self.options.push(LightingOption { name: String::new(), is_temporary: true, ..option });
        self.compare_with(Against::Option(self.options.len() - 1));
    }

    pub fn compare_with_observer(&mut self, observer: Observer) {
        self.observers.push(Observer { is_temporary: true, ..observer });
        self.compare_with(Against::Observer(self.observers.len() - 1));
    }

    /// In a comparison of just two, both count as temporary, so that whichever is on the first side at its end remains.
    fn remove_unshown_temporaries(&mut self) {
        for index in (0..self.options.len()).rev() {
            let is_shown = index == self.shown.option || self.against() == Some(Against::Option(index));
            if self.options[index].is_temporary && !is_shown {
                self.remove(Axis::Option, index);
            }
        }
        for index in (0..self.observers.len()).rev() {
            let is_shown = index == self.shown.observer || self.against() == Some(Against::Observer(index));
            if self.observers[index].is_temporary && !is_shown {
                self.remove(Axis::Observer, index);
            }
        }
        let against = self.against();
        let is_pair = |count: usize, is_temporary: bool| count == 2 && is_temporary;
        self.options[self.shown.option].is_temporary = self.viewpoints.len() == 1
            && matches!(against, Some(Against::Option(other)) if is_pair(self.options.len(), self.options[other].is_temporary));
        self.observers[self.shown.observer].is_temporary = matches!(
            against,
            Some(Against::Observer(other)) if is_pair(self.observers.len(), self.observers[other].is_temporary)
        );
    }

    pub fn against(&self) -> Option<Against> {
        self.comparison.map(|comparison| comparison.against)
    }

    /// Removes an option or an observer that is on neither side.
    fn remove(&mut self, axis: Axis, index: usize) {
        let moved_up = |place: usize| place - usize::from(place > index);
        let compared = self.compared().map(|id| id.with(axis, moved_up(id.along(axis))));
        if axis == Axis::Option {
            self.options.remove(index);
        } else {
            self.observers.remove(index);
        }
        self.shown = self.shown.with(axis, moved_up(self.shown.along(axis)));
        if let Some((comparison, compared)) = self.comparison.as_mut().zip(compared) {
            comparison.against = comparison.against.of(compared);
        }
    }

    /// Adds an observer who stays, as all the others then do.
    pub fn add_observer(&mut self, observer: Observer) {
        self.observers.push(observer);
        self.observers.iter_mut().for_each(|observer| observer.is_temporary = false);
    }

    /// The last observer cannot be removed.
    pub fn remove_observer(&mut self, index: usize) {
        if self.observers.len() < 2 || index >= self.observers.len() {
            return;
        }
        if self.shown.observer == index {
            self.show(self.shown.with(Axis::Observer, usize::from(index == 0)));
        }
        self.comparison.take_if(|comparison| comparison.against == Against::Observer(index));
        self.remove(Axis::Observer, index);
        self.remove_unshown_temporaries();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whichever_side_is_first_when_a_comparison_ends_is_all_that_remains() {
        let starts: [fn(&mut Study); 3] = [
            |study| study.compare_with_observer(Observer::aged(61.0)),
            |study| study.compare_with_picture(PictureSource::new("other.hdr")),
            |study| study.compare_with_dimmed(Dimmers { all: 0.5, ..Dimmers::default() }),
        ];
        for start in starts {
            let mut study = Study::default();
            starts.iter().chain([&start]).for_each(|start| start(&mut study));
            let second = study.presentation().cases[1].clone();
            assert!(study.cases().len() == 2 && !study.has_several_cases());
            study.show(second.id);
            assert_eq!(study.presentation().cases[0], second);
            study.stop_comparing();
            let [only] = &study.cases()[..] else { panic!("{study:?}") };
            assert!(only.picture == second.picture && only.observer.graph == second.observer.graph);
        }
    }

    #[test]
    fn ending_a_comparison_never_removes_an_option_of_the_job() {
        let mut study = Study::default();
        study.options.push(LightingOption::of_picture(PictureSource::new("other.hdr")));
        study.compare_with_dimmed(Dimmers { all: 0.5, ..Dimmers::default() });
        study.show(study.compared().unwrap());
        study.stop_comparing();
        assert_eq!(study.options.len(), 3);
    }
}
