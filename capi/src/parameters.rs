//! A graph's parameters as the header has them.

use std::ffi::{CString, c_char};

use entoptic_nodes::graph::Settable;
use entoptic_nodes::{Graph, ParameterKind, ParameterValue};

use crate::error::c_text;

#[repr(u32)]
enum Kind {
    Number,
    WholeNumber,
    Switch,
    Choice,
    Text,
}

#[repr(C)]
pub struct Parameter {
    path: *const c_char,
    help: *const c_char,
    unit: *const c_char,
    choices: *const c_char,
    text: *const c_char,
    kind: Kind,
    is_exposed: u32,
    number: f32,
    slider: [f32; 2],
    limits: [f32; 2],
}

/// A list, with the texts that it points to.
#[derive(Default)]
pub struct Parameters {
    pub listed: Vec<Parameter>,
    texts: Vec<CString>,
}

impl Parameters {
    pub fn of(graph: &Graph) -> Self {
        let mut all = Self::default();
        graph.settables().iter().for_each(|settable| all.add(settable));
        all
    }

    /// A text's bytes stay where they are when the list of texts grows.
    fn kept(&mut self, text: &str) -> *const c_char {
        self.texts.push(c_text(text));
        self.texts[self.texts.len() - 1].as_ptr()
    }

    fn add(&mut self, settable: &Settable) {
        let (kind, range, choices) = match settable.kind {
            ParameterKind::Number(range) if range.whole => (Kind::WholeNumber, Some(range), String::new()),
            ParameterKind::Number(range) => (Kind::Number, Some(range), String::new()),
            ParameterKind::Switch(_) => (Kind::Switch, None, String::new()),
            ParameterKind::Choice(choices) => (Kind::Choice, None, choices.join(",")),
            _ => (Kind::Text, None, String::new()),
        };
        let parameter = Parameter {
            path: self.kept(&settable.path),
            help: self.kept(settable.help.trim()),
            unit: self.kept(&settable.unit),
            choices: self.kept(&choices),
            text: self.kept(&settable.value.to_string()),
            kind,
            is_exposed: settable.is_exposed.into(),
            number: match settable.value {
                ParameterValue::Number(number) => number,
                ParameterValue::Switch(is_on) => is_on.into(),
                _ => 0.0,
            },
            slider: range.map(|range| range.slider).unwrap_or_default(),
            limits: range.map(|range| range.limits).unwrap_or_default(),
        };
        self.listed.push(parameter);
    }
}
