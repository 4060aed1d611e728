//! What all marks have in common: the button that marks one, and its name.

use egui::{TextEdit, Ui};
use entoptic_report::draw;
use entoptic_study::Mark;

use crate::editor::action::{Action, Actions};
use crate::editor::context::Context;
use crate::editor::document::Edit;
use crate::editor::selection::Select;
use crate::editor::style;

pub fn button(ui: &mut Ui, mark: Mark, words: &str, context: &Context<'_>, actions: &mut Actions) {
    let is_marking = context.selection.marking == Some(mark);
    let help = match mark {
        Mark::Region => "Outline a desk, a road or a pitch, to learn its luminances",
        Mark::Target => "Outline a person or an obstacle, to learn whether it is seen",
        Mark::Edge => "Draw a line along a step or a kerb, to learn whether it stands out",
        Mark::LeftOut => "Outline headlights or a shop's lamps, so that the standard's TI does not count them",
    };
    if ui.add(egui::Button::new(words).selected(is_marking)).on_hover_text(help).clicked() {
        actions.push(Select::Marking((!is_marking).then_some(mark)));
    }
}

/// Each one under its name, the newest first.
pub fn list(
    ui: &mut Ui,
    mark: Mark,
    context: &Context<'_>,
    actions: &mut Actions,
    contents: impl Fn(&mut Ui, usize, &mut Actions),
) {
    for (index, region) in context.viewpoint.marked(mark).iter().enumerate().rev() {
        ui.separator();
        ui.push_id(index, |ui| {
            let mut name = region.name.clone();
            let colour = style::colour(draw::colour_of(mark));
            ui.horizontal(|ui| {
                let field =
                    TextEdit::singleline(&mut name).hint_text(region.unnamed().title(mark, index)).text_color(colour);
                let field = ui.add(field.desired_width(ui.available_width() - 72.0)).on_hover_text("Its name");
                if field.changed() {
                    actions.push(Action::MergedEdit(Edit::Name(mark, index, name)));
                }
                if ui.small_button("Remove").clicked() {
                    actions.push(Edit::Remove(mark, index));
                }
            });
            contents(ui, index, actions);
        });
    }
}
