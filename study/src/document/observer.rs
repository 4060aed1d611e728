//! A person who looks: some settings on the study's graph, or a graph of their own.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use entoptic_nodes::{Graph, GraphError, ParameterValue};

use crate::graphs::observers::ExampleObserver;
use crate::graphs::roles;
use crate::{NamedGraph, Study};

/// In a setting, this stands for the graph's observer node, whatever that is called.
const OBSERVER: &str = "observer.";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Observer {
    /// If it is empty, the observer is called after their age and their eyes.
    pub name: String,
    /// The value of each `NODE.PARAMETER` in which they differ from the graph.
    pub settings: BTreeMap<String, ParameterValue>,
    /// Takes the place of the study's graph.
    pub graph: Option<NamedGraph>,
    /// Whether they are only there for the comparison, and go when that ends.
    pub is_temporary: bool,
}

/// The parameter that a setting's key means in a graph. `None` for a trait of the observer in a graph that has none.
fn path_in(graph: &Graph, key: &str) -> Option<String> {
    match key.strip_prefix(OBSERVER) {
        Some(parameter) => Some(format!("{}.{parameter}", roles::observer(graph)?)),
        None => Some(key.to_owned()),
    }
}

/// The key under which a setting of that parameter is kept. It names the node, by whatever name a group exposes it.
fn key_in(graph: &Graph, path: &str) -> String {
    let in_node = |(id, place): (&str, usize)| format!("{id}.{}", graph.nodes()[id].kind.parameters[place].name);
    let path = &graph.parameter(path).map_or_else(|_| path.to_owned(), in_node);
    let parameter = roles::observer(graph).and_then(|id| path.strip_prefix(id)?.strip_prefix('.'));
    parameter.map_or_else(|| path.to_owned(), |parameter| format!("{OBSERVER}{parameter}"))
}

impl Observer {
    pub fn aged(age_years: f32) -> Self {
        let mut observer = Self::default();
        observer.set("age", age_years);
        observer
    }

    pub fn example(example: ExampleObserver) -> Self {
        let mut observer = Self::default();
        for (parameter, value) in example.parameters() {
            observer.set(parameter, value);
        }
        observer
    }

    pub fn with_graph(graph: NamedGraph) -> Self {
        Self { graph: Some(graph), ..Self::default() }
    }

    /// Sets a parameter of the observer node.
    pub fn set(&mut self, parameter: &str, value: impl Into<ParameterValue>) {
        self.settings.insert(format!("{OBSERVER}{parameter}"), value.into());
    }

    /// Applies every setting that fits the graph. Also gives the first error, if one does not.
    fn applied_to(&self, graph: &Arc<Graph>) -> (Arc<Graph>, Result<(), GraphError>) {
        let mut changed = graph.clone();
        let mut outcome = Ok(());
        for (key, value) in &self.settings {
            if let Some(path) = path_in(graph, key) {
                outcome = outcome.and(Arc::make_mut(&mut changed).set(&path, value.clone()));
            }
        }
        (changed, outcome)
    }
}

impl Study {
    /// The graph that an observer's settings apply to.
    pub fn base_graph_mut(&mut self, observer: usize) -> &mut NamedGraph {
        self.observers[observer].graph.as_mut().unwrap_or(&mut self.graph)
    }

    fn base_graph(&self, observer: usize) -> &NamedGraph {
        self.observers[observer].graph.as_ref().unwrap_or(&self.graph)
    }

    /// The graph that draws what an observer sees, with their settings.
    pub fn graph_of(&self, observer: usize) -> NamedGraph {
        let base = self.base_graph(observer);
        NamedGraph { name: base.name.clone(), graph: self.observers[observer].applied_to(&base.graph).0 }
    }

    /// A graph that has the observer as a node. A camera's has none, so its measures are for the person in the study's
    /// graph, or else in the first preset.
    pub(super) fn person_graph(&self, observer: usize) -> Arc<Graph> {
        let graphs = [self.base_graph(observer), &self.graph];
        let with_person = graphs.into_iter().find(|named| roles::observer(&named.graph).is_some());
        self.observers[observer].applied_to(&with_person.cloned().unwrap_or_default().graph).0
    }

    /// Refuses a setting that names no parameter, or whose value that parameter does not take.
    pub fn check_settings(&self, observer: usize) -> Result<(), GraphError> {
        let own = &self.observers[observer];
        own.applied_to(&self.base_graph(observer).graph).1?;
        let mut of_person = own.clone();
        of_person.settings.retain(|key, _| key.starts_with(OBSERVER));
        of_person.applied_to(&self.person_graph(observer)).1
    }

    /// Gives each setting its parameter's one key, so that a later value replaces it, and it outlasts a group's names.
    pub fn unify_setting_keys(&mut self) {
        for observer in &mut self.observers {
            let graph = &observer.graph.as_ref().unwrap_or(&self.graph).graph;
            let settings = std::mem::take(&mut observer.settings).into_iter();
            observer.settings = settings.map(|(key, value)| (key_in(graph, &key), value)).collect();
        }
    }

    /// Takes the shown observer's graph back after an edit.
    ///
    /// Where other observers share the graph, they follow the edit, except in what is this one's own: their settings, and
    /// the observer node. An observer who is only there to compare with follows that node too.
    pub fn set_shown_graph(&mut self, mut edited: NamedGraph) {
        self.unify_setting_keys();
        let shown = self.shown.observer;
        let before = self.graph_of(shown).graph;
        let base = self.base_graph(shown).graph.clone();

        let mut own_keys: BTreeSet<String> = self.observers[shown].settings.keys().cloned().collect();
        if self.shares_graph_with_another_person() {
            own_keys.extend(changed_traits(&before, &edited.graph));
        }
        let graph = Arc::make_mut(&mut edited.graph);
        for key in own_keys {
            let Some((path, value)) =
                path_in(graph, &key).and_then(|path| Some((path.clone(), graph.get(&path).ok()?)))
            else {
                continue;
            };
            // A graph that had no such node before says nothing of what this observer is like.
            if let Some(shared_value) = path_in(&base, &key).and_then(|path| base.get(&path).ok()) {
                // The value comes from a node of the same kind, so it fits.
                let _ = graph.set(&path, shared_value);
                self.observers[shown].settings.insert(key, value);
            }
        }
        *self.base_graph_mut(shown) = edited;
        self.forget_spare_settings();
    }

    /// Whether the shown observer's graph is also that of someone who is more than a comparison.
    fn shares_graph_with_another_person(&self) -> bool {
        let shown = self.shown.observer;
        let mut others = self.observers.iter().enumerate().filter(|(index, _)| *index != shown);
        self.observers[shown].graph.is_none() && others.any(|(_, other)| other.graph.is_none() && !other.is_temporary)
    }

    /// Has a value that was just set in the shown observer's base graph hold for them. If it is a trait of their person,
    /// the others who share the graph keep the value that it had `before`.
    pub fn give_to_shown_observer(&mut self, path: &str, before: &Graph) {
        self.unify_setting_keys();
        let shown = self.shown.observer;
        let key = key_in(before, path);
        if !(key.starts_with(OBSERVER) && self.shares_graph_with_another_person()) {
            self.observers[shown].settings.remove(&key);
            return;
        }
        let graph = Arc::make_mut(&mut self.graph.graph);
        if let Ok((own, shared)) = graph.get(path).and_then(|own| Ok((own, before.get(path)?))) {
            // The value comes from the same node, so it fits.
            let _ = graph.set(path, shared);
            self.observers[shown].settings.insert(key, own);
        }
    }

    /// Has the settings follow a node of the shown graph to its new id.
    pub fn rename_in_settings(&mut self, id: &str, new_id: &str) {
        let shown = self.shown.observer;
        let has_own_graph = self.observers[shown].graph.is_some();
        for (index, observer) in self.observers.iter_mut().enumerate() {
            if index != shown && (has_own_graph || observer.graph.is_some()) {
                continue;
            }
            let renamed = |(key, value): (String, ParameterValue)| match key.split_once('.') {
                Some((node, parameter)) if node == id && !key.starts_with(OBSERVER) => {
                    (format!("{new_id}.{parameter}"), value)
                }
                _ => (key, value),
            };
            observer.settings = std::mem::take(&mut observer.settings).into_iter().map(renamed).collect();
        }
    }

    /// Lets go of the settings of nodes that are gone. A person's traits stay, since their measures need no graph.
    fn forget_spare_settings(&mut self) {
        for observer in &mut self.observers {
            let graph = &observer.graph.as_ref().unwrap_or(&self.graph).graph;
            observer.settings.retain(|key, _| key.starts_with(OBSERVER) || graph.get(key).is_ok());
        }
    }
}

/// The keys of the observer node's parameters that differ between two graphs.
fn changed_traits(before: &Graph, after: &Graph) -> Vec<String> {
    let Some((before_id, after_id)) = roles::observer(before).zip(roles::observer(after)) else { return Vec::new() };
    let [old, new] = [&before.nodes()[before_id], &after.nodes()[after_id]];
    let values = old.kind.parameters.iter().zip(old.parameters.iter().zip(&new.parameters));
    values.filter(|(_, (old, new))| old != new).map(|(parameter, _)| format!("{OBSERVER}{}", parameter.name)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn two_observers() -> Study {
        Study { observers: vec![Observer::default(), Observer::aged(80.0)], ..Study::default() }
    }

    fn edit(study: &mut Study, change: impl FnOnce(&mut Graph)) {
        let mut named = study.graph_of(study.shown.observer);
        change(Arc::make_mut(&mut named.graph));
        study.set_shown_graph(named);
    }

    fn values(study: &Study, path: &str) -> [ParameterValue; 2] {
        [0, 1].map(|observer| study.graph_of(observer).graph.get(path).unwrap())
    }

    #[test]
    fn a_trait_is_one_observers_own_and_the_rest_of_the_graph_is_shared() {
        let mut study = two_observers();
        edit(&mut study, |graph| graph.set("observer.straylight", 1.2).unwrap());
        edit(&mut study, |graph| graph.set("pupil.fixed", true).unwrap());
        study.shown.observer = 1;
        edit(&mut study, |graph| graph.set("observer.age", 75.0).unwrap());
        assert_eq!(values(&study, "observer.straylight"), [1.2.into(), 0.0.into()]);
        assert_eq!(values(&study, "pupil.fixed"), [true.into(), true.into()]);
        assert_eq!(values(&study, "observer.age"), [25.0.into(), 75.0.into()]);
    }

    #[test]
    fn a_setting_under_a_groups_name_is_that_of_its_node() {
        let mut study = two_observers();
        edit(&mut study, |graph| graph.expose("pupil.diameter", true).unwrap());
        study.observers[1].settings.insert("Adaptation.diameter".to_owned(), 3.0.into());

        let mut unexposed = study.clone();
        edit(&mut unexposed, |graph| graph.expose("pupil.diameter", false).unwrap());
        assert_eq!(values(&unexposed, "pupil.diameter"), [5.0.into(), 3.0.into()]);

        study.shown.observer = 1;
        let before = study.graph.graph.clone();
        Arc::make_mut(&mut study.graph.graph).set("pupil.diameter", 7.0).unwrap();
        study.give_to_shown_observer("pupil.diameter", &before);
        assert_eq!(values(&study, "pupil.diameter")[1], 7.0.into());
    }

    #[test]
    fn an_age_outlasts_a_new_name_for_its_node_and_a_graph_without_an_observer() {
        let mut study = two_observers();
        study.shown.observer = 1;
        edit(&mut study, |graph| graph.rename_node("observer", "driver").unwrap());
        assert_eq!(values(&study, "driver.age"), [25.0.into(), 80.0.into()]);
        study.set_shown_graph(entoptic_graphs::find("camera").unwrap().into());
        assert_eq!(roles::age_years(&study.person_graph(1)), Some(80.0));
        study.set_shown_graph(NamedGraph::default());
        assert_eq!(values(&study, "observer.age"), [25.0.into(), 80.0.into()]);
    }
}
