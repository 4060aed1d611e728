//! Expands a graph's nodes into a plan.

use std::collections::HashMap;

use entoptic_science::colour::srgb_encoded;
use entoptic_shaders as shaders;

use super::{Access::Here, Canvas, Domain, Form, Grid, Plan, Scene, Signal, Value};
use crate::declare::Arguments;
use crate::graph::{Node, Port};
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
    let mut outputs = Outputs::new();
    for id in order {
        let node = &graph.nodes()[id];
        let mut inputs = Vec::new();
        for wire in &node.inputs {
            inputs.push(wire.as_ref().map(|port| signal_at(graph, &outputs, port)).transpose()?);
        }
        let signals = if node.bypassed { stand_ins(node, &inputs) } else { expand(&mut plan, graph, id, inputs)? };
        outputs.insert(id, signals);
    }
    let signals = ports.iter().map(|port| signal_at(graph, &outputs, port)).collect::<Result<_, _>>()?;
    Ok(Lowering { plan, signals })
}

/// What each node gives at each of its outputs. A bypassed node may give nothing.
type Outputs<'a> = HashMap<&'a str, Vec<Option<Signal>>>;

fn signal_at(graph: &Graph, outputs: &Outputs<'_>, port: &Port) -> Result<Signal, GraphError> {
    let id = port.node.as_str();
    outputs[id][port.output].ok_or_else(|| {
        let output = graph.port_name(port);
        GraphError::in_node(id, format!("`{id}` is bypassed, and none of its inputs can stand in for `{output}`"))
    })
}

/// The inputs that a bypassed node hands on.
fn stand_ins(node: &Node, inputs: &[Option<Signal>]) -> Vec<Option<Signal>> {
    let types: Vec<_> = inputs.iter().map(|input| input.map(|signal| signal.port_type)).collect();
    (0..node.kind.outputs.len()).map(|output| inputs[node.stand_in(output, &types)?]).collect()
}

/// Adds the stages of the node `id` to the plan.
fn expand(
    plan: &mut Plan,
    graph: &Graph,
    id: &str,
    inputs: Vec<Option<Signal>>,
) -> Result<Vec<Option<Signal>>, GraphError> {
    let node = &graph.nodes()[id];
    let picture = |path: &str| graph.picture(path).cloned();
    let arguments = Arguments { inputs, parameters: &node.parameters, picture: &picture };
    plan.node = id.into();
    match (node.kind.lower)(&arguments, plan) {
        Ok(signals) => Ok(signals.into_iter().map(Some).collect()),
        Err(cause) => Err(GraphError::in_node(id, format!("`{id}` {cause}"))),
    }
}

impl Plan {
    /// Copies a value, for the node `node`: the host's picture has no buffer to read back otherwise.
    pub fn copy(&mut self, node: &str, original: Value) -> Value {
        self.node = node.into();
        self.per_pixel(shaders::COPY, original.size, original.channels).reads(reads![original: Here]).twin(copy)
    }

    /// Display colour as a screen gets it, in a third of the bytes. `srgb_code.wgsl` says how.
    pub fn srgb_codes(&mut self, node: &str, colour: Value) -> Value {
        self.node = node.into();
        self.per_pixel(shaders::SRGB_CODE, colour.size, 1).reads(reads![colour: Here]).twin(srgb_code)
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
            .form(Form::Present)
            .params(Present { encode_srgb })
            .twin(present)
    }
}

pub(super) fn copy([original]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.rows(|y, row| row.copy_from_slice(original.row(y)));
}

fn srgb_code([colour]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill(|p| {
        let [red, green, blue] = colour.rgb(p).to_array().map(|value| (255.0 * srgb_encoded(value)).round() as u8);
        u32::from_le_bytes([red, green, blue, 0]) as f32
    });
}

params! {
    struct Present {
        encode_srgb: bool,
    }
}

/// Only a GPU has a target to draw into.
fn present(_: Present, _: [Grid<'_>; 2], _: &mut Canvas<'_>) {}
