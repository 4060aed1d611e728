//! Finds the pins of a box that a wire fits.

use entoptic_nodes::graph::Port;
use entoptic_nodes::{Graph, GraphError, PortType};

use super::arrange::{arrange, is_arranged};
use super::boxes::box_of;
use super::placing;

/// A wire with one end free.
#[derive(Clone, Debug)]
pub enum LooseWire {
    From(Port),
    Into(Vec<(String, usize)>),
}

pub fn connect(graph: &mut Graph, from: &Port, inputs: &[(String, usize)]) -> Result<(), GraphError> {
    inputs.iter().try_for_each(|(id, input)| graph.connect(from.clone(), id, *input))
}

/// Joins a loose wire to the first pin that fits, on the box that shows the node `id`. An input that has a wire keeps it.
pub fn join(graph: &mut Graph, id: &str, wire: &LooseWire) -> Result<(), GraphError> {
    let node_box = box_of(graph, id).ok_or_else(|| GraphError::new(format!("there is no node `{id}`")))?;
    suit_formula(graph, id, wire);
    let ways: Vec<(Port, Vec<(String, usize)>)> = match wire {
        LooseWire::From(port) => {
            let free = node_box.inlets.into_iter().filter(|inlet| inlet.source.is_none());
            free.map(|inlet| (port.clone(), inlet.inputs)).collect()
        }
        LooseWire::Into(inputs) => node_box.outlets.into_iter().map(|outlet| (outlet.port, inputs.clone())).collect(),
    };
    let mut joined = Err(GraphError::new(format!("`{id}` has no free pin")));
    for (from, inputs) in ways {
        let mut tried = graph.clone();
        joined = connect(&mut tried, &from, &inputs);
        if joined.is_ok() {
            *graph = tried;
            break;
        }
    }
    joined
}

/// A new formula gives the type of its first wire, unless it has been set to give another.
fn suit_formula(graph: &mut Graph, id: &str, wire: &LooseWire) {
    let node = &graph.nodes()[id];
    let types = graph.output_types();
    let is_new = node.inputs.iter().all(Option::is_none) && types[id].first() == Some(&Some(PortType::SceneLight));
    let wanted = match wire {
        LooseWire::From(port) => types.get(port.node.as_str()).and_then(|types| types[port.output]),
        LooseWire::Into(inputs) => {
            inputs.first().and_then(|(id, input)| Some(graph.nodes()[id].kind.input(*input)?.accepts[0]))
        }
    };
    if let Some(wanted) = wanted.filter(|_| is_new && node.kind.name == "formula") {
        // No formula gives a gaze or an observer, and then it stays as it is.
        let _ = graph.set(&format!("{id}.gives"), wanted.name().replace(' ', "-").as_str());
    }
}

/// Puts the box that shows the node `id` into a wire. A lone node joins the group that holds both ends of that.
pub fn insert(graph: &mut Graph, id: &str, from: &Port, inputs: &[(String, usize)]) -> Result<(), GraphError> {
    let ids = box_of(graph, id).map(|node_box| node_box.nodes).unwrap_or_default();
    let mut rest = graph.clone();
    for id in &ids {
        rest.remove_node(id);
    }
    join(graph, id, &LooseWire::From(from.clone()))?;
    join(graph, id, &LooseWire::Into(inputs.to_vec()))?;
    let Some((to, _)) = inputs.first() else { return Ok(()) };
    let around = graph.group_of(&from.node).filter(|&group| graph.groups()[group].holds(to));
    if let Some(group) = around.filter(|_| graph.group_of(id).is_none()) {
        graph.join_group(group, id);
    }
    if is_arranged(&rest) {
        arrange(graph);
    } else {
        placing::place_between(graph, &ids, &from.node, to);
    }
    Ok(())
}
