//! A selected group: its title, and its nodes.

use egui::{TextEdit, Ui};

use crate::editor::action::{Action, Actions};
use crate::editor::commands::Command;
use crate::editor::context::Context;
use crate::editor::document::GraphEdit;
use crate::editor::selection::Select;

/// The place of the group whose nodes are just the selected ones.
pub fn selected(context: &Context<'_>) -> Option<usize> {
    let nodes = &context.selection.nodes;
    let mut groups = context.graph.layout.groups.iter();
    groups.position(|group| {
        nodes.len() > 1 && group.nodes.len() == nodes.len() && nodes.iter().all(|id| group.nodes.contains(id))
    })
}

pub fn show(ui: &mut Ui, index: usize, context: &Context<'_>, actions: &mut Actions) {
    let group = &context.graph.layout.groups[index];
    let label = ui.label("Title of the group");
    let mut title = group.title.clone();
    if ui.add(TextEdit::singleline(&mut title).desired_width(f32::INFINITY)).labelled_by(label.id).changed() {
        actions.push(Action::MergedEdit(GraphEdit::Retitle(index, title).into()));
    }
    ui.horizontal(|ui| {
        for (words, command) in
            [(if group.is_folded { "Unfold" } else { "Fold" }, Command::Fold), ("Ungroup", Command::Ungroup)]
        {
            if ui.button(words).clicked() {
                command.run(context, actions);
            }
        }
    });
    ui.separator();
    ui.weak("Click one of its nodes to see what it does and to set it.");
    for id in &group.nodes {
        if ui.button(format!("{} ({id})", context.graph.nodes()[id].kind.title)).clicked() {
            actions.push(Select::Nodes(vec![id.clone()]));
            actions.push(Select::Follow(Some(id.clone())));
        }
    }
}
