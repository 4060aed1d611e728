//! The selected node's help and parameters, all from its declaration.

use egui::{RichText, Ui};
use entoptic_nodes::graph::Node;
use entoptic_nodes::{NumberRange, Parameter, ParameterKind, ParameterValue, PortType};
use entoptic_science::text::for_reading;
use entoptic_study::paths;

use super::controls::slider;
use super::group;
use crate::editor::action::Actions;
use crate::editor::context::Context;
use crate::editor::dialogs::Dialog;
use crate::editor::document::GraphEdit;
use crate::editor::files::{FileAction, Purpose};
use crate::editor::style;

/// A slider whose ends differ by more than this factor is logarithmic.
const WIDEST_LINEAR_RATIO: f32 = 90.0;

pub fn show(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let graph = context.graph;
    if let Some(index) = group::selected(context) {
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
    if let Some(fault) = context.document.fault().filter(|fault| fault.node() == Some(id)) {
        ui.colored_label(style::ERROR, for_reading(&fault.to_string()));
    }
    for (declared, value) in
        node.kind.parameters.iter().zip(&node.parameters).filter(|(declared, _)| node.uses(declared))
    {
        let path = format!("{id}.{}", declared.name);
        ui.separator();
        ui.push_id(&path, |ui| parameter(ui, &path, declared, value, actions));
    }
    ui.separator();
    ports(ui, node, &graph.output_types()[id.as_str()]);
}

fn parameter(ui: &mut Ui, path: &str, declared: &Parameter, present: &ParameterValue, actions: &mut Actions) {
    let default = declared.default_value();
    let name = |ui: &mut Ui| ui.strong(style::label_of(declared.name)).on_hover_text(format!("--set {path}=…"));
    let reset = |ui: &mut Ui| {
        let button = ui.add_visible(*present != default, egui::Button::new("Default").small());
        button.on_hover_text(format!("Resets it to {default}"))
    };
    let (label, reset) = egui::Sides::new().show(ui, name, reset);

    let mut value = present.clone();
    let mut help = for_reading(declared.help);
    match (declared.kind, &mut value) {
        (ParameterKind::Number(range), ParameterValue::Number(number)) => {
            number_slider(ui, number, range).labelled_by(label.id);
            let [least, most] = range.limits;
            help += &format!(" From {least} to {}.", format!("{most} {}", range.unit).trim_end());
        }
        (ParameterKind::Choice(choices), ParameterValue::Text(chosen)) => {
            ui.horizontal_wrapped(|ui| {
                for &choice in choices {
                    ui.selectable_value(chosen, choice.to_owned(), choice);
                }
            });
        }
        (_, ParameterValue::Switch(is_on)) => {
            ui.checkbox(is_on, "on");
        }
        _ => picture_file(ui, path, &present.to_string(), actions),
    }
    ui.label(RichText::new(help).small().weak());
    let value = if reset.clicked() { default } else { value };
    if value != *present {
        actions.push(GraphEdit::Set(vec![(path.to_owned(), value)]));
    }
}

fn number_slider(ui: &mut Ui, number: &mut f32, range: NumberRange) -> egui::Response {
    let [low, high] = range.slider;
    let [least, most] = range.limits;
    ui.spacing_mut().slider_width = ui.available_width() - 110.0;
    let is_logarithmic = low > 0.0 && high / low > WIDEST_LINEAR_RATIO;
    let widget = slider(number, low..=high).logarithmic(is_logarithmic).suffix(format!(" {}", range.unit));
    let response = ui.add(if range.whole { widget.custom_formatter(|value, _| format!("{value:.0}")) } else { widget });
    *number = if range.whole { number.round() } else { *number }.clamp(least, most);
    response
}

fn picture_file(ui: &mut Ui, parameter: &str, file: &str, actions: &mut Actions) {
    ui.horizontal_wrapped(|ui| {
        if ui.button("Choose…").clicked() {
            actions.push(FileAction::Ask(Purpose::NodePicture(parameter.to_owned())));
        }
        ui.label(paths::file_name(file.as_ref())).on_hover_text(file);
    });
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
