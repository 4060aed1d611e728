//! The searchable menu of what can be added, or of the parameters that a wire can go into.

use egui::{Key, Pos2, Ui};
use entoptic_science::text::for_reading;

use super::offers::Offer;
use crate::editor::action::{Actions, Show};
use crate::editor::panels::Tab;

const MOST_HEIGHT: f32 = 280.0;

pub struct AddMenu {
    title: &'static str,
    on_screen: Pos2,
    offers: Vec<Offer>,
    search: String,
    /// In its first frame, the click that opened it must not close it.
    is_new: bool,
}

impl AddMenu {
    pub fn new(title: &'static str, on_screen: Pos2, offers: Vec<Offer>) -> Self {
        Self { title, on_screen, offers, search: String::new(), is_new: true }
    }

    /// The place of the offer that was chosen.
    fn contents(&mut self, ui: &mut Ui) -> Option<usize> {
        ui.set_width(230.0);
        let title = ui.strong(self.title);
        let field = ui.add(egui::TextEdit::singleline(&mut self.search).hint_text("Search")).labelled_by(title.id);
        field.request_focus();
        let search = self.search.trim().to_lowercase();
        let mut found: Vec<(usize, &Offer)> =
            self.offers.iter().enumerate().filter(|(_, offer)| offer.rank(&search).is_some()).collect();
        found.sort_by_key(|(_, offer)| offer.rank(&search));

        let first = found.iter().find(|(_, offer)| offer.can_be_chosen()).map(|&(place, _)| place);
        let mut chosen = first.filter(|_| ui.input(|input| input.key_pressed(Key::Enter)));
        let height = MOST_HEIGHT.min((self.offers.len() + 1) as f32 * ui.spacing().interact_size.y * 1.2);
        let mut area = egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink(false);
        if self.is_new || field.changed() {
            area = area.vertical_scroll_offset(0.0);
        }
        area.show(ui, |ui| {
            ui.with_layout(egui::Layout::top_down_justified(egui::Align::Min), |ui| {
                for section in found.chunk_by(|(_, a), (_, b)| a.section == b.section) {
                    ui.weak(&section[0].1.section);
                    for &(place, offer) in section {
                        let help = for_reading(&offer.help);
                        let button =
                            ui.add_enabled(offer.can_be_chosen(), egui::Button::selectable(false, &offer.title));
                        if button.on_hover_text(&help).on_disabled_hover_text(&help).clicked() {
                            chosen = Some(place);
                        }
                    }
                }
            });
            if found.is_empty() {
                ui.weak("Nothing matches.");
            }
        });
        chosen
    }

    /// Gives itself back while it stays open.
    pub fn show(mut self, ui: &Ui, actions: &mut Actions) -> Option<Self> {
        let area = egui::Area::new("add menu".into()).order(egui::Order::Foreground).fixed_pos(self.on_screen);
        let shown = area.show(ui.ctx(), |ui| egui::Frame::popup(ui.style()).show(ui, |ui| self.contents(ui)).inner);
        let is_dismissed =
            !self.is_new && shown.response.clicked_elsewhere() || ui.input(|input| input.key_pressed(Key::Escape));
        match shown.inner.and_then(|place| self.offers.swap_remove(place).into_action()) {
            Some(action) => {
                actions.push(action);
                actions.push(Show::Selected);
                actions.push(Show::Tab(Tab::Node));
            }
            None if is_dismissed => ui.ctx().request_repaint(),
            None => return Some(Self { is_new: false, ..self }),
        }
        None
    }
}
