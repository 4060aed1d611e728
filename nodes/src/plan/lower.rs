//! Expands a graph's nodes into a plan.

use std::collections::HashMap;

use entoptic_science::colour::srgb_encoded;
use entoptic_shaders as shaders;

use super::{Access::Here, Canvas, Domain, Form, Grid, Plan, Scene, Signal, Value};
use crate::declare::{Argument, Arguments, Lowered};
use crate::graph::{Node, Port};
use crate::{Graph, GraphError, Parameter, ParameterValue};

/// A plan, and the value that each port asked for has in it.
pub struct Lowering {
    pub plan: Plan,
    pub signals: Vec<Signal>,
}

/// Checks and expands the nodes that `ports` depend on; the others are dropped.
pub fn lower(graph: &Graph, scene: Scene, ports: &[Port]) -> Result<Lowering, GraphError> {
    graph.check_types(&graph.upstream_order(ports.iter().map(|port| port.node.as_str()))?)?;
    let ports: Vec<Port> = ports.iter().map(|port| graph.stand_in_for(port)).collect();
    let graph = &*graph.as_it_runs();
    // The observer's glass lies in front of the picture, so it counts whatever is wired to the observer.
    let observer = graph.observer();
    let order = graph.upstream_order(observer.into_iter().chain(ports.iter().map(|port| port.node.as_str())))?;

    let mut plan = Plan::new(scene);
    let mut outputs = Outputs::new();
    for id in order {
        let node = &graph.nodes()[id];
        let mut inputs = Vec::new();
        for wire in &node.inputs {
            graph.check_not_cut_off(id, wire)?;
            inputs.push(wire.as_ref().map(|port| signal_at(graph, &outputs, port)).transpose()?);
        }
        let signals = if node.bypassed { stand_ins(node, &inputs) } else { expand(&mut plan, graph, id, &inputs)? };
        outputs.insert(id, signals);
    }
    if let Some(eyesight) = observer.and_then(|id| outputs[id][0]?.eyesight) {
        plan.transmission = eyesight.glass.transmission;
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
    wires: &[Option<Signal>],
) -> Result<Vec<Option<Signal>>, GraphError> {
    let node = &graph.nodes()[id];
    let refused = |cause: String| GraphError::in_node(id, format!("`{id}` {cause}"));
    plan.node = id.into();
    let (inputs, parameter_wires) = wires.split_at(node.kind.inputs.len());
    let mut parameters = Vec::new();
    for ((declared, value), &wire) in node.kind.parameters.iter().zip(&node.parameters).zip(parameter_wires) {
        parameters.push(argument(plan, declared, value, wire).map_err(refused)?);
    }
    let picture = |path: &str| graph.picture(path).cloned();
    let signals = (node.kind.lower)(&Arguments { inputs, parameters, picture: &picture }, plan).map_err(refused)?;
    Ok(signals.into_iter().map(Some).collect())
}

/// A parameter's own value, or what its wire brings.
fn argument(plan: &mut Plan, declared: &Parameter, own: &ParameterValue, wire: Option<Signal>) -> Lowered<Argument> {
    let Some((wire, range)) = wire.zip(declared.range()) else {
        return Ok(Argument { value: own.clone(), wire: None });
    };
    let name = declared.name;
    match plan.known(wire.value) {
        Some(number) => {
            let accepted = range.accept(if range.whole { number.round() } else { number });
            let number = accepted.map_err(|cause| format!("cannot take the wire into `{name}`: {cause}"))?;
            Ok(Argument { value: number.into(), wire: None })
        }
        None if declared.is_live => {
            Ok(Argument { value: own.clone(), wire: Some(plan.within_limits(wire.value, range.limits)) })
        }
        None => Err(format!(
            "needs `{name}` before the first frame, so its wire cannot depend on the picture, the gaze, the eye or the time"
        )),
    }
}

impl Plan {
    /// Copies a value, for the node `node`: the host's picture has no buffer to read back otherwise.
    pub fn copy(&mut self, node: &str, original: Value) -> Value {
        self.node = node.into();
        self.per_pixel(shaders::COPY, original.size, original.channels).reads(reads![original: Here]).twin(copy)
    }

    pub(crate) fn first_channel(&mut self, whole: Value) -> Value {
        self.per_pixel(shaders::FIRST_CHANNEL, whole.size, 1).reads(reads![whole: Here]).twin(first_channel)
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

fn first_channel([whole]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill(|p| whole.scalar(p));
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
