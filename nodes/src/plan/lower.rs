//! Expands a graph's nodes into a plan.

use std::collections::HashMap;

use entoptic_shaders as shaders;

use super::{Access::Here, Domain, Form, Plan, Scene, Signal, Value};
use crate::declare::Arguments;
use crate::graph::Port;
use crate::{Graph, GraphError};

/// A plan, and the value that each port asked for has in it.
pub struct Lowering {
    pub plan: Plan,
    pub signals: Vec<Signal>,
}

/// Checks and expands the nodes that `ports` depend on; the others are dropped.
pub fn lower(graph: &Graph, scene: Scene, ports: &[Port]) -> Result<Lowering, GraphError> {
    let order = graph.upstream_order(ports.iter().map(|port| port.node.as_str()))?;
    graph.check_types(&order)?;

    let mut plan = Plan::new(scene);
    let mut outputs: HashMap<&str, Vec<Option<Signal>>> = HashMap::new();
    let signal_at = |outputs: &HashMap<&str, Vec<Option<Signal>>>, port: &Port| {
        outputs[port.node.as_str()][port.output].ok_or_else(|| {
            let message = format!(
                "`{}` is bypassed, and none of its inputs can stand in for `{}`",
                port.node,
                graph.port_name(port)
            );
            GraphError::in_node(&port.node, message)
        })
    };
    for id in order {
        let node = &graph.nodes()[id];
        let inputs = (node.inputs.iter())
            .map(|wire| wire.as_ref().map(|port| signal_at(&outputs, port)).transpose())
            .collect::<Result<Vec<_>, _>>()?;
        let signals = if node.bypassed {
            let types: Vec<_> = inputs.iter().map(|input| input.map(|signal| signal.port_type)).collect();
            (0..node.kind.outputs.len()).map(|output| inputs[node.stand_in(output, &types)?]).collect()
        } else {
            plan.node = id.into();
            let picture = |path: &str| graph.picture(path).cloned();
            let kinds = node.kind.parameters.iter().map(|declared| declared.kind);
            let arguments =
                Arguments { inputs, parameters: node.parameters.iter().zip(kinds).collect(), picture: &picture };
            let signals = (node.kind.lower)(&arguments, &mut plan)
                .map_err(|cause| GraphError::in_node(id, format!("`{id}` {cause}")))?;
            signals.into_iter().map(Some).collect()
        };
        outputs.insert(id, signals);
    }
    let signals = ports.iter().map(|port| signal_at(&outputs, port)).collect::<Result<_, _>>()?;
    Ok(Lowering { plan, signals })
}

impl Plan {
    /// Copies a value, for the node `node`: the host's picture has no buffer to read back otherwise.
    pub fn copy(&mut self, node: &str, original: Value) -> Value {
        self.node = node.into();
        self.per_pixel(shaders::COPY, original.size, original.channels)
            .reads(reads![original: Here])
            .twin(|[original], output| output.floats.copy_from_slice(original.floats))
    }

    /// The value of the output node, which has to cover the view.
    pub fn in_view(&self, node: &str, colour: Signal) -> Result<Value, GraphError> {
        if colour.domain != Domain::Picture(self.scene.view.projections) || colour.size() != self.scene.view.size {
            return Err(GraphError::in_node(node, format!("`{node}` needs the view, but gets {}", colour.describe())));
        }
        Ok(colour.value)
    }

    /// Draws display colour into the host's targets. The CPU backend has none.
    pub fn present(&mut self, node: &str, colour: Value, encode_srgb: bool) -> Value {
        self.node = node.into();
        let each_eye = self.edges(self.scene.view.projections);
        self.per_pixel(shaders::PRESENT, colour.size, 4)
            .reads(reads![colour: Here, each_eye: Here])
            .constant("ENCODE_SRGB", encode_srgb)
            .form(Form::Present)
            .twin(|_, _| {})
    }
}
