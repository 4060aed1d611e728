//! One option, from one viewpoint, for one observer; and what such cases are called.

use std::collections::BTreeSet;

use entoptic_nodes::GraphError;
use entoptic_science::eyesight::Eyesight;
use entoptic_science::text;

use crate::Task;
use crate::graphs::{observers, roles};
use crate::pictures::{PictureSource, SpRatios};
use crate::{NamedGraph, Study, Viewpoint, paths};

/// The places of a case's option, viewpoint and observer in their study.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct CaseId {
    pub option: usize,
    pub viewpoint: usize,
    pub observer: usize,
}

/// One of the three ways in which cases differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Option,
    Viewpoint,
    Observer,
}

impl Axis {
    pub const ALL: [Self; 3] = [Self::Option, Self::Viewpoint, Self::Observer];

    /// Its word in a flag, a JSON key or a message.
    pub fn name(self) -> &'static str {
        match self {
            Self::Option => "option",
            Self::Viewpoint => "viewpoint",
            Self::Observer => "observer",
        }
    }

    /// The most that a study may have.
    pub fn max_count(self) -> usize {
        if self == Self::Observer { 16 } else { 64 }
    }

    /// Refuses more than a study may have.
    pub fn check_count(self, count: usize) -> Result<(), String> {
        if count > self.max_count() {
            return Err(format!("a study may have at most {} {}s", self.max_count(), self.name()));
        }
        Ok(())
    }
}

impl CaseId {
    pub fn along(self, axis: Axis) -> usize {
        match axis {
            Axis::Option => self.option,
            Axis::Viewpoint => self.viewpoint,
            Axis::Observer => self.observer,
        }
    }

    pub fn with(self, axis: Axis, index: usize) -> Self {
        match axis {
            Axis::Option => Self { option: index, ..self },
            Axis::Viewpoint => Self { viewpoint: index, ..self },
            Axis::Observer => Self { observer: index, ..self },
        }
    }
}

/// All that a picture as seen, or a number, depends on.
#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    pub id: CaseId,
    pub option_name: String,
    pub picture: PictureSource,
    /// The viewpoint's first picture, in which its gaze and its marks lie, if that is another one.
    pub reference: Option<PictureSource>,
    pub viewpoint: Viewpoint,
    pub observer: ResolvedObserver,
    pub task: Task,
    pub left_out_groups: BTreeSet<String>,
    pub sp_ratios: Option<SpRatios>,
    pub threshold_cd_m2: f32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ResolvedObserver {
    pub name: String,
    /// Their age and their eyes in words, whatever their name.
    pub description: String,
    pub graph: NamedGraph,
    /// The observer node refuses some values that its parameters take.
    pub eyesight: Result<Eyesight, GraphError>,
}

impl Case {
    /// The observer's graph as it draws this case, which is for the task's viewing time.
    pub fn timed_graph(&self) -> NamedGraph {
        let NamedGraph { name, graph } = &self.observer.graph;
        NamedGraph { name: name.clone(), graph: roles::with_viewing_time(graph, self.task.viewing_time_s) }
    }

    pub fn name(&self, axis: Axis) -> &str {
        match axis {
            Axis::Option => &self.option_name,
            Axis::Viewpoint => &self.viewpoint.name,
            Axis::Observer => &self.observer.name,
        }
    }
}

/// Tells cases apart by the names in which they differ. A single case gets its option's name.
pub fn labels<'a>(cases: impl IntoIterator<Item = &'a Case>) -> Vec<String> {
    labels_parted_by(", ", cases)
}

pub fn labels_parted_by<'a>(separator: &str, cases: impl IntoIterator<Item = &'a Case>) -> Vec<String> {
    let cases: Vec<&Case> = cases.into_iter().collect();
    let differs = |axis: &Axis| cases.iter().any(|case| case.id.along(*axis) != cases[0].id.along(*axis));
    let mut axes: Vec<Axis> = Axis::ALL.into_iter().filter(differs).collect();
    if axes.is_empty() {
        axes.push(Axis::Option);
    }
    let label = |case: &&Case| axes.iter().map(|&axis| case.name(axis)).collect::<Vec<_>>().join(separator);
    cases.iter().map(label).collect()
}

/// Adds its place in the list to each name that another one has too.
pub(super) fn numbered_if_equal(names: Vec<String>) -> Vec<String> {
    let distinct = |(index, name): (usize, &String)| match names.iter().filter(|other| *other == name).count() {
        1 => name.clone(),
        _ => format!("{name} ({})", index + 1),
    };
    names.iter().enumerate().map(distinct).collect()
}

/// The name of an option that has none: what sets its picture apart from the `others`.
fn picture_label(picture: &PictureSource, others: &[&PictureSource]) -> String {
    if others.is_empty() {
        return picture.name();
    }
    let dimmers = picture.dimmers_in_words();
    if others.iter().all(|other| other.has_data_of(picture) && other.dimmers != picture.dimmers) {
        return dimmers.unwrap_or("not dimmed".to_owned());
    }
    let namesake = others.iter().find(|other| other.name() == picture.name()).unwrap_or(&others[0]);
    let [name, _] = paths::distinct_names([&picture.path, &namesake.path]);
    dimmers.map_or(name.clone(), |levels| format!("{name}, {levels}"))
}

impl Study {
    pub fn count(&self, axis: Axis) -> usize {
        match axis {
            Axis::Option => self.options.len(),
            Axis::Viewpoint => self.viewpoints.len(),
            Axis::Observer => self.observers.len(),
        }
    }

    /// An option need not have a picture for every viewpoint, so not every id is a case.
    pub fn has_case(&self, id: CaseId) -> bool {
        let picture = self.options.get(id.option).and_then(|option| option.pictures.get(id.viewpoint)?.as_ref());
        picture.is_some() && id.observer < self.observers.len()
    }

    /// Every case, by option, then by viewpoint, then by observer. Those of one picture thus follow each other.
    pub fn case_ids(&self) -> Vec<CaseId> {
        let mut ids = Vec::new();
        for option in 0..self.options.len() {
            for viewpoint in 0..self.viewpoints.len() {
                ids.extend((0..self.observers.len()).map(|observer| CaseId { option, viewpoint, observer }));
            }
        }
        ids.retain(|&id| self.has_case(id));
        ids
    }

    pub fn cases(&self) -> Vec<Case> {
        self.resolve(&self.case_ids())
    }

    /// Leaves out an id that is no case.
    pub fn resolve(&self, ids: &[CaseId]) -> Vec<Case> {
        let observers = self.resolved_observers();
        let option_names: Vec<Vec<String>> = (0..self.viewpoints.len()).map(|at| self.option_names(at)).collect();
        let case = |&id: &CaseId| {
            let picture = self.picture(id)?;
            Some(Case {
                id,
                option_name: option_names[id.viewpoint][id.option].clone(),
                reference: self.first_picture(id.viewpoint).filter(|first| !first.has_directions_of(&picture)),
                picture,
                viewpoint: self.viewpoints[id.viewpoint].clone(),
                observer: observers.get(id.observer)?.clone(),
                task: self.task,
                left_out_groups: self.left_out_groups.clone(),
                sp_ratios: self.options[id.option].sp_ratios.clone(),
                threshold_cd_m2: self.threshold_cd_m2,
            })
        };
        ids.iter().filter_map(case).collect()
    }

    /// The names along an axis. An option without a name is called after its picture at the shown viewpoint.
    pub fn names(&self, axis: Axis) -> Vec<String> {
        match axis {
            Axis::Option => self.option_names(self.shown.viewpoint),
            Axis::Viewpoint => self.viewpoints.iter().map(|viewpoint| viewpoint.name.clone()).collect(),
            Axis::Observer => self.resolved_observers().into_iter().map(|observer| observer.name).collect(),
        }
    }

    /// The place of what a user has named, or has counted from 1.
    pub fn find(&self, axis: Axis, typed: &str) -> Result<usize, String> {
        let names = self.names(axis);
        let exact = names.iter().position(|name| name == typed);
        let in_any_case = || names.iter().position(|name| name.to_lowercase() == typed.trim().to_lowercase());
        let counted = || typed.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < names.len());
        exact.or_else(in_any_case).or_else(counted).ok_or_else(|| {
            format!("there is no {} `{typed}`; {}", axis.name(), text::suggest(typed, names.iter().map(String::as_str)))
        })
    }

    pub(super) fn option_names(&self, viewpoint: usize) -> Vec<String> {
        if self.options.iter().all(|option| !option.name.is_empty()) {
            return self.options.iter().map(|option| option.name.clone()).collect();
        }
        let picture_of = |option| self.picture(CaseId { option, viewpoint, observer: 0 });
        let pictures: Vec<Option<PictureSource>> = (0..self.options.len()).map(picture_of).collect();
        let name = |index: usize| {
            let others = pictures.iter().enumerate().filter(|(other, _)| *other != index);
            let others: Vec<&PictureSource> = others.filter_map(|(_, picture)| picture.as_ref()).collect();
            let own = &self.options[index];
            let original = self.options.iter().find(|other| !other.name.is_empty() && other.pictures == own.pictures);
            match (own.name.as_str(), &pictures[index]) {
                ("", Some(picture)) if let Some(original) = original => {
                    format!("{}, {}", original.name, picture.dimmers_in_words().unwrap_or("not dimmed".to_owned()))
                }
                ("", Some(picture)) => picture_label(picture, &others),
                ("", None) => format!("Option {}", index + 1),
                (name, _) => name.to_owned(),
            }
        };
        numbered_if_equal((0..self.options.len()).map(name).collect())
    }

    fn resolved_observers(&self) -> Vec<ResolvedObserver> {
        let resolved = |(index, observer): (usize, &crate::Observer)| {
            let person = self.person_graph(index);
            ResolvedObserver {
                name: observer.name.clone(),
                description: observers::name_in(&person).unwrap_or_default(),
                graph: self.graph_of(index),
                eyesight: roles::eyesight(&person).map(Option::unwrap_or_default),
            }
        };
        let mut all: Vec<ResolvedObserver> = self.observers.iter().enumerate().map(resolved).collect();
        let graphs_differ = self.observers.iter().any(|observer| observer.graph.is_some()) && all.len() > 1;
        let has_person = |observer: &ResolvedObserver| roles::observer(&observer.graph.graph).is_some();
        let persons: Vec<&ResolvedObserver> = all.iter().filter(|observer| has_person(observer)).collect();
        let persons_differ = persons.iter().any(|observer| observer.description != persons[0].description);
        let name = |observer: &ResolvedObserver| match observer.name.as_str() {
            "" if !graphs_differ => observer.description.clone(),
            "" if persons_differ && has_person(observer) => {
                format!("{}, {}", observer.graph.name, observer.description)
            }
            "" => observer.graph.name.clone(),
            name => name.to_owned(),
        };
        let names = numbered_if_equal(all.iter().map(name).collect());
        for (observer, name) in all.iter_mut().zip(names) {
            observer.name = name;
        }
        all
    }
}
