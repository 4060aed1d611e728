//! What the pointer does on the canvas, beside the wiring that egui-snarl sees to.

use egui::{Pos2, Rect, Response, Ui, Vec2};
use egui_snarl::{NodeId, Snarl};
use entoptic_nodes::graph::Port;

use super::add_menu::AddMenu;
use super::{Canvas, offers};
use crate::editor::action::{Actions, Show};
use crate::editor::context::Context;
use crate::editor::document::GraphEdit;
use crate::editor::document::boxes::NodeBox;
use crate::editor::panels::Tab;
use crate::editor::selection::Select;

/// How near the pointer has to be to a wire to hit it, in points on the screen.
const WIRE_REACH: f32 = 5.0;
/// The same for a pin, in the graph's own points.
const PIN_REACH: f32 = 10.0;

/// What was under the pointer when its button went down.
#[derive(Clone)]
pub enum Pressed {
    /// The box that has this key.
    NodeBox(String),
    Background(Pos2),
}

/// All that a gesture may concern in this frame.
pub struct CanvasState<'a> {
    pub context: &'a Context<'a>,
    pub boxes: &'a [NodeBox],
    pub snarl: &'a Snarl<usize>,
    pub background: &'a Response,
    /// On the screen, unless something covers the canvas there.
    pub pointer: Option<Pos2>,
}

impl Canvas {
    /// Gives the place of the wire that a click or a drop would act on.
    pub(super) fn point(&mut self, ui: &Ui, scene: &CanvasState<'_>, actions: &mut Actions) -> Option<usize> {
        if ui.input(|input| input.pointer.any_pressed()) {
            self.press(ui, scene, actions);
            let near = |pointer: Pos2| {
                self.drawn.outputs.iter().find(|(_, pin)| pin.distance(self.in_graph(pointer)) < PIN_REACH)
            };
            self.pressed_pin = scene.pointer.and_then(near).map(|(port, _)| port.clone());
        }
        if let Some(port) = self.pressed_pin.take_if(|_| ui.input(|input| input.pointer.primary_released())) {
            self.offer_parameters(&port, scene);
        }
        let pointed_wire = self.wire_under(scene);
        let wire = match self.pressed.clone() {
            Some(Pressed::NodeBox(key)) => {
                let index = scene.boxes.iter().position(|node_box| node_box.key == key);
                index.and_then(|index| self.click_or_move(ui, index, scene, actions))
            }
            Some(Pressed::Background(start)) => {
                self.click_or_sweep(ui, start, scene, actions);
                pointed_wire
            }
            None => pointed_wire,
        };
        self.pressed.take_if(|_| !ui.input(|input| input.pointer.any_down()));

        let dropped = self.drawn.dropped.take();
        if let Some(wire) = pointed_wire.filter(|_| scene.background.secondary_clicked()) {
            actions.push(GraphEdit::Disconnect(self.wires.all[wire].inputs.clone()));
        } else if dropped.is_some() || scene.background.secondary_clicked() {
            let Context { graph, group_folder, .. } = scene.context;
            self.offer_nodes(ui.ctx().pointer_interact_pos(), dropped.as_ref(), graph, group_folder.as_ref());
        }
        wire
    }

    /// A number's wire that is let go over a box, and on none of its pins, goes into one of that box's parameters.
    fn offer_parameters(&mut self, from: &Port, scene: &CanvasState<'_>) {
        let Some((pointer, node_box)) = scene.pointer.zip(self.piece_under(scene)) else { return };
        let is_on_pin = self.drawn.inputs.values().any(|pin| pin.distance(self.in_graph(pointer)) < PIN_REACH);
        let parameters = offers::of_parameters(scene.context.graph, node_box, from);
        if !(is_on_pin || parameters.is_empty()) {
            self.add_menu = Some(AddMenu::new("Wire it into", pointer, parameters));
        }
    }

    fn in_graph(&self, on_screen: Pos2) -> Pos2 {
        self.drawn.to_screen.inverse() * on_screen
    }

    fn piece_under<'a>(&self, scene: &CanvasState<'a>) -> Option<&'a NodeBox> {
        let point = self.in_graph(scene.pointer?);
        let (key, _) = self.drawn.frames.iter().rfind(|(_, frame)| frame.contains(point))?;
        scene.boxes.iter().find(|node_box| node_box.key == *key)
    }

    fn wire_under(&self, scene: &CanvasState<'_>) -> Option<usize> {
        let pointer = scene.pointer.filter(|_| self.piece_under(scene).is_none())?;
        self.wires.near(self.in_graph(pointer), WIRE_REACH / self.drawn.to_screen.scaling).first().copied()
    }

    /// A box is selected as soon as the button goes down, so that it can be dragged with the others.
    fn press(&mut self, ui: &Ui, scene: &CanvasState<'_>, actions: &mut Actions) {
        let Some(node_box) = self.piece_under(scene) else {
            self.pressed = scene.pointer.filter(|_| scene.background.contains_pointer()).map(Pressed::Background);
            return;
        };
        self.pressed = Some(Pressed::NodeBox(node_box.key.clone()));
        let mut nodes = scene.context.selection.nodes.clone();
        let was_selected = node_box.nodes.iter().all(|id| nodes.contains(id));
        match (ui.input(|input| input.modifiers.shift), was_selected) {
            (true, true) => nodes.retain(|id| !node_box.nodes.contains(id)),
            (true, false) => nodes.extend(node_box.nodes.iter().cloned()),
            (false, true) => {}
            (false, false) => nodes.clone_from(&node_box.nodes),
        }
        actions.push(Select::Nodes(nodes));
    }

    /// Gives the wire that the box would be inserted into.
    fn click_or_move(
        &mut self,
        ui: &Ui,
        index: usize,
        scene: &CanvasState<'_>,
        actions: &mut Actions,
    ) -> Option<usize> {
        let node_box = &scene.boxes[index];
        let is_double = ui.input(|input| input.pointer.button_double_clicked(egui::PointerButton::Primary));
        let unfolds = self.drawn.wants_unfolding || is_double && self.last_clicked.as_ref() == Some(&node_box.key);
        if let Some(group) = node_box.group.filter(|_| unfolds) {
            actions.push(GraphEdit::Fold(vec![group], false));
            actions.push(Show::Nodes(node_box.nodes.clone()));
            return None;
        }
        if ui.input(|input| input.pointer.primary_clicked() && !input.modifiers.shift) {
            self.last_clicked = Some(node_box.key.clone());
            actions.push(Select::Nodes(node_box.nodes.clone()));
            actions.push(Select::Follow(Some(node_box.main_node().to_owned())));
            actions.push(Show::Tab(Tab::Node));
            return None;
        }
        let offset = scene.snarl.get_node_info(NodeId(index))?.pos - node_box.position;
        if offset != Vec2::ZERO {
            self.has_moved = true;
            actions.push(GraphEdit::Move(scene.context.selection.nodes.clone(), offset.into()));
        }
        let insertion = self.insertion(node_box, scene).filter(|_| self.has_moved);
        if ui.input(|input| input.pointer.primary_released()) {
            self.has_moved = false;
            if let Some((_, edit)) = insertion {
                actions.push(edit);
                actions.push(Show::Selected);
            }
            return None;
        }
        insertion.map(|(wire, _)| wire)
    }

    /// Of the wires that run under a loose box, the one nearest to the pointer that it fits into.
    fn insertion(&self, node_box: &NodeBox, scene: &CanvasState<'_>) -> Option<(usize, GraphEdit)> {
        let frame = self.drawn.frame_of(self.loose_box(node_box, scene.context)?)?;
        let near = self.wires.near(self.in_graph(scene.pointer?), frame.size().length());
        let mut edits = near.into_iter().filter(|&wire| self.wires.all[wire].runs_under(frame)).map(|index| {
            let wire = &self.wires.all[index];
            (index, GraphEdit::Insert(node_box.nodes[0].clone(), wire.source.clone(), wire.inputs.clone()))
        });
        edits.find(|(_, edit)| edit.clone().apply(&mut scene.context.graph.clone()).is_ok())
    }

    /// Its key, if it is selected alone and feeds nothing.
    fn loose_box<'a>(&self, node_box: &'a NodeBox, context: &Context<'_>) -> Option<&'a str> {
        let feeds_nothing = self.wires.all.iter().all(|wire| !node_box.nodes.contains(&wire.source.node));
        (context.selection.is_just(&node_box.nodes) && feeds_nothing).then_some(&node_box.key)
    }

    /// The box that is being dragged, if it may be dropped on a wire. Wires do not make way for it.
    pub(super) fn dragged_loose_box<'a>(&self, boxes: &'a [NodeBox], context: &Context<'_>) -> Option<&'a str> {
        let Some(Pressed::NodeBox(key)) = &self.pressed else { return None };
        self.loose_box(boxes.iter().find(|node_box| node_box.key == *key)?, context)
    }

    fn click_or_sweep(&mut self, ui: &Ui, start: Pos2, scene: &CanvasState<'_>, actions: &mut Actions) {
        let adds = ui.input(|input| input.modifiers.shift);
        let released_at = ui.input(|input| input.pointer.interact_pos().filter(|_| input.pointer.primary_released()));
        let titled = self.titles.iter().find(|(_, title)| title.contains(self.in_graph(start)));
        if let Some(&(group, _)) = titled.filter(|_| scene.background.clicked()) {
            actions.push(GraphEdit::Fold(vec![group], true));
            actions.push(Show::WholeGraph);
        } else if scene.background.double_clicked() {
            self.frame(Vec::new());
        } else if scene.background.clicked() && !adds {
            actions.push(Select::Nodes(Vec::new()));
            actions.push(Select::Follow(None));
        } else if let Some(end) = released_at.filter(|_| adds) {
            let swept = Rect::from_two_pos(self.in_graph(start), self.in_graph(end));
            let is_inside =
                |node_box: &&NodeBox| self.drawn.frame_of(&node_box.key).is_some_and(|frame| frame.intersects(swept));
            let inside = scene.boxes.iter().filter(is_inside).flat_map(|node_box| &node_box.nodes);
            actions.push(Select::Nodes(scene.context.selection.nodes.iter().chain(inside).cloned().collect()));
        }
    }
}
