//! A graph whose eye stays as it is, wherever it is turned.

use entoptic_nodes::graph::Port;
use entoptic_nodes::{Graph, GraphError};

use super::roles::BRIGHTEST_CONSTANT;

/// Puts a constant in the place of each of these number ports. Adaptation, pupil and focus are all numbers, so this
/// holds them in any graph, whatever nodes they come from.
///
/// Glare is then drawn everywhere and not just around the gaze, and no legend is drawn in the view's corner.
pub fn with_numbers(graph: &Graph, numbers: &[(String, f32)]) -> Result<Graph, GraphError> {
    let mut held = graph.clone();
    for (name, value) in numbers {
        let replaced = graph.port(name)?;
        let constant = Port { node: held.free_id("held"), output: 0 };
        held.add_node(&constant.node, "constant")?;
        held.set(&format!("{}.value", constant.node), value.clamp(-BRIGHTEST_CONSTANT, BRIGHTEST_CONSTANT))?;
        for (reader, node) in graph.nodes() {
            for (input, _) in node.inputs.iter().enumerate().filter(|(_, wire)| wire.as_ref() == Some(&replaced)) {
                held.connect(constant.clone(), reader, input)?;
            }
        }
    }
    for (id, node) in graph.nodes() {
        if node.kind.name == "convolution" {
            held.set(&format!("{id}.region"), "frame")?;
        }
        if node.value_of("legend").is_some() {
            held.set(&format!("{id}.legend"), false)?;
        }
    }
    Ok(held)
}
