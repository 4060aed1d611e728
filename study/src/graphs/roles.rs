//! Finds the nodes that stand for the picture, the observer, the adaptation and so on, whatever they are called.

use std::sync::Arc;

use entoptic_nodes::graph::Port;
use entoptic_nodes::{Graph, GraphError, ParameterValue, PortType};
use entoptic_science::adrian::USUAL_VIEWING_TIME_S;
use entoptic_science::eyesight::Eyesight;

use super::ports;

/// The range of the observer's `age`.
pub const AGE_RANGE_YEARS: [f32; 2] = [1.0, 100.0];
/// The most that a constant node holds.
pub(super) const BRIGHTEST_CONSTANT: f32 = 1e9;

/// The nodes of that kind that are at work for the output, in their order.
fn all_working<'a>(graph: &'a Graph, kind: &str) -> Vec<&'a str> {
    let is_working = |id: &&str| graph.nodes()[*id].kind.name == kind && !graph.nodes()[*id].bypassed;
    graph.feeding_output().into_iter().filter(is_working).collect()
}

/// The last of those.
fn working<'a>(graph: &'a Graph, kind: &str) -> Option<&'a str> {
    all_working(graph, kind).pop()
}

pub fn input(graph: &Graph) -> Option<&str> {
    graph.node_for_role(&["input"], "input")
}

pub fn observer(graph: &Graph) -> Option<&str> {
    graph.observer()
}

pub fn pupil(graph: &Graph) -> Option<&str> {
    graph.node_for_role(&["pupil"], "pupil")
}

pub fn retina(graph: &Graph) -> Option<&str> {
    working(graph, "veil")
}

pub fn field_losses(graph: &Graph) -> Vec<&str> {
    all_working(graph, "field_loss")
}

pub fn marks(graph: &Graph) -> Option<&str> {
    working(graph, "lost_edges")
}

pub fn glance(graph: &Graph) -> Option<&str> {
    working(graph, "glance")
}

/// Whether the graph looks for the edges in a picture's depth.
pub fn seeks_hazards(graph: &Graph) -> bool {
    working(graph, "depth_edges").is_some()
}

/// Gives each node that follows the study's viewing time this one.
pub fn with_viewing_time(graph: &Arc<Graph>, time_s: f32) -> Arc<Graph> {
    let mut timed = graph.clone();
    let glances = graph.nodes().iter().filter(|(_, node)| node.kind.name == "glance");
    for path in glances.map(|(id, _)| format!("{id}.viewing_time")) {
        if graph.get(&path) == Ok(0.0.into()) && time_s != USUAL_VIEWING_TIME_S {
            // A parameter that has a wire refuses it, and keeps that.
            let _ = Arc::make_mut(&mut timed).set(&path, time_s);
        }
    }
    timed
}

/// A node that adapts over time, or else any number that the user calls so.
pub fn adaptation(graph: &Graph) -> Option<&str> {
    const ID: &str = "adaptation";
    let by_name = || (ports::type_of(graph, ID) == Some(PortType::Number)).then_some(ID);
    graph.node_for_role(&["temporal_adaptation", "two_rate_adaptation", "dark_adaptation"], ID).or_else(by_name)
}

/// How fast a graph's eye gets used to the dark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AdaptationCourse {
    Quick,
    Real,
    /// A paper's, which is set in its node.
    Own,
}

impl AdaptationCourse {
    pub fn words(self) -> &'static str {
        match self {
            Self::Quick => "quick recovery: people need minutes",
            Self::Real => "real recovery",
            Self::Own => "this graph's own recovery",
        }
    }

    /// The `NODE.PARAMETER` and the value that give a graph this course, if it has the choice.
    pub fn setting(self, graph: &Graph) -> Option<(String, ParameterValue)> {
        let word = match self {
            Self::Quick => "quick",
            Self::Real => "real",
            Self::Own => return None,
        };
        let path = format!("{}.course", adaptation(graph)?);
        graph.get(&path).is_ok().then(|| (path, word.into()))
    }

    /// `None` if the graph does not adapt.
    pub fn of(graph: &Graph) -> Option<Self> {
        adaptation(graph).filter(|&id| !graph.nodes()[id].bypassed)?;
        let is_set = |course: &Self| course.setting(graph).is_some_and(|(path, value)| graph.get(&path) == Ok(value));
        Some([Self::Quick, Self::Real].into_iter().find(is_set).unwrap_or(Self::Own))
    }
}

/// What display colour's 1 stands for at a port, if that shows true luminance.
pub fn display_peak_cd_m2(graph: &Graph, port: &str) -> Option<f32> {
    let port = graph.port(port).ok()?;
    let upstream = graph.upstream_order([port.node.as_str()]).ok()?;
    let id = upstream.into_iter().find(|id| graph.nodes()[*id].kind.name == "true_luminance")?;
    number(graph, id, "peak")
}

fn number(graph: &Graph, id: &str, parameter: &str) -> Option<f32> {
    graph.fixed_number(&format!("{id}.{parameter}"))
}

pub fn age_years(graph: &Graph) -> Option<f32> {
    number(graph, observer(graph)?, "age")
}

/// `None` if the graph has no observer.
pub fn eyesight(graph: &Graph) -> Result<Option<Eyesight>, GraphError> {
    observer(graph).map_or(Ok(None), |id| Ok(graph.signal_at(id)?.eyesight))
}

/// `None` if the graph has no observer.
pub fn with_age(graph: &Graph, age_years: f32) -> Option<Graph> {
    let mut aged = graph.clone();
    aged.set(&format!("{}.age", observer(graph)?), age_years).ok()?;
    Some(aged)
}

/// Gives `to` the observer of `from` and its course, where both have one.
pub fn copy_observer(from: &Graph, to: &mut Graph) -> Result<(), GraphError> {
    if let Some((path, value)) = AdaptationCourse::of(from).and_then(|course| course.setting(to)) {
        to.set(&path, value)?;
    }
    let Some((from_id, to_id)) = observer(from).zip(observer(to).map(str::to_owned)) else { return Ok(()) };
    let node = from.node(from_id)?;
    let mut values = node.kind.parameters.iter().zip(&node.parameters);
    values.try_for_each(|(parameter, own)| {
        let value = number(from, from_id, parameter.name).map_or_else(|| own.clone(), ParameterValue::from);
        to.set(&format!("{to_id}.{}", parameter.name), value)
    })
}

/// The graph with its adaptation, which is the node `id`, held at a level.
///
/// That is there to compare brightness. So the contrasts at a glance keep the eye's own adaptation, as the numbers do.
pub fn with_held_adaptation(graph: &Graph, id: &str, level_cd_m2: f32) -> Result<Graph, GraphError> {
    let mut held = graph.clone();
    let own_id = graph.free_id(id);
    held.rename_node(id, &own_id)?;
    held.add_node(id, "constant")?;
    held.set(&format!("{id}.value"), level_cd_m2.min(BRIGHTEST_CONSTANT))?;
    let replaced = Port { node: id.to_owned(), output: 0 };
    for (reader, node) in graph.nodes().iter().filter(|(reader, _)| !lingers_at_a_glance(graph, reader)) {
        for (input, _) in node.inputs.iter().enumerate().filter(|(_, wire)| wire.as_ref() == Some(&replaced)) {
            held.connect(replaced.clone(), reader, input)?;
        }
    }
    Ok(held)
}

fn lingers_at_a_glance(graph: &Graph, id: &str) -> bool {
    let mut glances = graph.nodes().values().filter(|node| node.kind.name == "glance");
    graph.nodes()[id].kind.name == "lingering"
        && glances.any(|glance| glance.inputs.iter().flatten().any(|port| port.node == id))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::NamedGraph;

    #[test]
    fn a_renamed_node_keeps_its_role_beside_a_spare_one_that_has_the_usual_name() {
        let mut graph = Graph::clone(&NamedGraph::default().graph);
        graph.rename_node("adaptation", "Anpassung").unwrap();
        graph.add_node("adaptation", "temporal_adaptation").unwrap();
        graph.rename_node("observer", "driver").unwrap();
        assert_eq!(adaptation(&graph), Some("Anpassung"));
        assert_eq!(age_years(&with_age(&graph, 70.0).unwrap()), Some(70.0));
    }

    #[test]
    fn the_range_of_ages_is_the_observers() {
        let graph = NamedGraph::default().graph;
        let [youngest, oldest] = AGE_RANGE_YEARS;
        assert!([youngest, oldest].iter().all(|&age| with_age(&graph, age).is_some()));
        assert!([youngest - 0.1, oldest + 0.1].iter().all(|&age| with_age(&graph, age).is_none()));
    }
}
