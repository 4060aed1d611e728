//! Which ports of a graph can be evaluated as it stands, finished or not.

use entoptic_nodes::graph::{Node, Port};
use entoptic_nodes::{Graph, ParameterKind, PortType};

/// `None` if there is no such port, or if missing wires leave its type open.
pub fn type_of(graph: &Graph, name: &str) -> Option<PortType> {
    let port = graph.port(name).ok()?;
    graph.output_types()[port.node.as_str()][port.output]
}

/// Whether a value of this type is the same everywhere, and so no picture.
pub fn is_single(port_type: PortType) -> bool {
    matches!(port_type, PortType::Number | PortType::Gaze | PortType::Observer)
}

fn is_complete(graph: &Graph, node: &Node) -> bool {
    let has_wires = !(0..node.inputs.len()).any(|input| node.lacks_wire(input));
    let has_files = node.kind.parameters.iter().zip(&node.parameters).all(|(parameter, value)| {
        !matches!(parameter.kind, ParameterKind::PictureFile) || graph.picture(&value.to_string()).is_some()
    });
    node.bypassed || has_wires && has_files
}

/// Each port that nothing incomplete feeds, with its type.
pub fn working(graph: &Graph) -> Vec<(Port, PortType)> {
    let types = graph.output_types();
    let mut ports = Vec::new();
    for id in graph.nodes().keys() {
        let upstream = graph.upstream_order([id.as_str()]);
        if upstream.is_ok_and(|order| order.into_iter().all(|id| is_complete(graph, &graph.nodes()[id]))) {
            let typed = types[id.as_str()].iter().enumerate();
            ports.extend(typed.filter_map(|(output, &known)| Some((Port { node: id.clone(), output }, known?))));
        }
    }
    ports
}

/// The names of the working ports that give a number.
pub fn numbers(graph: &Graph) -> Vec<String> {
    let numbers = working(graph).into_iter().filter(|(_, port_type)| *port_type == PortType::Number);
    let names = numbers.map(|(port, _)| (graph.port_name(&port), port.node));
    // A formula that is still being typed beside the graph must not take the picture with it.
    let used = graph.feeding_output();
    let runs = |(name, id): &(String, String)| used.contains(&id.as_str()) || graph.signal_at(name).is_ok();
    names.filter(runs).map(|(name, _)| name).collect()
}

/// What is said of a picture without depth, under a graph that [`uses_depth`].
pub const NO_DEPTH: &str = "it has no depth, so everything in it counts as far away";

/// Whether `port`, or else the output, depends on a picture node's `dioptres`.
pub fn uses_depth(graph: &Graph, port: Option<&str>) -> bool {
    let graph = &*graph.as_it_runs();
    let Ok(shown) = port.map_or_else(|| graph.output(), |name| graph.port(name)) else { return false };
    let is_depth = |port: &Port| {
        let kind = graph.nodes().get(&port.node).map(|node| node.kind);
        kind.is_some_and(|kind| kind.name == "input" && kind.outputs[port.output].name == "dioptres")
    };
    let upstream = graph.upstream_order([shown.node.as_str()]).unwrap_or_default();
    is_depth(&shown) || upstream.into_iter().flat_map(|id| graph.nodes()[id].inputs.iter().flatten()).any(is_depth)
}
