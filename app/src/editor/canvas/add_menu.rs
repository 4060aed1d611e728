//! The searchable menu of nodes. For a loose wire it lists only those that fit.

use egui::{Key, Pos2, Ui};
use entoptic_nodes::{Graph, NodeKind, catalogue};
use entoptic_science::text::for_reading;

use crate::editor::action::{Actions, Show};
use crate::editor::document::{self, GraphEdit, LooseWire};
use crate::editor::panels::Tab;

pub struct AddMenu {
    on_screen: Pos2,
    in_graph: Pos2,
    wire: Option<LooseWire>,
    search: String,
    /// Found in the first frame, in which the click that opened the menu must not close it.
    fitting: Option<Vec<&'static NodeKind>>,
}

impl AddMenu {
    pub fn new(on_screen: Pos2, in_graph: Pos2, wire: Option<LooseWire>) -> Self {
        Self { on_screen, in_graph, wire, search: String::new(), fitting: None }
    }

    fn fits(&self, kind: &NodeKind, graph: &Graph) -> bool {
        document::add_node(&mut graph.clone(), kind.name, [0.0; 2], self.wire.as_ref()).is_ok()
    }

    /// The kind that was chosen. Those whose title matches come before those whose help does.
    fn contents(&mut self, ui: &mut Ui) -> Option<&'static NodeKind> {
        ui.set_width(230.0);
        let title = ui.strong(if self.wire.is_some() { "Add a node that fits" } else { "Add a node" });
        ui.add(egui::TextEdit::singleline(&mut self.search).hint_text("Search")).labelled_by(title.id).request_focus();
        let search = self.search.trim().to_lowercase();
        let is_named = |kind: &NodeKind| kind.title.to_lowercase().contains(&search) || kind.name.contains(&search);
        let mut found: Vec<_> = self
            .fitting
            .iter()
            .flatten()
            .copied()
            .filter(|kind| is_named(kind) || kind.help.to_lowercase().contains(&search))
            .collect();
        found.sort_by_key(|kind| !is_named(kind));

        let mut chosen = found.first().copied().filter(|_| ui.input(|input| input.key_pressed(Key::Enter)));
        egui::ScrollArea::vertical().max_height(280.0).min_scrolled_height(280.0).auto_shrink(false).show(ui, |ui| {
            ui.with_layout(egui::Layout::top_down_justified(egui::Align::Min), |ui| {
                for section in found.chunk_by(|a, b| a.category == b.category) {
                    ui.weak(format!("{:?}", section[0].category));
                    for &kind in section {
                        if ui.selectable_label(false, kind.title).on_hover_text(for_reading(kind.help)).clicked() {
                            chosen = Some(kind);
                        }
                    }
                }
            });
            if found.is_empty() {
                ui.weak("No node matches.");
            }
        });
        chosen
    }

    /// Gives itself back while it stays open.
    pub fn show(mut self, ui: &Ui, graph: &Graph, actions: &mut Actions) -> Option<Self> {
        let is_new = self.fitting.is_none();
        if is_new {
            self.fitting = Some(catalogue::ALL.iter().copied().filter(|kind| self.fits(kind, graph)).collect());
        }
        let area = egui::Area::new("add menu".into()).order(egui::Order::Foreground).fixed_pos(self.on_screen);
        let shown = area.show(ui.ctx(), |ui| egui::Frame::popup(ui.style()).show(ui, |ui| self.contents(ui)).inner);
        let is_dismissed =
            !is_new && shown.response.clicked_elsewhere() || ui.input(|input| input.key_pressed(Key::Escape));
        match shown.inner {
            Some(kind) => {
                actions.push(GraphEdit::Add { kind: kind.name, at: self.in_graph.round().into(), wire: self.wire });
                actions.push(Show::Tab(Tab::Node));
            }
            None if is_dismissed => ui.ctx().request_repaint(),
            None => return Some(self),
        }
        None
    }
}
