//! The selected node's help and parameters, all from its declaration.

use egui::Ui;
use entoptic_nodes::graph::Node;
use entoptic_nodes::{Parameter, ParameterKind, ParameterValue, PortType};

use super::controls::slider;
use crate::editor::document::Edit;
use crate::editor::files::Purpose;
use crate::editor::menu::Command;
use crate::editor::{Editor, style};

impl Editor {
    pub(super) fn node_tab(&mut self, ui: &mut Ui) {
        let graph = self.document.graph().clone();
        let Some((id, node)) = self.canvas.selection.last().and_then(|id| graph.nodes().get_key_value(id)) else {
            ui.weak("Click a node in the graph to see what it does and to set it.");
            return;
        };
        ui.heading(node.kind.title);
        ui.label(node.kind.help);
        ui.horizontal_wrapped(|ui| {
            ui.monospace(id);
            if ui.small_button("Rename…").clicked() {
                self.canvas.selection = vec![id.clone()];
                self.run(Command::Rename);
            }
            let mut is_bypassed = node.bypassed;
            if ui.checkbox(&mut is_bypassed, "Bypassed").on_hover_text("Hands its input on unchanged").changed() {
                self.edit(Edit::Set(vec![(format!("{id}.bypassed"), is_bypassed.into())]));
            }
        });
        if let Some(fault) = self.fault.1.as_ref().filter(|fault| fault.node() == Some(id)) {
            ui.colored_label(style::ERROR, fault.to_string());
        }
        for (parameter, value) in node.kind.parameters.iter().zip(&node.parameters) {
            let path = format!("{id}.{}", parameter.name);
            ui.separator();
            if let Some(value) = ui.push_id(&path, |ui| self.parameter(ui, &path, parameter, value)).inner {
                self.edit(Edit::Set(vec![(path, value)]));
            }
        }
        ui.separator();
        ports(ui, node, &graph.output_types()[id.as_str()]);
    }

    /// Gives the value that the user has set.
    fn parameter(
        &mut self,
        ui: &mut Ui,
        path: &str,
        parameter: &Parameter,
        value: &ParameterValue,
    ) -> Option<ParameterValue> {
        let default = parameter.default_value();
        let (label, is_reset) = egui::Sides::new().show(
            ui,
            |ui| ui.strong(style::label_of(parameter.name)).on_hover_text(format!("--set {path}=…")),
            |ui| {
                ui.add_visible(*value != default, egui::Button::new("Default").small())
                    .on_hover_text(format!("Resets it to {default}"))
                    .clicked()
            },
        );
        let mut changed = value.clone();
        let mut help = parameter.help.to_owned();
        match (parameter.kind, &mut changed) {
            (ParameterKind::Number(range), ParameterValue::Number(number)) => {
                let [low, high] = range.slider;
                let [least, most] = range.limits;
                ui.spacing_mut().slider_width = ui.available_width() - 110.0;
                let widget = slider(number, low..=high)
                    .logarithmic(low > 0.0 && high / low > 90.0)
                    .suffix(format!(" {}", range.unit));
                ui.add(if range.whole { widget.custom_formatter(|value, _| format!("{value:.0}")) } else { widget })
                    .labelled_by(label.id);
                *number = if range.whole { number.round() } else { *number }.clamp(least, most);
                help +=
                    &format!(" From {least} to {most}{}{}.", if range.unit.is_empty() { "" } else { " " }, range.unit);
            }
            (ParameterKind::Choice(choices), ParameterValue::Text(chosen)) => {
                ui.horizontal_wrapped(|ui| {
                    choices.iter().for_each(|&choice| drop(ui.selectable_value(chosen, choice.to_owned(), choice)))
                });
            }
            (_, ParameterValue::Switch(is_on)) => drop(ui.checkbox(is_on, "on")),
            _ => {
                ui.horizontal_wrapped(|ui| {
                    if ui.button("Choose…").clicked() {
                        self.ask_for_path(Purpose::NodePicture(path.to_owned()));
                    }
                    ui.label(value.to_string());
                });
            }
        }
        ui.label(egui::RichText::new(help).small().weak());
        Some(if is_reset { default } else { changed }).filter(|changed| changed != value)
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
