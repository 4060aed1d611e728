//! The widget that sets a parameter, by its declaration.

use egui::{TextEdit, Ui};
use entoptic_nodes::colour_code::ColourCode;
use entoptic_nodes::{Graph, NumberRange, ParameterKind, ParameterValue};
use entoptic_study::paths;

use super::controls::slider;
use super::{curve, formula};
use crate::editor::action::{Action, Actions};
use crate::editor::document::GraphEdit;
use crate::editor::files::{FileAction, Purpose};

/// A slider whose ends differ by more than this factor is logarithmic.
const WIDEST_LINEAR_RATIO: f32 = 90.0;
/// What a slider leaves of its row for the number and its unit.
const FIELD_WIDTH: f32 = 110.0;

/// A parameter of a node, perhaps as a group exposes it.
pub struct Control<'a> {
    pub graph: &'a Graph,
    pub id: &'a str,
    /// Its place in that node.
    pub parameter: usize,
    pub kind: ParameterKind,
    /// In place of the parameter's own.
    pub unit: Option<&'a str>,
}

impl Control<'_> {
    pub fn path(&self) -> String {
        format!("{}.{}", self.id, self.graph.nodes()[self.id].kind.parameters[self.parameter].name)
    }

    /// `label` is the widget that names it.
    pub fn show(&self, ui: &mut Ui, label: egui::Id, actions: &mut Actions) {
        let node = &self.graph.nodes()[self.id];
        if let Some(port) = node.parameter_wire(self.parameter) {
            ui.horizontal_wrapped(|ui| {
                ui.label(format!("From “{}”", self.graph.port_name(port)));
                if ui.small_button("Remove the wire").clicked() {
                    actions.push(GraphEdit::Disconnect(vec![(
                        self.id.to_owned(),
                        node.kind.inputs.len() + self.parameter,
                    )]));
                }
            });
            return;
        }
        let present = &node.parameters[self.parameter];
        let mut value = present.clone();
        self.widget(ui, &mut value, label, actions);
        if value != *present {
            let edit = GraphEdit::Set(vec![(self.path(), value)]).into();
            let is_typed = matches!(self.kind, ParameterKind::Formula(_) | ParameterKind::Words(_));
            actions.push(if is_typed { Action::MergedEdit(edit) } else { Action::Edit(edit) });
        }
    }

    fn widget(&self, ui: &mut Ui, value: &mut ParameterValue, label: egui::Id, actions: &mut Actions) {
        match (self.kind, value) {
            (ParameterKind::Number(range), ParameterValue::Number(number)) => {
                number_slider(ui, number, range, self.unit.unwrap_or(range.unit)).labelled_by(label);
            }
            (ParameterKind::Choice(choices), ParameterValue::Text(chosen)) => {
                ui.horizontal_wrapped(|ui| {
                    for &choice in choices {
                        ui.selectable_value(chosen, choice.to_owned(), choice);
                    }
                });
            }
            (ParameterKind::Formula(_), ParameterValue::Text(text)) => {
                formula::show(ui, text, self.graph.formula_mistake(self.id), label);
            }
            (ParameterKind::Curve(_), ParameterValue::Text(points)) => curve::show(ui, points, self.ends_in_words()),
            (ParameterKind::Colour(_), ParameterValue::Text(code)) => colour(ui, code, label),
            (ParameterKind::Words(_), ParameterValue::Text(text)) => {
                ui.add(TextEdit::multiline(text).desired_width(f32::INFINITY)).labelled_by(label);
            }
            (_, ParameterValue::Switch(is_on)) => {
                ui.checkbox(is_on, "on");
            }
            (_, file) => picture_file(ui, self.path(), &file.to_string(), actions),
        }
    }

    /// Of a curve: its node's two numbers are what its left and its right end stand for.
    fn ends_in_words(&self) -> Vec<String> {
        let node = &self.graph.nodes()[self.id];
        let values = node.kind.parameters.iter().zip(&node.parameters);
        values.filter_map(|(declared, value)| Some(format!("{value} {}", declared.range()?.unit))).collect()
    }
}

fn number_slider(ui: &mut Ui, number: &mut f32, range: NumberRange, unit: &str) -> egui::Response {
    let [low, high] = range.slider;
    let [least, most] = range.limits;
    ui.spacing_mut().slider_width = (ui.available_width() - FIELD_WIDTH).max(40.0);
    let is_logarithmic = low > 0.0 && high / low > WIDEST_LINEAR_RATIO;
    let widget = slider(number, low..=high).logarithmic(is_logarithmic).suffix(format!(" {unit}"));
    let response = ui.add(if range.whole { widget.custom_formatter(|value, _| format!("{value:.0}")) } else { widget });
    // A group's range may leave out the value that its node has, and showing that must not change it.
    if response.changed() {
        *number = if range.whole { number.round() } else { *number }.clamp(least, most);
    }
    response
}

fn colour(ui: &mut Ui, code: &mut String, label: egui::Id) {
    let Ok(ColourCode(mut srgb)) = code.parse() else { return };
    ui.horizontal(|ui| {
        if ui.color_edit_button_srgb(&mut srgb).changed() {
            *code = ColourCode(srgb).to_string();
        }
        if let Some(typed) = super::controls::name_field(ui, "code", code, 80.0, label) {
            *code = typed;
        }
    });
}

fn picture_file(ui: &mut Ui, parameter: String, file: &str, actions: &mut Actions) {
    ui.horizontal_wrapped(|ui| {
        if ui.button("Choose…").clicked() {
            actions.push(FileAction::Ask(Purpose::NodePicture(parameter)));
        }
        ui.label(paths::file_name(file.as_ref())).on_hover_text(file);
    });
}
