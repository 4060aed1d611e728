//! The selected node's help and parameters, all from its declaration.

use egui::{RichText, Ui};
use entoptic_nodes::PortType;
use entoptic_nodes::graph::Node;
use entoptic_science::text::{for_reading, sentence, short_number};
use entoptic_study::graphs::warnings;

use super::group;
use super::parameter::Control;
use crate::editor::action::Actions;
use crate::editor::context::Context;
use crate::editor::dialogs::Dialog;
use crate::editor::document::GraphEdit;
use crate::editor::style;

pub fn show(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let graph = context.graph;
    if let Some(index) = context.selection.whole_group(graph) {
        return group::show(ui, index, context, actions);
    }
    let Some((id, node)) = context.selection.nodes.last().and_then(|id| graph.nodes().get_key_value(id)) else {
        ui.weak("Click a node in the graph to see what it does and to set it.");
        return;
    };
    ui.heading(node.kind.title);
    ui.label(for_reading(node.kind.help));
    ui.horizontal_wrapped(|ui| {
        ui.monospace(id);
        if ui.small_button("Rename…").clicked() {
            actions.push(Dialog::rename(id));
        }
        let mut is_bypassed = node.bypassed;
        if ui.checkbox(&mut is_bypassed, "Bypassed").on_hover_text("Hands its input on unchanged").changed() {
            actions.push(GraphEdit::set(id, "bypassed", is_bypassed));
        }
    });
    match context.document.fault().filter(|fault| fault.node() == Some(id)) {
        // A formula shows its mistake where that is.
        Some(_) if graph.formula_mistake(id).is_some() => {}
        Some(fault) => {
            ui.colored_label(style::ERROR, for_reading(&fault.to_string()));
        }
        None => {
            if let Some(cause) = warnings::why_idle(graph, id).filter(|_| !node.kind.outputs.is_empty()) {
                ui.colored_label(style::ACCENT, for_reading(&sentence(format!("it changes nothing: {cause}"))));
            }
        }
    }
    for (place, declared) in node.kind.parameters.iter().enumerate().filter(|(_, declared)| node.uses(declared)) {
        let control = Control { graph, id, parameter: place, kind: declared.kind, unit: None };
        ui.separator();
        ui.push_id(control.path(), |ui| parameter(ui, &control, actions));
    }
    ui.separator();
    ports(ui, node, &graph.output_types()[id.as_str()]);
}

fn parameter(ui: &mut Ui, control: &Control<'_>, actions: &mut Actions) {
    let path = control.path();
    let node = &control.graph.nodes()[control.id];
    let declared = &node.kind.parameters[control.parameter];
    let default = declared.default_value();
    let can_reset = node.parameters[control.parameter] != default && node.parameter_wire(control.parameter).is_none();
    let name = |ui: &mut Ui| ui.strong(style::label_of(declared.name)).on_hover_text(format!("--set {path}=…"));
    let buttons = |ui: &mut Ui| {
        expose_switch(ui, control, actions);
        let button = ui.add_visible(can_reset, egui::Button::new("Default").small());
        if button.on_hover_text(format!("Resets it to {default}")).clicked() {
            actions.push(GraphEdit::Set(vec![(path.clone(), default.clone())]));
        }
    };
    let (label, ()) = egui::Sides::new().show(ui, name, buttons);
    control.show(ui, label.id, actions);

    let mut help = for_reading(declared.help);
    if let Some(range) = declared.range() {
        let [least, most] = range.limits.map(short_number);
        help += &format!(" From {least} to {}.", format!("{most} {}", range.unit).trim_end());
    }
    ui.label(RichText::new(help).small().weak());
}

/// Only a node in a group has it.
fn expose_switch(ui: &mut Ui, control: &Control<'_>, actions: &mut Actions) {
    let Some(group) = control.graph.group_of(control.id).map(|group| &control.graph.groups()[group]) else { return };
    let is_exposed = group.parameters.iter().any(|own| own.node == control.id && own.parameter == control.parameter);
    let help = format!("Shows it beside Age, as a parameter of the group “{}”", group.title);
    if ui.add(egui::Button::selectable(is_exposed, "Expose").small()).on_hover_text(help).clicked() {
        actions.push(GraphEdit::Expose(control.path(), !is_exposed));
    }
}

fn ports(ui: &mut Ui, node: &Node, types: &[Option<PortType>]) {
    let inputs = node
        .kind
        .inputs
        .iter()
        .map(|input| ("takes", input.name, input.accepted(), (input.accepts.len() <= 2).then(|| input.accepts[0])));
    let outputs = node.kind.outputs.iter().zip(types).map(|(output, &known)| {
        ("gives", output.name, known.map_or("what it takes", PortType::name).to_owned(), known)
    });
    for (verb, name, type_name, port_type) in inputs.chain(outputs) {
        ui.horizontal_wrapped(|ui| {
            ui.weak(verb);
            ui.label(name);
            ui.colored_label(style::port_colour(port_type), type_name);
        });
    }
}
