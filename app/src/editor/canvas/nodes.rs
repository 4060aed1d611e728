//! Draws the nodes for egui-snarl, and notes what the user does to them.

use std::collections::HashMap;

use egui::emath::TSTransform;
use egui::{Align, Color32, FontId, Layout, Margin, Pos2, Rect, RichText, Sense, Ui, Vec2, vec2};
use egui_snarl::ui::{AnyPins, BackgroundPattern, PinInfo, SnarlPin, SnarlStyle, SnarlViewer};
use egui_snarl::{InPin, NodeId, OutPin, Snarl};
use entoptic_nodes::graph::{Node, Port};
use entoptic_nodes::{Graph, PortType};

use super::{ZOOM_RANGE, inspect};
use crate::editor::action::Actions;
use crate::editor::commands::Command;
use crate::editor::context::Context;
use crate::editor::document::{GraphEdit, LooseWire};
use crate::editor::preview::Face;
use crate::editor::style;

/// Around a group's nodes, with room for its title.
pub const GROUP_MARGIN: Margin = Margin { left: 9, right: 9, top: 21, bottom: 5 };
const HEADER: Vec2 = vec2(136.0, 30.0);
const THUMBNAIL_WIDTH: f32 = 44.0;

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
    /// Each node's frame, in the order drawn.
    pub frames: Vec<(String, Rect)>,
    /// Of each node's title and each `NODE.PORT`'s pin.
    pub places: HashMap<String, Pos2>,
    pub to_screen: TSTransform,
    /// A wire that was let go over nothing.
    pub dropped: Option<LooseWire>,
}

struct DrawnPin {
    name: String,
    y: f32,
    is_input: bool,
}

pub struct NodeView<'a> {
    context: &'a Context<'a>,
    graph: &'a Graph,
    types: HashMap<&'a str, Vec<Option<PortType>>>,
    steering: Steering,
    before: &'a Drawn,
    /// Those of the node at work.
    pins: Vec<DrawnPin>,
    actions: &'a mut Actions,
    pub drawn: Drawn,
}

impl<'a> NodeView<'a> {
    pub fn new(context: &'a Context<'a>, steering: Steering, before: &'a Drawn, actions: &'a mut Actions) -> Self {
        let graph = context.graph;
        let types = graph.output_types();
        Self { context, graph, types, steering, before, pins: Vec::new(), actions, drawn: Drawn::default() }
    }

    fn node(&self, node: NodeId) -> (&'a String, &'a Node) {
        self.graph.nodes().get_index(node.0).expect("the canvas is made from this graph")
    }

    fn port(&self, pin: egui_snarl::OutPinId) -> Port {
        Port { node: self.node(pin.node).0.clone(), output: pin.output }
    }

    fn fault(&self, id: &str) -> Option<String> {
        self.context.document.fault().filter(|fault| fault.node() == Some(id)).map(ToString::to_string)
    }

    fn pin(
        &mut self,
        ui: &mut Ui,
        id: &str,
        name: &str,
        port_type: Option<PortType>,
        is_input: bool,
    ) -> (egui::Response, PinInfo) {
        let colour = style::port_colour(port_type);
        let text = RichText::new(name).size(12.5).color(colour.lerp_to_gamma(Color32::WHITE, 0.35));
        let label =
            ui.add(egui::Label::new(text).sense(if is_input { Sense::hover() } else { Sense::click() }).extend());
        self.pins.push(DrawnPin { name: format!("{id}.{name}"), y: label.rect.center().y, is_input });
        (
            label,
            PinInfo::circle()
                .with_fill(colour)
                .with_stroke((1.0, Color32::from_gray(20)).into())
                .with_wire_color(colour.gamma_multiply(0.6)),
        )
    }

    fn disconnect_all(&mut self, inputs: impl Iterator<Item = egui_snarl::InPinId>) {
        let inputs = inputs.map(|pin| (self.node(pin.node).0.clone(), pin.input)).collect();
        self.actions.push(GraphEdit::Disconnect(inputs));
    }
}

impl SnarlViewer<String> for NodeView<'_> {
    fn title(&mut self, id: &String) -> String {
        id.clone()
    }

    fn inputs(&mut self, id: &String) -> usize {
        self.graph.nodes()[id].inputs.len()
    }

    fn outputs(&mut self, id: &String) -> usize {
        self.graph.nodes()[id].kind.outputs.len()
    }

    fn current_transform(&mut self, to_screen: &mut TSTransform, _: &mut Snarl<String>) {
        if let Some((pointer, factor)) = self.steering.wheel.filter(|(_, factor)| *factor != 1.0) {
            let factor = (to_screen.scaling * factor).clamp(ZOOM_RANGE[0], ZOOM_RANGE[1]) / to_screen.scaling;
            *to_screen = TSTransform::new(pointer.to_vec2() * (1.0 - factor), factor) * *to_screen;
        }
        *to_screen = self.steering.forced.unwrap_or(*to_screen);
        self.drawn.to_screen = *to_screen;
    }

    fn draw_background(
        &mut self,
        _: Option<&BackgroundPattern>,
        _: &Rect,
        _: &SnarlStyle,
        _: &egui::Style,
        painter: &egui::Painter,
        _: &Snarl<String>,
    ) {
        for group in &self.graph.layout.groups {
            let members = self.before.frames.iter().filter(|(id, _)| group.nodes.contains(id));
            if let Some(frame) = members.map(|(_, frame)| *frame).reduce(Rect::union).map(|all| all + GROUP_MARGIN) {
                painter.rect_filled(frame, 7.0, Color32::from_gray(32));
                painter.text(
                    frame.min + vec2(10.0, 2.0),
                    egui::Align2::LEFT_TOP,
                    &group.title,
                    FontId::proportional(14.0),
                    Color32::from_gray(190),
                );
            }
        }
    }

    fn header_frame(
        &mut self,
        default: egui::Frame,
        node: NodeId,
        _: &[InPin],
        _: &[OutPin],
        _: &Snarl<String>,
    ) -> egui::Frame {
        let (_, node) = self.node(node);
        default.fill(if node.bypassed { Color32::from_gray(34) } else { style::category_colour(node.kind.category) })
    }

    fn has_node_style(&mut self, _: NodeId, _: &[InPin], _: &[OutPin], _: &Snarl<String>) -> bool {
        true
    }

    fn apply_node_style(&mut self, style: &mut egui::Style, _: NodeId, _: &[InPin], _: &[OutPin], _: &Snarl<String>) {
        style.spacing.item_spacing = vec2(3.0, 0.0);
        style.spacing.interact_size.y = 14.0;
    }

    fn show_header(&mut self, node: NodeId, _: &[InPin], _: &[OutPin], ui: &mut Ui, _: &mut Snarl<String>) {
        let (id, node) = self.node(node);
        let (header, _) = ui.allocate_exact_size(HEADER, Sense::hover());
        let (words, face) = header.split_left_right_at_x(header.right() - THUMBNAIL_WIDTH);
        let mut words = ui.new_child(egui::UiBuilder::new().max_rect(words).layout(Layout::top_down(Align::Min)));
        let title = RichText::new(id).size(14.5).color(Color32::WHITE);
        words.add(
            egui::Label::new(if node.bypassed { title.strikethrough() } else { title })
                .truncate()
                .show_tooltip_when_elided(false),
        );
        let kind = RichText::new(if node.bypassed { "bypassed" } else { node.kind.title })
            .size(10.5)
            .color(Color32::from_gray(200));
        words.add(egui::Label::new(kind).truncate().show_tooltip_when_elided(false));
        self.drawn.places.insert(id.clone(), header.left_center() + vec2(20.0, 0.0));
        match self.context.preview.face(id) {
            Some(Face::Picture(texture, _)) => {
                let size = texture.size_vec2() * (face.size() / texture.size_vec2()).min_elem();
                egui::Image::new(texture)
                    .corner_radius(2)
                    .paint_at(ui, egui::Align2::RIGHT_CENTER.align_size_within_rect(size, face));
            }
            Some(Face::Text(text)) => {
                ui.painter().text(
                    face.right_center(),
                    egui::Align2::RIGHT_CENTER,
                    text,
                    FontId::proportional(13.0),
                    style::ACCENT,
                );
            }
            None => {}
        }
    }

    fn show_input(&mut self, pin: &InPin, ui: &mut Ui, _: &mut Snarl<String>) -> impl SnarlPin + 'static {
        let (id, node) = self.node(pin.id.node);
        let input = &node.kind.inputs[pin.id.input];
        let wired = node.inputs[pin.id.input].as_ref().and_then(|port| self.types[port.node.as_str()][port.output]);
        let (label, info) =
            self.pin(ui, id, input.name, wired.or((input.accepts.len() <= 2).then(|| input.accepts[0])), true);
        label.on_hover_text(format!(
            "Takes {}{}.\n{}",
            input.accepted(),
            if input.required { "" } else { " (optional)" },
            input.help
        ));
        info
    }

    fn show_output(&mut self, pin: &OutPin, ui: &mut Ui, _: &mut Snarl<String>) -> impl SnarlPin + 'static {
        let (id, node) = self.node(pin.id.node);
        let output = &node.kind.outputs[pin.id.output];
        let port_type = self.types[id.as_str()][pin.id.output];
        let (label, info) = self.pin(ui, id, output.name, port_type, false);
        let name = self.graph.port_name(&self.port(pin.id));
        if self.context.selection.port.as_ref() == Some(&name) {
            ui.painter().hline(label.rect.x_range(), label.rect.bottom(), (1.5, style::ACCENT));
        }
        let help =
            format!("Gives {}. Click to see it.\n{}", port_type.map_or("what it takes", PortType::name), output.help);
        if label.on_hover_text(help).clicked() {
            inspect(name, self.actions);
        }
        info
    }

    fn final_node_rect(&mut self, node: NodeId, frame: Rect, ui: &mut Ui, _: &mut Snarl<String>) {
        let (id, _) = self.node(node);
        let outline = if self.fault(id).is_some() {
            Some(style::ERROR)
        } else {
            self.context.selection.nodes.contains(id).then_some(style::ACCENT)
        };
        if let Some(colour) = outline {
            ui.painter().rect_stroke(frame, 5.0, (2.0, colour), egui::StrokeKind::Outside);
        }
        for DrawnPin { name, y, is_input } in self.pins.drain(..) {
            self.drawn.places.insert(name, Pos2::new(if is_input { frame.left() } else { frame.right() }, y));
        }
        self.drawn.frames.push((id.clone(), frame));
    }

    fn has_on_hover_popup(&mut self, id: &String) -> bool {
        self.fault(id).is_some()
    }

    fn show_on_hover_popup(&mut self, node: NodeId, _: &[InPin], _: &[OutPin], ui: &mut Ui, _: &mut Snarl<String>) {
        ui.colored_label(style::ERROR, self.fault(self.node(node).0).unwrap_or_default());
    }

    fn has_node_menu(&mut self, _: &String) -> bool {
        true
    }

    fn show_node_menu(&mut self, _: NodeId, _: &[InPin], _: &[OutPin], ui: &mut Ui, _: &mut Snarl<String>) {
        for (label, command) in [
            ("Rename…", Command::Rename),
            ("Bypass", Command::Bypass),
            ("Duplicate", Command::Duplicate),
            ("Delete", Command::Delete),
        ] {
            if ui.button(label).clicked() {
                command.run(self.context, self.actions);
            }
        }
    }

    /// Opens our own menu instead, which can be searched.
    fn has_dropped_wire_menu(&mut self, pins: AnyPins<'_>, _: &mut Snarl<String>) -> bool {
        self.drawn.dropped = match pins {
            AnyPins::Out(pins) => pins.first().map(|&pin| LooseWire::From(self.port(pin))),
            AnyPins::In(pins) => pins.first().map(|pin| LooseWire::Into(self.node(pin.node).0.clone(), pin.input)),
        };
        false
    }

    fn connect(&mut self, from: &OutPin, to: &InPin, _: &mut Snarl<String>) {
        self.actions.push(GraphEdit::Connect(self.port(from.id), self.node(to.id.node).0.clone(), to.id.input));
    }

    fn disconnect(&mut self, _: &OutPin, to: &InPin, _: &mut Snarl<String>) {
        self.disconnect_all([to.id].into_iter());
    }

    fn drop_outputs(&mut self, pin: &OutPin, _: &mut Snarl<String>) {
        self.disconnect_all(pin.remotes.iter().copied());
    }

    fn drop_inputs(&mut self, pin: &InPin, _: &mut Snarl<String>) {
        self.disconnect_all([pin.id].into_iter());
    }
}
