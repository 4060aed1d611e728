//! Parameters: their declarations, their values, and the checks between the two.

use std::fmt;

use entoptic_science::text;

use crate::choice::Choice;
use crate::colour_code::ColourCode;
use crate::curve::Curve;
use crate::formula;

/// The value of a node's parameter.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ParameterValue {
    /// A quantity, in the parameter's unit.
    Number(f32),
    /// On or off.
    Switch(bool),
    /// One of a parameter's choices, the path of a file, a formula, a curve or a colour.
    Text(String),
}

impl From<f32> for ParameterValue {
    fn from(value: f32) -> Self {
        Self::Number(value)
    }
}

impl From<bool> for ParameterValue {
    fn from(value: bool) -> Self {
        Self::Switch(value)
    }
}

impl From<&str> for ParameterValue {
    fn from(value: &str) -> Self {
        Self::Text(value.to_owned())
    }
}

impl fmt::Display for ParameterValue {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(value) => value.fmt(out),
            Self::Switch(value) => value.fmt(out),
            Self::Text(value) => value.fmt(out),
        }
    }
}

/// The declaration of a parameter.
#[derive(Debug)]
#[doc(hidden)]
pub struct Parameter {
    pub name: &'static str,
    pub help: &'static str,
    pub kind: ParameterKind,
    /// It applies only while all of them hold.
    pub conditions: &'static [Condition],
    /// Whether a wire into it may bring another number in each frame. Any other number takes a wire with a fixed one.
    pub is_live: bool,
}

/// That another parameter of the node, a choice or a switch, has one of these values.
#[derive(Debug)]
#[doc(hidden)]
pub struct Condition {
    pub parameter: &'static str,
    pub values: &'static [&'static str],
}

/// What a parameter holds. A number never changes a shader; a choice may.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub enum ParameterKind {
    Number(NumberRange),
    Switch(bool),
    /// The first is the default.
    Choice(&'static [&'static str]),
    PictureFile,
    /// These four hold their default as text.
    Formula(&'static str),
    Curve(&'static str),
    Colour(&'static str),
    Words(&'static str),
}

/// The most characters in a note.
const MAX_WORDS_LENGTH: usize = 2000;

/// The default, unit and ranges of a number.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct NumberRange {
    pub default: f32,
    pub unit: &'static str,
    /// What the slider covers.
    pub slider: [f32; 2],
    /// What may be typed.
    pub limits: [f32; 2],
    pub whole: bool,
}

/// A quantity whose slider covers `slider` and which may be typed within `limits`.
pub const fn number(default: f32, unit: &'static str, slider: [f32; 2], limits: [f32; 2]) -> ParameterKind {
    ParameterKind::Number(NumberRange { default, unit, slider, limits, whole: false })
}

/// A share from 0 to 1.
pub const fn share(default: f32) -> ParameterKind {
    number(default, "", [0.0, 1.0], [0.0, 1.0])
}

/// A whole number.
pub const fn count(default: u32, slider: [u32; 2], limits: [u32; 2]) -> ParameterKind {
    ParameterKind::Number(NumberRange {
        default: default as f32,
        unit: "",
        slider: [slider[0] as f32, slider[1] as f32],
        limits: [limits[0] as f32, limits[1] as f32],
        whole: true,
    })
}

/// The seed of something random.
pub const fn seed(default: u32) -> ParameterKind {
    count(default, [0, 100], [0, 1_000_000])
}

/// One of the variants of `C`, by its word.
pub const fn one_of<C: Choice>() -> ParameterKind {
    ParameterKind::Choice(C::WORDS)
}

impl NumberRange {
    pub(crate) fn accept(&self, value: f32) -> Result<f32, String> {
        let [least, most] = self.limits;
        if !(least..=most).contains(&value) {
            let complaint = format!("{value} is outside its range, {least} to {most} {}", self.unit);
            return Err(complaint.trim_end().to_owned());
        }
        if self.whole && value.fract() != 0.0 {
            return Err(format!("{value} is not a whole number"));
        }
        Ok(value)
    }
}

impl Parameter {
    /// The value of a new node.
    pub fn default_value(&self) -> ParameterValue {
        match self.kind {
            ParameterKind::Number(range) => range.default.into(),
            ParameterKind::Switch(default) => default.into(),
            ParameterKind::Choice(choices) => choices[0].into(),
            ParameterKind::PictureFile => "".into(),
            ParameterKind::Formula(default)
            | ParameterKind::Curve(default)
            | ParameterKind::Colour(default)
            | ParameterKind::Words(default) => default.into(),
        }
    }

    pub fn range(&self) -> Option<NumberRange> {
        if let ParameterKind::Number(range) = self.kind { Some(range) } else { None }
    }

    /// Checks `value`, reading text as a number or a switch where this parameter is one. A formula with a mistake is
    /// taken, as one that is being typed has to be; it is found when the graph is checked.
    pub(crate) fn accept(&self, value: ParameterValue) -> Result<ParameterValue, String> {
        use {ParameterKind as Kind, ParameterValue as Value};
        match (self.kind, value) {
            (Kind::Number(range), Value::Text(typed)) => range.accept(text::number(&typed)?).map(Value::Number),
            (Kind::Number(range), Value::Number(value)) => range.accept(value).map(Value::Number),
            (Kind::Number(_), other) => Err(format!("`{other}` is not a number")),
            (Kind::Switch(_), value) => switch(&value).map(Value::Switch),
            (Kind::Choice(words), value) => word_among(words, &value.to_string()).map(Value::from),
            (Kind::PictureFile, path @ Value::Text(_)) => Ok(path),
            (Kind::PictureFile, other) => Err(format!("`{other}` is not a path in quotes")),
            (Kind::Formula(_), value) => no_longer_than(formula::MAX_LENGTH, value.to_string()),
            (Kind::Words(_), value) => no_longer_than(MAX_WORDS_LENGTH, value.to_string()),
            (Kind::Curve(_), value) => Ok(Value::Text(value.to_string().parse::<Curve>()?.to_string())),
            (Kind::Colour(_), value) => Ok(Value::Text(value.to_string().parse::<ColourCode>()?.to_string())),
        }
    }
}

fn no_longer_than(most: usize, text: String) -> Result<ParameterValue, String> {
    match text.chars().count() {
        length if length > most => Err(format!("it has {length} characters, and may have at most {most}")),
        _ => Ok(ParameterValue::Text(text)),
    }
}

fn word_among(words: &[&'static str], typed: &str) -> Result<&'static str, String> {
    let found = words.iter().copied().find(|word| word.eq_ignore_ascii_case(typed.trim()));
    found.ok_or_else(|| format!("`{typed}` is not a choice; {}", text::suggest(typed, words.iter().copied())))
}

pub(crate) fn switch(value: &ParameterValue) -> Result<bool, String> {
    match value.to_string().trim().to_lowercase().as_str() {
        "true" | "on" | "yes" | "1" => Ok(true),
        "false" | "off" | "no" | "0" => Ok(false),
        other => Err(format!("`{other}` is neither true nor false")),
    }
}
