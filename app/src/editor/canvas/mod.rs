//! The graph's canvas. egui-snarl only draws the boxes and lets their pins be dragged. They are made from the document
//! every frame, and what the user does to them comes back as edits. The wires are our own, since its curves pass behind boxes.

mod add_menu;
mod groups;
mod header;
mod nodes;
mod offers;
mod pointer;
mod routing;
mod wires;

use add_menu::AddMenu;
use egui::emath::TSTransform;
use egui::{Color32, Pos2, Rect, Shape, Stroke, Ui, Vec2, vec2};
use egui_snarl::Snarl;
use egui_snarl::ui::{BackgroundPattern, PinPlacement, SelectionStyle, SnarlStyle, SnarlWidget};
use entoptic_nodes::Graph;
use entoptic_nodes::graph::Port;
use nodes::{Drawn, NodeView, Steering};
use offers::Spot;
use pointer::{CanvasState, Pressed};
use wires::Wires;

use super::action::Actions;
use super::context::Context;
use super::document::boxes::{NodeBox, bounds_of, boxes};
use super::document::{self, LooseWire};
use super::group_folder::GroupFolder;
use super::selection::Select;
use super::style;

const ZOOM_RANGE: [f32; 2] = [0.15, 2.0];
pub const BACKGROUND: Color32 = Color32::from_gray(22);
/// Boxes learn their size by being drawn, so framing takes a few frames.
const FRAMING_FRAMES: u8 = 5;
/// At this scale the names of the nodes are read with ease.
const READABLE_SCALE: f32 = 0.7;
/// The key, and the margin that framing leaves.
const SPARE_HEIGHT: f32 = 30.0;

pub struct Canvas {
    /// Where the last frame drew each box and pin.
    drawn: Drawn,
    wires: Wires,
    /// Of the open groups, each with its place among the graph's.
    titles: Vec<(usize, Rect)>,
    area: Rect,
    frames_to_fit: u8,
    /// Until the user pans or zooms, these nodes stay framed as the panel changes size. An empty list is all of them.
    framed: Option<Vec<String>>,
    add_menu: Option<AddMenu>,
    pressed: Option<Pressed>,
    /// The output whose pin was under the pointer when its button went down.
    pressed_pin: Option<Port>,
    wanted_height: f32,
    /// Whether what is pressed has been dragged.
    has_moved: bool,
    /// Two quick clicks on different boxes are no double click.
    last_clicked: Option<String>,
}

impl Default for Canvas {
    fn default() -> Self {
        Self {
            drawn: Drawn::default(),
            wires: Wires::default(),
            titles: Vec::new(),
            area: Rect::ZERO,
            frames_to_fit: FRAMING_FRAMES,
            framed: Some(Vec::new()),
            add_menu: None,
            pressed: None,
            pressed_pin: None,
            wanted_height: 0.0,
            has_moved: false,
            last_clicked: None,
        }
    }
}

fn snarl_style() -> SnarlStyle {
    let frame = egui::Frame::new().corner_radius(5).inner_margin(egui::Margin::symmetric(6, 3));
    SnarlStyle {
        node_frame: Some(frame),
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
        // The selection is ours, and drawn as a box's outline.
        select_style: Some(SelectionStyle { stroke: Stroke::NONE, fill: Color32::TRANSPARENT, ..Default::default() }),
        ..SnarlStyle::new()
    }
}

/// The viewer's pin, and what the colours of the ports stand for.
fn footer(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    use entoptic_nodes::PortType::*;
    ui.horizontal_wrapped(|ui| {
        let mut is_pinned = context.selection.is_pinned;
        let pin = ui.checkbox(&mut is_pinned, "Pin the viewer");
        if pin.on_hover_text("Selecting a node then leaves the picture as it is").changed() {
            actions.push(Select::Pin(is_pinned));
        }
        for port_type in [SceneLight, DisplayColour, RealField, ComplexField, Kernel, Number, Gaze, Observer] {
            let words = egui::RichText::new(format!("● {}", port_type.name())).small();
            ui.add(egui::Label::new(words.color(style::port_colour(Some(port_type)))).extend());
        }
        ui.add(egui::Label::new(egui::RichText::new("○ optional").small()).extend());
    });
}

impl Canvas {
    /// An empty list is the whole graph.
    pub fn frame(&mut self, nodes: Vec<String>) {
        self.frames_to_fit = FRAMING_FRAMES;
        self.framed = Some(nodes);
    }

    /// Opens the add menu at the pointer, or in the middle if that is elsewhere.
    pub fn offer_nodes(
        &mut self,
        pointer: Option<Pos2>,
        wire: Option<&LooseWire>,
        graph: &Graph,
        folder: Option<&GroupFolder>,
    ) {
        let on_screen = pointer.filter(|pointer| self.area.contains(*pointer)).unwrap_or(self.area.center());
        let offers = Spot { graph, at: self.drawn.to_screen.inverse() * on_screen, wire }.offers(folder);
        let title = if wire.is_some() { "Add a node that fits" } else { "Add a node" };
        self.add_menu = Some(AddMenu::new(title, on_screen, offers));
    }

    /// The height at which the whole graph could be read, as it was when it was last framed.
    pub fn wanted_height(&self) -> f32 {
        self.wanted_height
    }

    /// What the canvas shows, in the graph's own coordinates.
    fn visible(&self) -> Rect {
        self.drawn.to_screen.inverse() * self.area
    }

    /// Moves what is to be pasted to the middle of the view, unless it lies in the view already.
    pub fn bring_into_view(&self, part: &mut Graph) {
        let ids: Vec<String> = part.nodes().keys().cloned().collect();
        document::place_nodes(part);
        let bounds = bounds_of(&boxes(part), &ids);
        if self.area.is_positive() && !self.visible().intersects(bounds) {
            document::move_nodes(part, &ids, (self.visible().center() - bounds.center()).round());
        }
    }

    /// Widens the view, if it has to, until it shows these nodes too.
    pub fn reveal(&mut self, graph: &Graph, nodes: &[String]) {
        let boxes = boxes(graph);
        let visible = self.visible();
        let is_shown = |node_box: &NodeBox| visible.intersects(node_box.bounds()) || node_box.has_any_of(nodes);
        let lies_beyond = !visible.contains_rect(bounds_of(&boxes, nodes));
        if boxes.iter().all(is_shown) && (lies_beyond || self.framed.is_some()) {
            self.frame(Vec::new());
        } else if lies_beyond {
            self.frame(boxes.into_iter().filter(is_shown).flat_map(|node_box| node_box.nodes).collect());
        }
    }

    pub fn show(&mut self, ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
        egui::Panel::bottom("port types")
            .show_separator_line(false)
            .frame(egui::Frame::new().fill(BACKGROUND).inner_margin(egui::Margin::symmetric(8, 0)))
            .show(ui, |ui| footer(ui, context, actions));
        let area = ui.available_rect_before_wrap();
        if area != self.area && self.framed.is_some() {
            self.frames_to_fit = FRAMING_FRAMES;
        }
        self.area = area;
        let is_uncovered =
            |pointer: &Pos2| ui.ctx().layer_id_at(*pointer).is_none_or(|layer| layer.order == ui.layer_id().order);
        let pointer = ui.ctx().pointer_hover_pos().filter(|pointer| area.contains(*pointer) && is_uncovered(pointer));
        let boxes = boxes(context.graph);
        let steering = self.steering(ui, pointer, &boxes);

        let mut snarl = Snarl::new();
        for (index, node_box) in boxes.iter().enumerate() {
            snarl.insert_node(node_box.position, index);
        }
        let mut view = NodeView::new(context, &boxes, steering, actions);
        let background =
            SnarlWidget::new().id("graph canvas".into()).style(snarl_style()).show(&mut snarl, &mut view, ui);
        let drawn = view.drawn;
        let is_moved_by_user =
            steering.forced.is_none() && !self.drawn.frames.is_empty() && drawn.to_screen != self.drawn.to_screen;
        self.framed.take_if(|_| is_moved_by_user);
        self.drawn = drawn;

        let frames = groups::frames(context.graph, &self.drawn, ui.painter());
        self.titles = frames.iter().map(|frame| (frame.group, frame.title)).collect();
        self.wires.follow(context.graph, &boxes, &self.drawn, self.obstacles(&boxes, context));
        let scene = CanvasState { context, boxes: &boxes, snarl: &snarl, background: &background, pointer };
        let pointed_wire = self.point(ui, &scene, actions);
        self.draw_groups_and_wires(frames, pointed_wire, &context.selection.nodes);
        self.add_menu = self.add_menu.take().and_then(|menu| menu.show(ui, actions));
    }

    fn obstacles(&self, boxes: &[NodeBox], context: &Context<'_>) -> Vec<Rect> {
        let dragged = self.dragged_loose_box(boxes, context);
        let boxes = self.drawn.frames.iter().filter(|(key, _)| Some(key.as_str()) != dragged).map(|&(_, frame)| frame);
        boxes.chain(self.titles.iter().map(|&(_, title)| title)).collect()
    }

    /// The pointed wire stands out, or else those of the selected nodes.
    fn draw_groups_and_wires(&mut self, frames: Vec<groups::Frame>, pointed_wire: Option<usize>, selected: &[String]) {
        let Some((painter, under_boxes)) = self.drawn.underneath.take() else { return };
        let mut shapes: Vec<Shape> = frames.into_iter().flat_map(|frame| frame.shapes).collect();
        for (index, wire) in self.wires.all.iter().enumerate() {
            let shape = wire.shape(pointed_wire.map_or(wire.touches(selected), |pointed| pointed == index));
            if wire.is_blocked {
                painter.add(shape);
            } else {
                shapes.push(shape);
            }
        }
        painter.set(under_boxes, shapes);
    }

    fn steering(&mut self, ui: &Ui, pointer: Option<Pos2>, boxes: &[NodeBox]) -> Steering {
        let forced = self.fitted(boxes).filter(|_| self.frames_to_fit > 0);
        if self.frames_to_fit > 0 {
            self.frames_to_fit -= 1;
            ui.ctx().request_repaint();
        }
        // As in other node editors, the wheel zooms.
        let take_scroll = || ui.input_mut(|input| std::mem::take(&mut input.smooth_scroll_delta.y));
        Steering { forced, wheel: pointer.map(|pointer| (pointer, style::magnification(take_scroll()))) }
    }

    fn fitted(&mut self, boxes: &[NodeBox]) -> Option<TSTransform> {
        let nodes = self.framed.as_ref()?;
        let framed = boxes.iter().filter(|node_box| nodes.is_empty() || node_box.has_any_of(nodes));
        let boxes = framed.filter_map(|node_box| self.drawn.frame_of(&node_box.key)).reduce(Rect::union)?;
        let all = if nodes.is_empty() { boxes.union(self.wires.bounds()) + groups::MARGIN } else { boxes.expand(50.0) };
        if nodes.is_empty() && self.frames_to_fit > 0 {
            let scale = (self.area.width() / all.width()).min(READABLE_SCALE);
            self.wanted_height = (all.height() * scale + SPARE_HEIGHT).round();
        }
        let scale = ((self.area.size() - Vec2::splat(10.0)) / all.size()).min_elem().clamp(ZOOM_RANGE[0], 1.1);
        Some(TSTransform::new(self.area.center().to_vec2() - all.center().to_vec2() * scale, scale))
    }
}

/// What tests look at.
impl Canvas {
    /// Where the title of a node or a group is on the screen, or the pin of `NODE.PORT`.
    pub fn place_of(&self, graph: &Graph, name: &str) -> Option<Pos2> {
        let group = graph.groups().iter().position(|group| group.title == name);
        let open_title = || self.titles.iter().find(|&&(own, _)| Some(own) == group).map(|(_, title)| title.center());
        let key = group.map_or(name.to_owned(), |group| format!("={group}"));
        let title = || self.drawn.frame_of(&key).map(|frame| frame.min + vec2(26.0, 12.0));
        let input = || {
            let (id, input) = name.split_once('.')?;
            self.drawn.inputs.get(&(id.to_owned(), graph.input_index(id, input).ok()?)).copied()
        };
        let output = || self.drawn.outputs.get(&graph.port(name).ok()?).copied();
        Some(self.drawn.to_screen * title().or_else(open_title).or_else(input).or_else(output)?)
    }

    /// Where the canvas is on the screen.
    pub fn area(&self) -> Rect {
        self.area
    }

    /// The boxes, and the corners of each wire, in the graph's own coordinates.
    pub fn drawing(&self) -> (Vec<Rect>, Vec<Vec<Pos2>>) {
        let boxes = self.drawn.frames.iter().map(|&(_, frame)| frame).collect();
        (boxes, self.wires.all.iter().map(|wire| wire.route.clone()).collect())
    }
}
