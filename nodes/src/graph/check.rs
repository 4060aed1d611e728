//! Finds cycles and type errors, and says them in words.

use std::collections::HashMap;

use glam::uvec2;

use super::{Graph, Port};
use crate::formula::{self, Mistake, Shape};
use crate::plan::{self, Entry, Frustum, Lowering, Origin, Scene, Signal};
use crate::{GraphError, Need, ParameterValue, PortType, Projection, ProjectionKind, catalogue};

/// The type of each output of each node; `None` where missing wires leave it open.
pub type OutputTypes<'a> = HashMap<&'a str, Vec<Option<PortType>>>;

impl Graph {
    /// Succeeds if the graph would run, on any picture and in a headset.
    pub fn check(&self) -> Result<(), GraphError> {
        let Lowering { plan, signals } = self.lowered_output()?;
        plan.in_view(&self.output()?.node, signals[0]).map(drop)
    }

    /// [`Graph::check`], but the output may show something else than the view, such as a whole panorama. That can be
    /// rendered, though not into a headset.
    #[doc(hidden)]
    pub fn check_nodes(&self) -> Result<(), GraphError> {
        self.lowered_output().map(drop)
    }

    /// What a port gives, as far as that is known before anything runs.
    #[doc(hidden)]
    pub fn signal_at(&self, port: &str) -> Result<Signal, GraphError> {
        Ok(self.lowered_for_panorama(self.port(port)?)?.signals[0])
    }

    /// The number that `NODE.PARAMETER` has in every frame: its own, or what its wire brings.
    #[doc(hidden)]
    pub fn fixed_number(&self, path: &str) -> Option<f32> {
        let (id, parameter) = self.parameter(path).ok()?;
        let node = &self.nodes[id];
        match (node.parameter_wire(parameter), &node.parameters[parameter]) {
            (Some(port), _) => {
                let Lowering { plan, signals } = self.lowered_for_panorama(port.clone()).ok()?;
                plan.known(signals[0].value)
            }
            (None, &ParameterValue::Number(number)) => Some(number),
            (None, _) => None,
        }
    }

    /// What nodes have to say of settings that run, but may not do what was meant.
    #[doc(hidden)]
    pub fn warnings(&self) -> Vec<String> {
        self.lowered_output().map(|lowering| lowering.plan.warnings).unwrap_or_default()
    }

    /// The first node that draws something at a place in the view or around the gaze, on the way to `port`.
    #[doc(hidden)]
    pub fn node_fixed_to_head(&self, port: &str) -> Option<String> {
        let placing = [entoptic_shaders::PLACE_IN_PICTURE.name, entoptic_shaders::LAID_PICTURE.name];
        let Lowering { plan, .. } = self.lowered_for_panorama(self.port(port).ok()?).ok()?;
        let places =
            |entry: &&Entry| matches!(&entry.origin, Origin::Stage(stage) if placing.contains(&stage.shader.name));
        plan.entries.iter().find(places).map(|entry| entry.node.to_string())
    }

    /// What is wrong with the text of the formula node `id`, as it is wired.
    #[doc(hidden)]
    pub fn formula_mistake(&self, id: &str) -> Option<Mistake> {
        let node = self.nodes.get(id)?;
        let types = self.output_types();
        let shape_of = |input: usize| {
            let port = node.inputs[input].as_ref()?;
            Some(types[port.node.as_str()][port.output].map_or(Shape::Number, Shape::of))
        };
        let expression = node.value_of("expression")?.to_string();
        formula::compile(&expression, std::array::from_fn(shape_of), Shape::of(node.gives(0)?)).err()
    }

    fn lowered_output(&self) -> Result<Lowering, GraphError> {
        self.check_all_types()?;
        self.lowered_for_panorama(self.output()?)
    }

    /// Looking into a panorama is the strictest case: the view and its surround then differ. The view is fine enough
    /// to differ from the coarse grids too.
    fn lowered_for_panorama(&self, port: Port) -> Result<Lowering, GraphError> {
        let view = Projection::new(ProjectionKind::Perspective, 60.0, 45.0).unwrap_or(Projection::PANORAMA);
        let scene = Scene {
            eyes: 2,
            source: Frustum { size: uvec2(1024, 512), projections: [Projection::PANORAMA; 2] },
            view: Frustum { size: uvec2(400, 300), projections: [view; 2] },
            looks_around: true,
            depth: None,
            moves: false,
        };
        plan::lower(self, scene, &[port])
    }

    /// The port that is shown and exported.
    #[doc(hidden)]
    pub fn output(&self) -> Result<Port, GraphError> {
        let mut outputs = self.nodes.iter().filter(|(_, node)| node.kind == catalogue::OUTPUT).map(|(id, _)| id);
        match (outputs.next(), outputs.next()) {
            (Some(id), None) => Ok(Port { node: id.clone(), output: 0 }),
            (Some(first), Some(second)) => {
                Err(GraphError::in_node(second, format!("`{first}` and `{second}` are both output nodes; keep one")))
            }
            (None, _) => Err(GraphError::new("the graph has no output node")),
        }
    }

    /// `roots` and all that feeds them, each node after its sources.
    #[doc(hidden)]
    pub fn upstream_order<'a>(&self, roots: impl IntoIterator<Item = &'a str>) -> Result<Vec<&str>, GraphError> {
        let mut order = Vec::new();
        let mut path = Vec::new();
        for root in roots {
            self.node(root)?;
            self.visit(root, &mut path, &mut order)?;
        }
        Ok(order)
    }

    fn visit<'a>(&'a self, id: &str, path: &mut Vec<&'a str>, order: &mut Vec<&'a str>) -> Result<(), GraphError> {
        if let Some(start) = path.iter().position(|&visiting| visiting == id) {
            let circle: Vec<&str> = [id].into_iter().chain(path[start..].iter().rev().copied()).collect();
            return Err(GraphError::in_node(
                id,
                format!("`{id}` would feed itself in a cycle: {}", circle.join(" → ")),
            ));
        }
        if let Some((id, node)) = self.nodes.get_key_value(id).filter(|_| !order.contains(&id)) {
            path.push(id);
            for source in node.inputs.iter().flatten() {
                self.visit(&source.node, path, order)?;
            }
            path.pop();
            order.push(id);
        }
        Ok(())
    }

    pub(super) fn check_all_types(&self) -> Result<(), GraphError> {
        self.check_types(&self.upstream_order(self.nodes.keys().map(String::as_str))?)
    }

    pub(crate) fn check_types(&self, order: &[&str]) -> Result<(), GraphError> {
        self.infer_types(order).1.map_or(Ok(()), Err)
    }

    /// The types of all outputs, as far as the wires settle them.
    #[doc(hidden)]
    pub fn output_types(&self) -> OutputTypes<'_> {
        let all = || self.nodes.keys().map(String::as_str);
        self.infer_types(&self.upstream_order(all()).unwrap_or_else(|_| all().collect())).0
    }

    /// Goes on past the first error, which it returns too, so that the editor can colour a broken graph.
    fn infer_types<'a>(&self, order: &[&'a str]) -> (OutputTypes<'a>, Option<GraphError>) {
        let mut types = OutputTypes::new();
        let mut first_error = None;
        for &id in order {
            let node = &self.nodes[id];
            let mut refuse = |message: String| {
                first_error.get_or_insert_with(|| GraphError::in_node(id, message));
            };
            let given: Vec<Option<PortType>> = (node.inputs.iter())
                .map(|wire| wire.as_ref().and_then(|port| types.get(port.node.as_str())?[port.output]))
                .collect();
            for (place, (wire, given)) in node.inputs.iter().zip(&given).enumerate() {
                if let (Some(input), Some(port), Some(given)) = (node.kind.input(place), wire, given)
                    && !input.accepts.contains(given)
                {
                    let source = self.port_name(port);
                    let accepted = input.accepted();
                    refuse(format!("`{id}.{}` takes {accepted}, but `{source}` gives {}", input.name, given.name()));
                }
            }
            let mut joined = || {
                let all_wired = node
                    .kind
                    .inputs
                    .iter()
                    .zip(&given)
                    .all(|(input, given)| given.is_some() || input.need != Need::Required);
                let joined = given.iter().flatten().try_fold(PortType::Number, |so_far, &next| {
                    so_far.join(next).or_else(|| {
                        refuse(format!("`{id}` cannot combine {} with {}", so_far.name(), next.name()));
                        None
                    })
                });
                joined.filter(|_| all_wired)
            };
            let outputs = (0..node.kind.outputs.len()).map(|index| {
                if node.bypassed {
                    given[node.stand_in(index, &given)?]
                } else {
                    node.gives(index).or_else(&mut joined)
                }
            });
            let outputs = outputs.collect();
            types.insert(id, outputs);
        }
        (types, first_error)
    }
}
