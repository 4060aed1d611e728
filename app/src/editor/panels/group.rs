//! Groups in the side panel: what they expose, and the selected one with its ports and its nodes.

use egui::{Grid, Ui};
use entoptic_nodes::graph::{Exposed, Group};
use entoptic_nodes::{Graph, ParameterKind};
use entoptic_science::text::for_reading;
use entoptic_study::graphs::warnings;

use super::controls::{name_field, number_field};
use super::parameter::Control;
use crate::editor::action::Actions;
use crate::editor::commands::Command;
use crate::editor::context::Context;
use crate::editor::document::{GraphEdit, GroupEdit};
use crate::editor::selection::Select;
use crate::editor::style;

/// Of the panel's height, for all that groups expose.
const MOST_SHARE: f32 = 0.4;
/// As wide as the longest name of the controls above.
const NAME_WIDTH: f32 = 76.0;

/// Each group's exposed parameters, under a switch for the whole group.
pub fn exposed_parameters(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let graph = context.graph;
    if graph.groups_with_parameters().next().is_none() {
        return;
    }
    egui::ScrollArea::vertical().id_salt("exposed").max_height(MOST_SHARE * ui.available_height()).show(ui, |ui| {
        for (index, group) in graph.groups().iter().enumerate().filter(|(_, group)| !group.parameters.is_empty()) {
            ui.separator();
            let mut is_on = !group.is_bypassed;
            if ui.checkbox(&mut is_on, &group.title).on_hover_text("Untick it to bypass the group").changed() {
                actions.push(GraphEdit::InGroup(index, GroupEdit::Bypass(!is_on)));
            }
            if is_on && group.nodes.iter().all(|id| warnings::why_idle(graph, id).is_some()) {
                ui.colored_label(style::ACCENT, "It changes nothing yet. Drop its box on a wire.");
            }
            for exposed in group.parameters.iter().filter(|_| is_on) {
                ui.push_id((index, &exposed.name), |ui| exposed_row(ui, graph, group, exposed, actions));
            }
        }
    });
}

fn exposed_row(ui: &mut Ui, graph: &Graph, group: &Group, exposed: &Exposed, actions: &mut Actions) {
    let kind = graph.kind_of(exposed);
    let control =
        Control { graph, id: &exposed.node, parameter: exposed.parameter, kind, unit: exposed.unit.as_deref() };
    let row = |ui: &mut Ui| {
        let left = ui.cursor().left();
        let label = ui
            .label(style::label_of(&exposed.name))
            .on_hover_text(format!("--set \"{}.{}=…\"", group.title, exposed.name));
        if ui.layout().is_horizontal() {
            ui.add_space((left + NAME_WIDTH - label.rect.right()).max(0.0));
        }
        control.show(ui, label.id, actions);
    };
    let needs_whole_width =
        matches!(kind, ParameterKind::Formula(_) | ParameterKind::Curve(_) | ParameterKind::Words(_));
    if needs_whole_width {
        ui.vertical(row)
    } else {
        ui.horizontal(row)
    };
}

pub fn show(ui: &mut Ui, index: usize, context: &Context<'_>, actions: &mut Actions) {
    let graph = context.graph;
    let group = &graph.groups()[index];
    let mut edits = Vec::new();
    let label = ui.label("Title of the group");
    edits.extend(name_field(ui, ("title", index), &group.title, f32::INFINITY, label.id).map(GroupEdit::Retitle));
    ui.horizontal_wrapped(|ui| {
        let folding = if group.is_folded { "Unfold" } else { "Fold" };
        let bypassing = if group.is_bypassed { "Switch on" } else { "Bypass" };
        let saving = Command::SaveGroup.label();
        for (words, command) in [
            (folding, Command::Fold),
            ("Ungroup", Command::Ungroup),
            (bypassing, Command::Bypass),
            (saving, Command::SaveGroup),
        ] {
            if ui.button(words).clicked() {
                command.run(context, actions);
            }
        }
    });
    if let Some(fault) = context.document.fault().filter(|fault| fault.node().is_some_and(|id| group.holds(id))) {
        ui.colored_label(style::ERROR, for_reading(&fault.to_string()));
    }
    ui.separator();
    members(ui, graph, group, actions);
    for (place, exposed) in group.parameters.iter().enumerate() {
        ui.separator();
        let described = ui.push_id((index, place), |ui| description(ui, graph, exposed)).inner;
        edits.extend((described != *exposed).then_some(GroupEdit::Describe(place, described)));
    }
    ui.separator();
    ui.push_id(index, |ui| edits.extend(port_names(ui, graph, group)));
    for edit in edits {
        actions.push(GraphEdit::InGroup(index, edit));
    }
}

fn members(ui: &mut Ui, graph: &Graph, group: &Group, actions: &mut Actions) {
    ui.weak("Click one of its nodes to set it, or to expose a parameter.");
    for id in &group.nodes {
        if ui.button(format!("{} ({id})", graph.nodes()[id].kind.title)).clicked() {
            actions.push(Select::Nodes(vec![id.clone()]));
            actions.push(Select::Follow(Some(id.clone())));
        }
    }
}

/// An exposed parameter with the name, the range and the unit that the user gives it.
fn description(ui: &mut Ui, graph: &Graph, exposed: &Exposed) -> Exposed {
    let mut described = exposed.clone();
    let declared = graph.declaration_of(exposed);
    ui.horizontal(|ui| {
        let label = ui.label("Parameter").on_hover_text(format!("It sets {}.{}", exposed.node, declared.name));
        described.name = name_field(ui, "name", &exposed.name, f32::INFINITY, label.id).unwrap_or(exposed.name.clone());
    });
    let Some(own) = declared.range() else { return described };
    ui.horizontal(|ui| {
        let mut range = exposed.range.unwrap_or(own.slider);
        for (name, end) in ["from", "to"].into_iter().zip(&mut range) {
            let label = ui.label(name);
            ui.add(number_field(end, own.limits)).labelled_by(label.id);
        }
        if range != exposed.range.unwrap_or(own.slider) {
            described.range = Some(range);
        }
        let label = ui.label("unit");
        let unit = name_field(ui, "unit", exposed.unit.as_deref().unwrap_or(own.unit), f32::INFINITY, label.id);
        described.unit = unit.or(exposed.unit.clone());
    });
    described
}

fn port_names(ui: &mut Ui, graph: &Graph, group: &Group) -> Vec<GroupEdit> {
    let mut edits = Vec::new();
    Grid::new("ports").num_columns(2).show(ui, |ui| {
        let mut row = |side: &str, place: usize, name: &str| {
            let label = ui.label(format!("{side} {}", place + 1));
            let typed = name_field(ui, (side, place), name, f32::INFINITY, label.id);
            ui.end_row();
            typed
        };
        for (place, input) in graph.inputs_of(group).iter().enumerate() {
            edits.extend(row("Input", place, &input.name).map(|name| GroupEdit::RenameInput(place, name)));
        }
        for (place, output) in graph.outputs_of(group).iter().enumerate() {
            edits.extend(row("Output", place, &output.name).map(|name| GroupEdit::RenameOutput(place, name)));
        }
    });
    edits
}
