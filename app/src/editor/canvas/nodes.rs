//! Draws the boxes for egui-snarl, and notes what the user does to them. A box is known by its place among the pieces.

use std::collections::HashMap;

use egui::emath::TSTransform;
use egui::layers::ShapeIdx;
use egui::{Color32, Painter, Pos2, Rect, RichText, Sense, Shape, Ui, vec2};
use egui_snarl::ui::{AnyPins, BackgroundPattern, PinInfo, SnarlPin, SnarlStyle, SnarlViewer};
use egui_snarl::{InPin, InPinId, NodeId, OutPin, OutPinId, Snarl};
use entoptic_nodes::graph::Port;
use entoptic_nodes::{Graph, PortType};
use entoptic_science::text::for_reading;

use super::{ZOOM_RANGE, header};
use crate::editor::action::{Actions, Show};
use crate::editor::commands::Command;
use crate::editor::context::Context;
use crate::editor::document::boxes::{Inlet, NodeBox};
use crate::editor::document::{GraphEdit, LooseWire};
use crate::editor::panels::Tab;
use crate::editor::selection::Select;
use crate::editor::style;

const FILL: Color32 = Color32::from_gray(44);

/// How the view is moved in this frame.
#[derive(Clone, Copy)]
pub struct Steering {
    pub forced: Option<TSTransform>,
    /// The pointer, and the factor to zoom about it by.
    pub wheel: Option<(Pos2, f32)>,
}

/// What is learnt by drawing, in the graph's own coordinates.
#[derive(Default)]
pub struct Drawn {
    /// Each box's frame by its key, in the order drawn.
    pub frames: Vec<(String, Rect)>,
    /// Where the pins are.
    pub inputs: HashMap<(String, usize), Pos2>,
    pub outputs: HashMap<Port, Pos2>,
    pub to_screen: TSTransform,
    /// A wire that was let go over nothing.
    pub dropped: Option<LooseWire>,
    /// Whether the button of the box under the pointer was clicked.
    pub wants_unfolding: bool,
    /// The canvas's painter, with a place that is kept under the boxes.
    pub underneath: Option<(Painter, ShapeIdx)>,
}

impl Drawn {
    pub fn frame_of(&self, key: &str) -> Option<Rect> {
        self.frames.iter().find(|(own, _)| own == key).map(|&(_, frame)| frame)
    }
}

pub struct NodeView<'a> {
    context: &'a Context<'a>,
    graph: &'a Graph,
    boxes: &'a [NodeBox],
    types: HashMap<&'a str, Vec<Option<PortType>>>,
    steering: Steering,
    /// The heights of the pins of the box that is being drawn.
    input_heights: Vec<f32>,
    output_heights: Vec<f32>,
    actions: &'a mut Actions,
    pub drawn: Drawn,
}

/// An optional input without a wire has a hollow pin and a pale name.
fn pin(
    ui: &mut Ui,
    name: &str,
    port_type: Option<PortType>,
    is_spare: bool,
    sense: Sense,
) -> (egui::Response, PinInfo) {
    let colour = style::port_colour(port_type);
    let text = RichText::new(name).size(12.5);
    let (text, fill, rim) = if is_spare {
        (text.italics().color(colour.lerp_to_gamma(FILL, 0.3)), FILL, colour)
    } else {
        (text.color(colour.lerp_to_gamma(Color32::WHITE, 0.35)), colour, Color32::from_gray(20))
    };
    let label = ui.add(egui::Label::new(text).sense(sense).extend());
    (label, PinInfo::circle().with_fill(fill).with_stroke((1.2, rim).into()).with_wire_color(colour))
}

impl<'a> NodeView<'a> {
    pub fn new(context: &'a Context<'a>, boxes: &'a [NodeBox], steering: Steering, actions: &'a mut Actions) -> Self {
        let graph = context.graph;
        Self {
            context,
            graph,
            boxes,
            types: graph.output_types(),
            steering,
            input_heights: Vec::new(),
            output_heights: Vec::new(),
            actions,
            drawn: Drawn::default(),
        }
    }

    fn inlet(&self, pin: InPinId) -> &'a Inlet {
        &self.boxes[pin.node.0].inlets[pin.input]
    }

    fn outlet(&self, pin: OutPinId) -> &'a Port {
        &self.boxes[pin.node.0].outlets[pin.output].port
    }

    /// A reroute is too small for the names of its pins.
    fn pin_name(&self, node: NodeId, name: &'a str) -> &'a str {
        if header::is_reroute(self.graph, &self.boxes[node.0]) { "" } else { name }
    }

    fn fault(&self, node_box: usize) -> Option<String> {
        let is_in_it = |id: &str| self.boxes[node_box].nodes.iter().any(|member| member == id);
        let fault = self.context.document.fault().filter(|fault| fault.node().is_some_and(is_in_it))?;
        Some(for_reading(&fault.to_string()))
    }
}

impl SnarlViewer<usize> for NodeView<'_> {
    fn title(&mut self, &node_box: &usize) -> String {
        self.boxes[node_box].key.clone()
    }

    fn inputs(&mut self, &node_box: &usize) -> usize {
        self.boxes[node_box].inlets.len()
    }

    fn outputs(&mut self, &node_box: &usize) -> usize {
        self.boxes[node_box].outlets.len()
    }

    fn current_transform(&mut self, to_screen: &mut TSTransform, _: &mut Snarl<usize>) {
        if let Some((pointer, factor)) = self.steering.wheel.filter(|(_, factor)| *factor != 1.0) {
            let factor = (to_screen.scaling * factor).clamp(ZOOM_RANGE[0], ZOOM_RANGE[1]) / to_screen.scaling;
            *to_screen = TSTransform::new(pointer.to_vec2() * (1.0 - factor), factor) * *to_screen;
        }
        *to_screen = self.steering.forced.unwrap_or(*to_screen);
        self.drawn.to_screen = *to_screen;
    }

    /// Wires and groups are drawn once the boxes have their places.
    fn draw_background(
        &mut self,
        _: Option<&BackgroundPattern>,
        _: &Rect,
        _: &SnarlStyle,
        _: &egui::Style,
        painter: &Painter,
        _: &Snarl<usize>,
    ) {
        self.drawn.underneath = Some((painter.clone(), painter.add(Shape::Noop)));
    }

    fn node_frame(
        &mut self,
        default: egui::Frame,
        _: NodeId,
        _: &[InPin],
        _: &[OutPin],
        _: &Snarl<usize>,
    ) -> egui::Frame {
        default.fill(FILL)
    }

    fn header_frame(
        &mut self,
        default: egui::Frame,
        node: NodeId,
        _: &[InPin],
        _: &[OutPin],
        _: &Snarl<usize>,
    ) -> egui::Frame {
        default.fill(header::colour(self.graph, &self.boxes[node.0]))
    }

    fn has_node_style(&mut self, _: NodeId, _: &[InPin], _: &[OutPin], _: &Snarl<usize>) -> bool {
        true
    }

    fn apply_node_style(&mut self, style: &mut egui::Style, _: NodeId, _: &[InPin], _: &[OutPin], _: &Snarl<usize>) {
        style.spacing.item_spacing = vec2(3.0, 0.0);
        style.spacing.interact_size.y = 14.0;
    }

    fn show_header(&mut self, node: NodeId, _: &[InPin], _: &[OutPin], ui: &mut Ui, _: &mut Snarl<usize>) {
        self.drawn.wants_unfolding |= header::show(ui, &self.boxes[node.0], self.context);
    }

    fn show_input(&mut self, in_pin: &InPin, ui: &mut Ui, _: &mut Snarl<usize>) -> impl SnarlPin + 'static {
        let Inlet { name, source, inputs } = self.inlet(in_pin.id);
        let (id, place) = &inputs[0];
        let node = &self.graph.nodes()[id];
        let Some(input) = node.kind.input(*place) else { return PinInfo::circle() };
        let is_spare = source.is_none() && !inputs.iter().any(|(id, place)| self.graph.nodes()[id].lacks_wire(*place));
        let wired = source.as_ref().and_then(|port| self.types[port.node.as_str()][port.output]);
        let port_type = wired.or((input.accepts.len() <= 2).then(|| input.accepts[0]));
        let (label, info) = pin(ui, self.pin_name(in_pin.id.node, name), port_type, is_spare, Sense::hover());
        self.input_heights.push(label.rect.center().y);
        let optional = if is_spare { " (optional)" } else { "" };
        label.on_hover_text(format!("Takes {}{optional}.\n{}", input.accepted(), for_reading(input.help)));
        info
    }

    fn show_output(&mut self, out_pin: &OutPin, ui: &mut Ui, _: &mut Snarl<usize>) -> impl SnarlPin + 'static {
        let port = self.outlet(out_pin.id);
        let output = &self.graph.nodes()[&port.node].kind.outputs[port.output];
        let port_type = self.types[port.node.as_str()][port.output];
        let name = self.pin_name(out_pin.id.node, &self.boxes[out_pin.id.node.0].outlets[out_pin.id.output].name);
        let (label, info) = pin(ui, name, port_type, false, Sense::click());
        self.output_heights.push(label.rect.center().y);
        let name = self.graph.port_name(port);
        if self.context.selection.port.as_ref() == Some(&name) {
            ui.painter().hline(label.rect.x_range(), label.rect.bottom(), (1.5, style::ACCENT));
        }
        let gives = port_type.map_or("what it takes", PortType::name);
        if label.on_hover_text(format!("Gives {gives}. Click to see it.\n{}", for_reading(output.help))).clicked() {
            self.actions.push(Select::Inspect(Some(name)));
            self.actions.push(Show::Tab(Tab::Node));
        }
        info
    }

    fn final_node_rect(&mut self, node: NodeId, frame: Rect, ui: &mut Ui, _: &mut Snarl<usize>) {
        let node_box = &self.boxes[node.0];
        let selected = node_box.has_any_of(&self.context.selection.nodes).then_some(style::ACCENT);
        if let Some(colour) = self.fault(node.0).map(|_| style::ERROR).or(selected) {
            ui.painter().rect_stroke(frame, 5.0, (2.0, colour), egui::StrokeKind::Outside);
        }
        for (inlet, y) in node_box.inlets.iter().zip(self.input_heights.drain(..)) {
            self.drawn.inputs.extend(inlet.inputs.iter().map(|input| (input.clone(), Pos2::new(frame.left(), y))));
        }
        for (outlet, y) in node_box.outlets.iter().zip(self.output_heights.drain(..)) {
            self.drawn.outputs.insert(outlet.port.clone(), Pos2::new(frame.right(), y));
        }
        self.drawn.frames.push((node_box.key.clone(), frame));
    }

    fn has_on_hover_popup(&mut self, &node_box: &usize) -> bool {
        self.fault(node_box).is_some()
    }

    fn show_on_hover_popup(&mut self, node: NodeId, _: &[InPin], _: &[OutPin], ui: &mut Ui, _: &mut Snarl<usize>) {
        ui.colored_label(style::ERROR, self.fault(node.0).unwrap_or_default());
    }

    fn has_node_menu(&mut self, _: &usize) -> bool {
        true
    }

    fn show_node_menu(&mut self, _: NodeId, _: &[InPin], _: &[OutPin], ui: &mut Ui, _: &mut Snarl<usize>) {
        use Command::{Bypass, Delete, Duplicate, Fold, Group, Rename, Ungroup};
        // A menu keeps the width that it first had, which is none if nothing was selected yet.
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        for command in [Rename, Bypass, Duplicate, Group, Ungroup, Fold, Delete] {
            if command.can_run(self.context) && ui.button(command.label()).clicked() {
                command.run(self.context, self.actions);
            }
        }
    }

    /// Opens our own menu instead, which can be searched.
    fn has_dropped_wire_menu(&mut self, pins: AnyPins<'_>, _: &mut Snarl<usize>) -> bool {
        self.drawn.dropped = match pins {
            AnyPins::Out(pins) => pins.first().map(|&pin| LooseWire::From(self.outlet(pin).clone())),
            AnyPins::In(pins) => pins.first().map(|&pin| LooseWire::Into(self.inlet(pin).inputs.clone())),
        };
        false
    }

    fn connect(&mut self, from: &OutPin, to: &InPin, _: &mut Snarl<usize>) {
        self.actions.push(GraphEdit::Connect(self.outlet(from.id).clone(), self.inlet(to.id).inputs.clone()));
    }

    fn drop_outputs(&mut self, pin: &OutPin, _: &mut Snarl<usize>) {
        let port = self.outlet(pin.id);
        let fed =
            self.boxes.iter().flat_map(|node_box| &node_box.inlets).filter(|inlet| inlet.source.as_ref() == Some(port));
        self.actions.push(GraphEdit::Disconnect(fed.flat_map(|inlet| inlet.inputs.clone()).collect()));
    }

    fn drop_inputs(&mut self, pin: &InPin, _: &mut Snarl<usize>) {
        self.actions.push(GraphEdit::Disconnect(self.inlet(pin.id).inputs.clone()));
    }
}
