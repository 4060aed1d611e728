//! Shows an error where the user is looking: over the picture, or just above the graph.

use egui::{Align2, Color32, Rect, RichText, Ui, vec2};
use entoptic_science::text::for_reading;

use super::action::{Action, Actions};
use super::context::Context;
use super::status::Message;
use super::style;

const WIDEST: f32 = 560.0;
/// Leaves the labels in the picture's corners free.
const INSET: f32 = 34.0;

#[derive(Default)]
pub struct Alert {
    /// The words that are shown, and whether the pointer was over the graph when they came.
    shown: Option<(String, bool)>,
}

impl Alert {
    pub fn show(&mut self, ui: &Ui, picture: Rect, context: &Context<'_>, actions: &mut Actions) {
        let said = if let Some(Message::Error(words)) = context.message { Some(words.clone()) } else { None };
        let can_be_dismissed = said.is_some();
        let fault = || {
            let is_stale = context.preview.error().is_some() && context.preview.shown().is_some();
            let effect = if is_stale { "\nOut of date: this is the last good picture." } else { "" };
            context.fault().map(|fault| fault + effect)
        };
        let Some(words) = said.or_else(fault) else {
            self.shown = None;
            return;
        };
        self.shown.take_if(|(earlier, _)| *earlier != words);
        let is_below = |pointer: egui::Pos2| pointer.y > picture.bottom() && pointer.x < picture.right();
        let (words, is_low) = self.shown.get_or_insert((words, ui.ctx().pointer_latest_pos().is_some_and(is_below)));
        let anchor = if *is_low { Align2::CENTER_BOTTOM } else { Align2::CENTER_TOP };
        let area = egui::Area::new("alert".into())
            .pivot(anchor)
            .fixed_pos(anchor.pos_in_rect(&picture.shrink2(vec2(0.0, INSET))));
        area.order(egui::Order::Foreground).interactable(can_be_dismissed).show(ui.ctx(), |ui| {
            egui::Frame::popup(ui.style()).fill(style::FAILURE).stroke((1.0, style::ERROR)).show(ui, |ui| {
                ui.set_max_width(WIDEST.min(picture.width() - INSET));
                ui.label(RichText::new(for_reading(words)).color(Color32::WHITE));
                if can_be_dismissed && ui.button("Dismiss").clicked() {
                    actions.push(Action::Dismiss);
                }
            });
        });
    }
}
