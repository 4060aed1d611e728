//! The graph's canvas. egui-snarl is only the view: its nodes are made from the document every
//! frame, and what the user does to them comes back as edits.

mod add_menu;
mod nodes;

use std::collections::HashMap;

use add_menu::AddMenu;
use egui::emath::TSTransform;
use egui::{Color32, Pos2, Rect, Stroke, Ui, Vec2};
use egui_snarl::ui::{BackgroundPattern, PinPlacement, SelectionStyle, SnarlStyle, SnarlWidget};
use egui_snarl::{InPinId, NodeId, OutPinId, Snarl};
use entoptic_nodes::Graph;
use nodes::{Gesture, NodeView};

use super::Editor;
use super::document::{Edit, LooseWire};
use super::menu::Command;
use super::panels::Tab;

const ZOOM_RANGE: [f32; 2] = [0.15, 2.0];
const BACKGROUND: Color32 = Color32::from_gray(22);
/// Nodes learn their size by being drawn, so framing takes a few frames.
const FRAMING_FRAMES: u8 = 4;

pub struct Canvas {
    pub selection: Vec<String>,
    /// Where each node's title and each `NODE.PORT`'s pin is on the screen.
    pub places: HashMap<String, Pos2>,
    /// Each node's frame in the graph's own coordinates, in the order drawn.
    frames: Vec<(String, Rect)>,
    to_screen: TSTransform,
    area: Rect,
    frames_to_fit: u8,
    /// Until the user pans or zooms, the graph stays framed as its panel changes size.
    is_framed: bool,
    add_menu: Option<AddMenu>,
    /// The node under the pointer when its button went down, and where that was.
    pressed: Option<(Option<String>, Pos2)>,
}

impl Default for Canvas {
    fn default() -> Self {
        Self {
            selection: Vec::new(),
            places: HashMap::new(),
            frames: Vec::new(),
            to_screen: TSTransform::IDENTITY,
            area: Rect::ZERO,
            frames_to_fit: FRAMING_FRAMES,
            is_framed: true,
            add_menu: None,
            pressed: None,
        }
    }
}

impl Canvas {
    pub fn frame_all(&mut self) {
        self.frames_to_fit = FRAMING_FRAMES;
        self.is_framed = true;
    }

    /// Opens the add menu at the pointer, or in the middle if that is elsewhere.
    pub fn offer_nodes(&mut self, pointer: Option<Pos2>, wire: Option<LooseWire>) {
        let at = pointer.filter(|pointer| self.area.contains(*pointer)).unwrap_or(self.area.center());
        self.add_menu = Some(AddMenu::new(at, self.to_screen.inverse() * at, wire));
    }

    fn fitted(&self) -> Option<TSTransform> {
        let all = self.frames.iter().map(|(_, frame)| *frame).reduce(Rect::union)? + nodes::GROUP_MARGIN;
        let scale = ((self.area.size() - Vec2::splat(10.0)) / all.size()).min_elem().clamp(ZOOM_RANGE[0], 1.1);
        Some(TSTransform::new(self.area.center().to_vec2() - all.center().to_vec2() * scale, scale))
    }
}

fn snarl_of(graph: &Graph) -> Snarl<String> {
    let mut snarl = Snarl::new();
    for id in graph.nodes().keys() {
        snarl.insert_node(graph.layout.positions.get(id).copied().unwrap_or_default().into(), id.clone());
    }
    for (index, node) in graph.nodes().values().enumerate() {
        for (input, port) in node.inputs.iter().enumerate().filter_map(|(input, wire)| Some((input, wire.as_ref()?))) {
            let source = NodeId(graph.nodes().get_index_of(&port.node).unwrap_or(index));
            snarl.connect(OutPinId { node: source, output: port.output }, InPinId { node: NodeId(index), input });
        }
    }
    snarl
}

fn snarl_style() -> SnarlStyle {
    let frame = egui::Frame::new().corner_radius(5).inner_margin(egui::Margin::symmetric(6, 3));
    SnarlStyle {
        node_frame: Some(frame.fill(Color32::from_gray(44))),
        header_frame: Some(frame),
        header_drag_space: Some(Vec2::ZERO),
        collapsible: Some(false),
        pin_size: Some(11.0),
        pin_placement: Some(PinPlacement::Edge),
        wire_width: Some(1.6),
        wire_frame_size: Some(28.0),
        bg_frame: Some(egui::Frame::new().fill(BACKGROUND)),
        bg_pattern: Some(BackgroundPattern::NoPattern),
        min_scale: Some(ZOOM_RANGE[0]),
        max_scale: Some(ZOOM_RANGE[1]),
        centering: Some(false),
        // The selection is ours, and drawn as a node's outline.
        select_style: Some(SelectionStyle { stroke: Stroke::NONE, fill: Color32::TRANSPARENT, ..Default::default() }),
        ..SnarlStyle::new()
    }
}

/// What the pins' colours stand for.
fn port_types(ui: &mut Ui) {
    use entoptic_nodes::PortType::*;
    ui.horizontal(|ui| {
        for port_type in [SceneLight, DisplayColour, RealField, ComplexField, Kernel, Number, Gaze, Observer] {
            ui.label(
                egui::RichText::new(format!("● {} ", port_type.name()))
                    .small()
                    .color(super::style::port_colour(Some(port_type))),
            );
        }
    });
}

impl Editor {
    pub(in crate::editor) fn graph_canvas(&mut self, ui: &mut Ui) {
        egui::Panel::bottom("port types")
            .show_separator_line(false)
            .frame(egui::Frame::new().fill(BACKGROUND).inner_margin(egui::Margin::symmetric(8, 0)))
            .show(ui, port_types);
        let graph = self.document.graph().clone();
        let area = ui.available_rect_before_wrap();
        if std::mem::replace(&mut self.canvas.area, area) != area && self.canvas.is_framed {
            self.canvas.frame_all();
        }
        let forced = self.canvas.fitted().filter(|_| self.canvas.frames_to_fit > 0);
        if self.canvas.frames_to_fit > 0 {
            self.canvas.frames_to_fit -= 1;
            ui.ctx().request_repaint();
        }
        // As in other node editors, the wheel zooms.
        let is_uncovered =
            |pointer: &Pos2| ui.ctx().layer_id_at(*pointer).is_none_or(|layer| layer.order == ui.layer_id().order);
        let pointer = ui.ctx().pointer_hover_pos().filter(|pointer| area.contains(*pointer) && is_uncovered(pointer));
        let wheel = pointer.map(|pointer| {
            (pointer, ui.input_mut(|input| (std::mem::take(&mut input.smooth_scroll_delta.y) / 500.0).exp()))
        });

        let mut snarl = snarl_of(&graph);
        let mut view = NodeView::new(self, &graph, forced, wheel);
        let background =
            SnarlWidget::new().id("graph canvas".into()).style(snarl_style()).show(&mut snarl, &mut view, ui);
        let NodeView { frames, places, to_screen, gestures, .. } = view;
        let hovered = pointer
            .and_then(|pointer| frames.iter().rfind(|(_, frame)| (to_screen * *frame).contains(pointer)))
            .map(|(id, _)| id.clone());
        self.canvas.is_framed &=
            forced.is_some() || self.canvas.frames.is_empty() || to_screen == self.canvas.to_screen;
        self.canvas.places = places.into_iter().map(|(name, place)| (name, to_screen * place)).collect();
        self.canvas.frames = frames;
        self.canvas.to_screen = to_screen;

        self.select_and_move(ui, &background, hovered, &snarl);
        if background.secondary_clicked() {
            self.canvas.offer_nodes(ui.ctx().pointer_interact_pos(), None);
        }
        for gesture in gestures {
            match gesture {
                Gesture::Edit(edit) => self.edit(edit),
                Gesture::Inspect(port) => self.inspect(&port),
                Gesture::DropWire(wire) => self.canvas.offer_nodes(ui.ctx().pointer_interact_pos(), Some(wire)),
                Gesture::Run(command) => self.run(command),
            }
        }
        self.show_add_menu(ui);
    }

    fn inspect(&mut self, name: &str) {
        let graph = self.document.graph();
        let port = graph.port(name).ok().filter(|port| graph.output().as_ref() != Ok(port));
        self.viewer.port = port.map(|port| graph.port_name(&port));
        self.panels.tab = Tab::Node;
    }

    fn select_and_move(
        &mut self,
        ui: &Ui,
        background: &egui::Response,
        hovered: Option<String>,
        snarl: &Snarl<String>,
    ) {
        let (pointer, adds) = ui.input(|input| (input.pointer.clone(), input.modifiers.shift));
        let canvas = &mut self.canvas;
        if pointer.any_pressed() {
            canvas.pressed = pointer
                .interact_pos()
                .filter(|_| hovered.is_some() || background.contains_pointer())
                .map(|at| (hovered.clone(), at));
            match hovered {
                Some(id) if adds && canvas.selection.contains(&id) => {
                    canvas.selection.retain(|selected| *selected != id)
                }
                Some(id) if adds => canvas.selection.push(id),
                Some(id) if !canvas.selection.contains(&id) => canvas.selection = vec![id],
                _ => {}
            }
        }
        match canvas.pressed.clone() {
            Some((Some(id), _)) if pointer.primary_clicked() && !adds => {
                canvas.selection = vec![id.clone()];
                self.inspect(&id);
            }
            Some((Some(id), _)) => {
                let moved = snarl
                    .nodes_pos()
                    .find(|(_, node)| **node == id)
                    .zip(self.document.graph().layout.positions.get(&id));
                if let Some(offset) =
                    moved.map(|((now, _), &before)| now - Pos2::from(before)).filter(|offset| *offset != Vec2::ZERO)
                {
                    self.edit(Edit::Move(self.canvas.selection.clone(), offset.into()));
                }
            }
            Some((None, _)) if background.double_clicked() => self.run(Command::FrameAll),
            Some((None, _)) if background.clicked() && !adds => {
                canvas.selection = Vec::new();
                self.viewer.port = None;
            }
            Some((None, start)) if adds && pointer.primary_released() => {
                let swept =
                    canvas.to_screen.inverse() * Rect::from_two_pos(start, pointer.interact_pos().unwrap_or(start));
                let inside = canvas
                    .frames
                    .iter()
                    .filter(|(id, frame)| frame.intersects(swept) && !canvas.selection.contains(id));
                canvas.selection.extend(inside.map(|(id, _)| id.clone()).collect::<Vec<_>>());
            }
            _ => {}
        }
        if !pointer.any_down() {
            self.canvas.pressed = None;
        }
    }
}
