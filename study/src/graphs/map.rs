//! Adds the visibility map to a graph, for the viewer's switch.

use entoptic_nodes::graph::Port;
use entoptic_nodes::{Graph, GraphError};

use super::roles;

/// Without calibrated glare, a map would show as seen what a lamp hides.
pub const NO_VEIL: &str = "no visibility map without a wide veil";

/// The graph with its lost edges marked, and with no legend in its pixels. `None` if it has no wide veil.
pub fn marked(graph: &Graph) -> Option<Graph> {
    let mut marked = graph.clone();
    let id = match roles::marks(graph) {
        Some(id) => id.to_owned(),
        None => add_marks(&mut marked, roles::retina(graph)?).ok()?,
    };
    marked.set(&format!("{id}.legend"), false).ok()?;
    follow_field_losses(&mut marked, &id, &roles::field_losses(graph)).ok()?;
    Some(marked)
}

/// The port of the picture that a graph's marks are drawn on, if it has marks.
pub fn unmarked_port(graph: &Graph) -> Option<String> {
    let port = wire_into(graph, roles::marks(graph)?, "colour").ok()??;
    Some(graph.port_name(&port))
}

/// Puts them just before the output, for the light and the observer of the node `retina`. Gives their id.
fn add_marks(graph: &mut Graph, retina: &str) -> Result<String, GraphError> {
    let output = graph.output()?.node;
    let background = add_lingering(graph, graph.port(retina)?)?;
    let shared = [
        ("light", wire_into(graph, retina, "light")?),
        ("observer", wire_into(graph, retina, "observer")?),
        ("retina", Some(background)),
    ];
    let visibility = add(graph, "visibility", &shared)?;
    let geometry = add(graph, "depth_edges", &[])?;
    let own = [
        ("colour", wire_into(graph, &output, "colour")?),
        ("visibility", Some(visibility)),
        ("geometry", Some(geometry)),
    ];
    let marks = add(graph, "lost_edges", &[&shared[..], &own].concat())?;
    graph.connect(marks.clone(), &output, graph.input_index(&output, "colour")?)?;
    Ok(marks.node)
}

/// Wires what is left of the sensitivity into the marks, unless the user has.
fn follow_field_losses(graph: &mut Graph, marks: &str, losses: &[&str]) -> Result<(), GraphError> {
    let mut left = None;
    for id in losses {
        let own = Some(graph.port(&format!("{id}.sensitivity"))?);
        left = if left.is_some() { Some(add(graph, "multiply", &[("a", left), ("b", own)])?) } else { own };
    }
    match (left, wire_into(graph, marks, "sensitivity")?) {
        (Some(left), None) => graph.connect(left, marks, graph.input_index(marks, "sensitivity")?),
        _ => Ok(()),
    }
}

/// Gives `retina` itself in a graph whose eye has no past.
fn add_lingering(graph: &mut Graph, retina: Port) -> Result<Port, GraphError> {
    let adapting = roles::adaptation(graph).and_then(|id| Some((id, wire_into(graph, id, "luminance").ok()??)));
    let Some((id, settled)) = adapting else { return Ok(retina) };
    let wires = [("light", Some(retina)), ("adaptation", Some(graph.port(id)?)), ("settled", Some(settled))];
    add(graph, "lingering", &wires)
}

fn wire_into(graph: &Graph, id: &str, input: &str) -> Result<Option<Port>, GraphError> {
    Ok(graph.node(id)?.inputs[graph.input_index(id, input)?].clone())
}

fn add(graph: &mut Graph, kind: &str, wires: &[(&str, Option<Port>)]) -> Result<Port, GraphError> {
    let id = graph.free_id(kind);
    graph.add_node(&id, kind)?;
    for (input, port) in wires {
        if let Some(port) = port {
            graph.connect(port.clone(), &id, graph.input_index(&id, input)?)?;
        }
    }
    graph.port(&id)
}
