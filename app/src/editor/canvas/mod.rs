//! The graph's canvas. egui-snarl is only the view: its nodes are made from the document every
//! frame, and what the user does to them comes back as edits.

mod add_menu;
mod nodes;

use add_menu::AddMenu;
use egui::emath::TSTransform;
use egui::{Color32, Pos2, Rect, Response, Stroke, Ui, Vec2};
use egui_snarl::ui::{BackgroundPattern, PinPlacement, SelectionStyle, SnarlStyle, SnarlWidget};
use egui_snarl::{InPinId, NodeId, OutPinId, Snarl};
use entoptic_nodes::Graph;
use nodes::{Drawn, NodeView, Steering};

use super::action::{Actions, Show};
use super::context::Context;
use super::document::{GraphEdit, LooseWire};
use super::panels::Tab;
use super::selection::Select;
use super::style;

const ZOOM_RANGE: [f32; 2] = [0.15, 2.0];
pub const BACKGROUND: Color32 = Color32::from_gray(22);
/// Nodes learn their size by being drawn, so framing takes a few frames.
const FRAMING_FRAMES: u8 = 4;

pub struct Canvas {
    /// In the last frame.
    drawn: Drawn,
    area: Rect,
    frames_to_fit: u8,
    /// Until the user pans or zooms, the graph stays framed as its panel changes size.
    is_framed: bool,
    add_menu: Option<AddMenu>,
    pressed: Option<Pressed>,
}

/// What was under the pointer when its button went down.
#[derive(Clone)]
enum Pressed {
    Node(String),
    Background(Pos2),
}

impl Default for Canvas {
    fn default() -> Self {
        Self {
            drawn: Drawn::default(),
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
        self.add_menu = Some(AddMenu::new(at, self.drawn.to_screen.inverse() * at, wire));
    }

    /// Where a node's title is on the screen, or the pin of `NODE.PORT`.
    pub fn place_of(&self, name: &str) -> Option<Pos2> {
        Some(self.drawn.to_screen * *self.drawn.places.get(name)?)
    }

    fn fitted(&self) -> Option<TSTransform> {
        let all = self.drawn.frames.iter().map(|(_, frame)| *frame).reduce(Rect::union)? + nodes::GROUP_MARGIN;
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
                    .color(style::port_colour(Some(port_type))),
            );
        }
    });
}

fn inspect(name: String, actions: &mut Actions) {
    actions.push(Select::Inspect(Some(name)));
    actions.push(Show::Tab(Tab::Node));
}

impl Canvas {
    pub fn show(&mut self, ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
        egui::Panel::bottom("port types")
            .show_separator_line(false)
            .frame(egui::Frame::new().fill(BACKGROUND).inner_margin(egui::Margin::symmetric(8, 0)))
            .show(ui, port_types);
        let area = ui.available_rect_before_wrap();
        if area != self.area && self.is_framed {
            self.frame_all();
        }
        self.area = area;
        let is_uncovered =
            |pointer: &Pos2| ui.ctx().layer_id_at(*pointer).is_none_or(|layer| layer.order == ui.layer_id().order);
        let pointer = ui.ctx().pointer_hover_pos().filter(|pointer| area.contains(*pointer) && is_uncovered(pointer));
        let steering = self.steering(ui, pointer);

        let mut snarl = snarl_of(context.graph);
        let mut view = NodeView::new(context, steering, &self.drawn, actions);
        let background =
            SnarlWidget::new().id("graph canvas".into()).style(snarl_style()).show(&mut snarl, &mut view, ui);
        let drawn = view.drawn;
        let is_moved_by_user =
            steering.forced.is_none() && !self.drawn.frames.is_empty() && drawn.to_screen != self.drawn.to_screen;
        self.is_framed &= !is_moved_by_user;
        self.drawn = drawn;

        self.press(ui, &background, pointer, &context.selection.nodes, actions);
        match self.pressed.clone() {
            Some(Pressed::Node(id)) => click_or_move(ui, id, &snarl, context, actions),
            Some(Pressed::Background(start)) => self.click_or_sweep(ui, &background, start, context, actions),
            None => {}
        }
        self.pressed.take_if(|_| !ui.input(|input| input.pointer.any_down()));
        let dropped = self.drawn.dropped.take();
        if dropped.is_some() || background.secondary_clicked() {
            self.offer_nodes(ui.ctx().pointer_interact_pos(), dropped);
        }
        self.add_menu = self.add_menu.take().and_then(|menu| menu.show(ui, context.graph, actions));
    }

    fn steering(&mut self, ui: &Ui, pointer: Option<Pos2>) -> Steering {
        let forced = self.fitted().filter(|_| self.frames_to_fit > 0);
        if self.frames_to_fit > 0 {
            self.frames_to_fit -= 1;
            ui.ctx().request_repaint();
        }
        // As in other node editors, the wheel zooms.
        let take_scroll = || ui.input_mut(|input| std::mem::take(&mut input.smooth_scroll_delta.y));
        Steering { forced, wheel: pointer.map(|pointer| (pointer, style::magnification(take_scroll()))) }
    }

    /// A node is selected as soon as the button goes down, so that it can be dragged with the others.
    fn press(
        &mut self,
        ui: &Ui,
        background: &Response,
        pointer: Option<Pos2>,
        selected: &[String],
        actions: &mut Actions,
    ) {
        if !ui.input(|input| input.pointer.any_pressed()) {
            return;
        }
        let Drawn { frames, to_screen, .. } = &self.drawn;
        let hovered =
            pointer.and_then(|pointer| frames.iter().rfind(|(_, frame)| (*to_screen * *frame).contains(pointer)));
        let Some((id, _)) = hovered else {
            self.pressed = pointer.filter(|_| background.contains_pointer()).map(Pressed::Background);
            return;
        };
        self.pressed = Some(Pressed::Node(id.clone()));
        let adds = ui.input(|input| input.modifiers.shift);
        let mut nodes = selected.to_vec();
        match (adds, selected.contains(id)) {
            (true, true) => nodes.retain(|other| other != id),
            (true, false) => nodes.push(id.clone()),
            (false, true) => {}
            (false, false) => nodes = vec![id.clone()],
        }
        actions.push(Select::Nodes(nodes));
    }

    fn click_or_sweep(
        &mut self,
        ui: &Ui,
        background: &Response,
        start: Pos2,
        context: &Context<'_>,
        actions: &mut Actions,
    ) {
        let adds = ui.input(|input| input.modifiers.shift);
        let released_at = ui.input(|input| input.pointer.interact_pos().filter(|_| input.pointer.primary_released()));
        if background.double_clicked() {
            self.frame_all();
        } else if background.clicked() && !adds {
            actions.push(Select::Nodes(Vec::new()));
            actions.push(Select::Inspect(None));
        } else if let Some(end) = released_at.filter(|_| adds) {
            let selected = &context.selection.nodes;
            let swept = self.drawn.to_screen.inverse() * Rect::from_two_pos(start, end);
            let inside =
                self.drawn.frames.iter().filter(|(id, frame)| frame.intersects(swept) && !selected.contains(id));
            actions.push(Select::Nodes(selected.iter().chain(inside.map(|(id, _)| id)).cloned().collect()));
        }
    }
}

fn click_or_move(ui: &Ui, id: String, snarl: &Snarl<String>, context: &Context<'_>, actions: &mut Actions) {
    if ui.input(|input| input.pointer.primary_clicked() && !input.modifiers.shift) {
        actions.push(Select::Nodes(vec![id.clone()]));
        inspect(id, actions);
        return;
    }
    let now = snarl.nodes_pos().find(|(_, node)| **node == id).map(|(place, _)| place);
    let before = context.graph.layout.positions.get(&id).copied().map(Pos2::from);
    if let Some(offset) = now.zip(before).map(|(now, before)| now - before).filter(|offset| *offset != Vec2::ZERO) {
        actions.push(GraphEdit::Move(context.selection.nodes.clone(), offset.into()));
    }
}
