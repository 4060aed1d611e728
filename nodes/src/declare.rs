//! The `node!` macro: one declaration from which the palette, the inspector, `--set`, the
//! checks on graph files and the manual all derive.

use std::sync::Arc;

use crate::choice::Choice;
use crate::graph::EmbeddedPicture;
use crate::plan::{Plan, Signal};
use crate::{InputPort, OutputPort, Parameter, ParameterValue};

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
    pub inputs: Vec<Option<Signal>>,
    pub parameters: &'a [ParameterValue],
    pub picture: &'a dyn Fn(&str) -> Option<Arc<EmbeddedPicture>>,
}

/// The type of an input's field: `Signal` if it needs a wire, else `Option<Signal>`.
pub(crate) trait InputField: Sized {
    const REQUIRED: bool;
    fn from_wire(signal: Option<Signal>) -> Option<Self>;
}

impl InputField for Signal {
    const REQUIRED: bool = true;
    fn from_wire(signal: Option<Signal>) -> Option<Self> {
        signal
    }
}

impl InputField for Option<Signal> {
    const REQUIRED: bool = false;
    fn from_wire(signal: Option<Signal>) -> Option<Self> {
        Some(signal)
    }
}

/// The type of a parameter's field.
pub(crate) trait ParameterField: Sized {
    fn from_value(value: &ParameterValue, arguments: &Arguments<'_>) -> Lowered<Self>;
}

fn misdeclared<T>() -> Lowered<T> {
    Err("declares a parameter with the wrong type".to_owned())
}

impl ParameterField for f32 {
    fn from_value(value: &ParameterValue, _: &Arguments<'_>) -> Lowered<Self> {
        if let ParameterValue::Number(value) = value { Ok(*value) } else { misdeclared() }
    }
}

impl ParameterField for u32 {
    fn from_value(value: &ParameterValue, arguments: &Arguments<'_>) -> Lowered<Self> {
        f32::from_value(value, arguments).map(|value| value as u32)
    }
}

impl ParameterField for bool {
    fn from_value(value: &ParameterValue, _: &Arguments<'_>) -> Lowered<Self> {
        crate::parameter::switch(value)
    }
}

impl<C: Choice> ParameterField for C {
    fn from_value(value: &ParameterValue, _: &Arguments<'_>) -> Lowered<Self> {
        match value {
            ParameterValue::Text(word) => Self::from_word(word).map_or_else(misdeclared, Ok),
            _ => misdeclared(),
        }
    }
}

impl ParameterField for Arc<EmbeddedPicture> {
    fn from_value(value: &ParameterValue, arguments: &Arguments<'_>) -> Lowered<Self> {
        let path = value.to_string();
        if path.is_empty() {
            return Err("has no file; choose a picture".to_owned());
        }
        (arguments.picture)(&path)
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
                required: <$wire as $crate::declare::InputField>::REQUIRED,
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
            } ),*],
            lower: |arguments, plan| {
                let [$($input),*] = arguments.inputs[..] else {
                    return Err("has other inputs than its kind".into());
                };
                let [$($parameter),*] = arguments.parameters else {
                    return Err("has other parameters than its kind".into());
                };
                let node = $node {
                    $( $input: $crate::declare::InputField::from_wire($input)
                        .ok_or(concat!("needs a wire into `", stringify!($input), "`"))?, )*
                    $( $parameter: $crate::declare::ParameterField::from_value($parameter, arguments)?, )*
                };
                let [$($output),*] = node.lower(plan)?;
                Ok(vec![$($output),*])
            },
        };
    };
    (@type LikeInputs) => { None };
    (@type $fixed:ident) => { Some($crate::PortType::$fixed) };
}
