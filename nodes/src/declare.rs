//! The `node!` macro: one declaration from which the palette, the inspector, `--set`, the
//! checks on graph files and the manual all derive.

use std::sync::Arc;

use crate::choice::Choice;
use crate::colour_code::ColourCode;
use crate::curve::Curve;
use crate::graph::EmbeddedPicture;
use crate::plan::{Live, Plan, Signal, Value};
use crate::{InputPort, Need, OutputPort, Parameter, ParameterValue, PortType};

/// A node's outputs, or why it cannot run, phrased to follow the node's name.
pub type Lowered<Outputs> = Result<Outputs, String>;

/// The declaration of a kind of node.
#[derive(Debug)]
#[doc(hidden)]
pub struct NodeKind {
    /// The name in graph files.
    pub name: &'static str,
    pub title: &'static str,
    pub help: &'static str,
    pub category: Category,
    pub inputs: &'static [InputPort],
    pub outputs: &'static [OutputPort],
    pub parameters: &'static [Parameter],
    pub(crate) lower: fn(&Arguments<'_>, &mut Plan) -> Lowered<Vec<Signal>>,
}

impl NodeKind {
    /// A node's wires lie in one list: those of its inputs, and then one for each parameter. This is what the wire in
    /// that place goes into. It is `None` for a parameter that is no number.
    pub fn input(&self, place: usize) -> Option<InputPort> {
        if let Some(&input) = self.inputs.get(place) {
            return Some(input);
        }
        let &Parameter { name, help, .. } =
            self.parameters.get(place - self.inputs.len()).filter(|parameter| parameter.range().is_some())?;
        Some(InputPort { name, help, accepts: &[PortType::Number], need: Need::Optional })
    }

    pub fn wire_count(&self) -> usize {
        self.inputs.len() + self.parameters.len()
    }
}

impl PartialEq for NodeKind {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// A section of the add menu and the manual.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Category {
    Basics,
    Adaptation,
    Optics,
    Glare,
    Retina,
    Display,
    Maths,
}

#[doc(hidden)]
impl Category {
    pub const ALL: [Self; 7] =
        [Self::Basics, Self::Adaptation, Self::Optics, Self::Glare, Self::Retina, Self::Display, Self::Maths];
}

/// What a node in a graph hands to its kind, already checked against the declaration.
pub(crate) struct Arguments<'a> {
    pub inputs: &'a [Option<Signal>],
    pub parameters: Vec<Argument>,
    pub picture: &'a dyn Fn(&str) -> Option<Arc<EmbeddedPicture>>,
}

pub(crate) struct Argument {
    pub value: ParameterValue,
    /// What takes its place in each frame. Only a parameter whose field is [`Live`] has one.
    pub wire: Option<Value>,
}

/// The type of an input's field: `Signal` if it needs a wire, else `Option<Signal>` or [`Alternative`].
pub(crate) trait InputField: Sized {
    const NEED: Need;
    fn from_wire(signal: Option<Signal>) -> Option<Self>;
}

impl InputField for Signal {
    const NEED: Need = Need::Required;
    fn from_wire(signal: Option<Signal>) -> Option<Self> {
        signal
    }
}

impl InputField for Option<Signal> {
    const NEED: Need = Need::Optional;
    fn from_wire(signal: Option<Signal>) -> Option<Self> {
        Some(signal)
    }
}

/// An input that may stay free if another such one has a wire.
pub(crate) struct Alternative(pub Option<Signal>);

impl InputField for Alternative {
    const NEED: Need = Need::Alternative;
    fn from_wire(signal: Option<Signal>) -> Option<Self> {
        Some(Self(signal))
    }
}

/// The type of a parameter's field.
pub(crate) trait ParameterField: Sized {
    const IS_LIVE: bool = false;
    fn from_argument(argument: &Argument, all: &Arguments<'_>) -> Lowered<Self>;
}

fn misdeclared<T>() -> Lowered<T> {
    Err("declares a parameter with the wrong type".to_owned())
}

impl ParameterField for f32 {
    fn from_argument(argument: &Argument, _: &Arguments<'_>) -> Lowered<Self> {
        if let ParameterValue::Number(value) = argument.value { Ok(value) } else { misdeclared() }
    }
}

impl ParameterField for Live {
    const IS_LIVE: bool = true;
    fn from_argument(argument: &Argument, all: &Arguments<'_>) -> Lowered<Self> {
        Ok(Self::new(f32::from_argument(argument, all)?, argument.wire))
    }
}

impl ParameterField for u32 {
    fn from_argument(argument: &Argument, all: &Arguments<'_>) -> Lowered<Self> {
        f32::from_argument(argument, all).map(|value| value as u32)
    }
}

impl ParameterField for bool {
    fn from_argument(argument: &Argument, _: &Arguments<'_>) -> Lowered<Self> {
        crate::parameter::switch(&argument.value)
    }
}

impl<C: Choice> ParameterField for C {
    fn from_argument(argument: &Argument, _: &Arguments<'_>) -> Lowered<Self> {
        match &argument.value {
            ParameterValue::Text(word) => Self::from_word(word).map_or_else(misdeclared, Ok),
            _ => misdeclared(),
        }
    }
}

/// For the parameter `gives`.
impl ParameterField for PortType {
    fn from_argument(argument: &Argument, _: &Arguments<'_>) -> Lowered<Self> {
        Self::from_word(&argument.value.to_string()).map_or_else(misdeclared, Ok)
    }
}

impl ParameterField for String {
    fn from_argument(argument: &Argument, _: &Arguments<'_>) -> Lowered<Self> {
        Ok(argument.value.to_string())
    }
}

impl ParameterField for Curve {
    fn from_argument(argument: &Argument, _: &Arguments<'_>) -> Lowered<Self> {
        argument.value.to_string().parse()
    }
}

impl ParameterField for ColourCode {
    fn from_argument(argument: &Argument, _: &Arguments<'_>) -> Lowered<Self> {
        argument.value.to_string().parse()
    }
}

impl ParameterField for Arc<EmbeddedPicture> {
    fn from_argument(argument: &Argument, all: &Arguments<'_>) -> Lowered<Self> {
        let path = argument.value.to_string();
        if path.is_empty() {
            return Err("has no file; choose a picture".to_owned());
        }
        (all.picture)(&path)
            .ok_or_else(|| format!("needs the picture `{path}`, which is not loaded; exporting a graph embeds it"))
    }
}

/// Declares a node. Doc comments become its help. The macro defines `KIND` for the catalogue and
/// a struct with a field for each input and parameter, on which the file then writes
/// `fn lower(self, plan: &mut Plan) -> Lowered<[Signal; OUTPUTS]>`. A parameter that is followed by
/// `=> shape is ["gaussian"]` applies only while that other one has such a value.
macro_rules! node {
    (
        $(#[doc = $help:literal])+
        $node:ident($name:literal, $title:literal, $category:ident)
        inputs { $( $(#[doc = $input_help:literal])+ $input:ident: $wire:ty = $accepts:expr, )* }
        outputs { $( $(#[doc = $output_help:literal])+ $output:ident: $gives:ident, )* }
        parameters { $(
            $(#[doc = $parameter_help:literal])+
            $parameter:ident: $field:ty = $kind:expr $(=> $other:ident is $values:expr)*,
        )* }
    ) => {
        $(#[doc = $help])+
        struct $node {
            $( $input: $wire, )*
            $( $parameter: $field, )*
        }

        pub const KIND: $crate::NodeKind = $crate::NodeKind {
            name: $name,
            title: $title,
            help: concat!($($help),+).trim_ascii(),
            category: $crate::Category::$category,
            inputs: &[$( $crate::InputPort {
                name: stringify!($input),
                help: concat!($($input_help),+).trim_ascii(),
                accepts: &$accepts,
                need: <$wire as $crate::declare::InputField>::NEED,
            } ),*],
            outputs: &[$( $crate::OutputPort {
                name: stringify!($output),
                help: concat!($($output_help),+).trim_ascii(),
                gives: node!(@type $gives),
            } ),*],
            parameters: &[$( $crate::Parameter {
                name: stringify!($parameter),
                help: concat!($($parameter_help),+).trim_ascii(),
                kind: $kind,
                conditions: &[$( $crate::parameter::Condition { parameter: stringify!($other), values: &$values } ),*],
                is_live: <$field as $crate::declare::ParameterField>::IS_LIVE,
            } ),*],
            lower: |arguments, plan| {
                let [$($input),*] = arguments.inputs[..] else {
                    return Err("has other inputs than its kind".into());
                };
                let [$($parameter),*] = &arguments.parameters[..] else {
                    return Err("has other parameters than its kind".into());
                };
                let node = $node {
                    $( $input: $crate::declare::InputField::from_wire($input)
                        .ok_or(concat!("needs a wire into `", stringify!($input), "`"))?, )*
                    $( $parameter: $crate::declare::ParameterField::from_argument($parameter, arguments)?, )*
                };
                let [$($output),*] = node.lower(plan)?;
                Ok(vec![$($output),*])
            },
        };
    };
    (@type LikeInputs) => { None };
    (@type AsChosen) => { None };
    (@type $fixed:ident) => { Some($crate::PortType::$fixed) };
}
