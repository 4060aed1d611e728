//! Gives each part of a formula's tree its shape, and its steps.

use std::collections::BTreeMap;
use std::f32::consts::PI;

use entoptic_science::text;

use super::parse::{Expression, Formula, Term};
use super::program::{Operand as _, Program, Register, Step, Variable};
use super::{MAX_STEPS, Mistake, functions};
use crate::PortType;

const INPUT_NAMES: [&str; 4] = ["a", "b", "c", "d"];
const OTHER_NAMES: [&str; 7] = ["x", "y", "eccentricity", "gaze", "eye", "time", "pi"];

/// The type of a value at one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Number,
    Pair,
    Colour,
    /// A pair that multiplies as complex numbers do.
    Complex,
}

impl Shape {
    pub fn of(port_type: PortType) -> Self {
        match port_type {
            PortType::SceneLight | PortType::DisplayColour | PortType::Kernel => Self::Colour,
            PortType::ComplexField => Self::Complex,
            PortType::RealField | PortType::Number | PortType::Gaze | PortType::Observer => Self::Number,
        }
    }

    pub(super) fn channels(self) -> usize {
        match self {
            Self::Number => 1,
            Self::Pair | Self::Complex => 2,
            Self::Colour => 3,
        }
    }

    pub(super) fn words(self) -> &'static str {
        match self {
            Self::Number => "a number",
            Self::Pair => "a pair",
            Self::Colour => "a colour",
            Self::Complex => "a complex value",
        }
    }

    pub(super) fn join(self, other: Self) -> Result<Self, String> {
        match (self, other) {
            (Self::Number, wider) | (wider, Self::Number) => Ok(wider),
            _ if self == other => Ok(self),
            _ => Err(format!("{} cannot be combined with {}", self.words(), other.words())),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Typed {
    pub shape: Shape,
    pub parts: Vec<Register>,
}

impl Typed {
    pub fn number(register: Register) -> Self {
        Self { shape: Shape::Number, parts: vec![register] }
    }

    /// A number stands for every channel.
    pub fn part(&self, channel: usize) -> Register {
        self.parts[channel.min(self.parts.len() - 1)]
    }

    pub fn converted(&self, shape: Shape, program: &mut Program) -> Result<Self, String> {
        let parts = match (self.shape, shape) {
            (own, wanted) if own == wanted => self.parts.clone(),
            (Shape::Pair, Shape::Complex) => self.parts.clone(),
            (Shape::Number, Shape::Complex) => vec![self.parts[0], 0.0.register_in(program)],
            (Shape::Number, wider) => vec![self.parts[0]; wider.channels()],
            (own, wanted) => return Err(format!("this is {}, where {} is needed", own.words(), wanted.words())),
        };
        Ok(Self { shape, parts })
    }

    /// By the letters of `rgb` or of `xyz`.
    fn parts_named(&self, letters: &str) -> Result<Self, String> {
        let by_letters = |known: &str| -> Option<Vec<Register>> {
            letters.chars().map(|letter| self.parts.get(known.find(letter)?).copied()).collect()
        };
        let parts = by_letters("rgb").or_else(|| by_letters("xyz")).filter(|_| self.shape != Shape::Number);
        let shaped = parts.and_then(|parts| {
            let shape = *[Shape::Number, Shape::Pair, Shape::Colour].get(parts.len() - 1)?;
            Some(Self { shape, parts })
        });
        shaped.ok_or_else(|| format!("{} has no part `{letters}`", self.shape.words()))
    }
}

pub(crate) struct Compiled {
    pub program: Program,
    /// Those that the user has typed, in their order.
    pub numbers: Vec<f32>,
}

struct Checker<'a> {
    compiled: Compiled,
    inputs: [Option<Shape>; 4],
    definitions: BTreeMap<&'a str, Typed>,
}

pub(super) fn compile(formula: &Formula, inputs: [Option<Shape>; 4], wanted: Shape) -> Result<Compiled, Mistake> {
    let compiled = Compiled { program: Program::default(), numbers: Vec::new() };
    let mut checker = Checker { compiled, inputs, definitions: BTreeMap::new() };
    for (name, expression) in &formula.definitions {
        let value = checker.value_of(expression)?;
        checker.definitions.insert(name, value);
    }
    let result = checker.value_of(&formula.result)?;
    let mut compiled = checker.compiled;
    let converted = result.converted(wanted, &mut compiled.program).map_err(|cause| {
        let is_mask = (result.shape, wanted) == (Shape::Colour, Shape::Number);
        let remedy = if is_mask { "take the `luminance(…)` of each colour, or change" } else { "change" };
        Mistake::new(&formula.result.span, format!("{cause}; {remedy} what the node gives"))
    });
    compiled.program.results = converted?.parts;
    Ok(compiled)
}

impl Checker<'_> {
    fn value_of(&mut self, expression: &Expression) -> Result<Typed, Mistake> {
        let value = match &expression.term {
            Term::Number(number) => Ok(self.number(*number)),
            Term::Name(name) => self.named(name),
            Term::Parts(whole, letters) => self.value_of(whole)?.parts_named(letters),
            Term::Call(name, operands) => {
                let mut values = Vec::new();
                for operand in operands {
                    values.push(self.value_of(operand)?);
                }
                functions::call(&mut self.compiled.program, name, &values)
            }
        };
        if self.compiled.program.steps.len() > MAX_STEPS {
            let cause = format!("a formula may come to at most {MAX_STEPS} operations; share it out among two nodes");
            return Err(Mistake::new(&expression.span, cause));
        }
        value.map_err(|cause| Mistake::new(&expression.span, cause))
    }

    fn number(&mut self, number: f32) -> Typed {
        let Compiled { program, numbers } = &mut self.compiled;
        numbers.push(number);
        Typed::number(program.push(Step::Number(numbers.len() as u32 - 1)))
    }

    fn named(&mut self, name: &str) -> Result<Typed, String> {
        if let Some(defined) = self.definitions.get(name) {
            return Ok(defined.clone());
        }
        if let Some(index) = INPUT_NAMES.iter().position(|&input| input == name) {
            let shape = self.inputs[index].ok_or_else(|| format!("`{name}` has no wire"))?;
            return Ok(self.whole(Variable::INPUTS[index], shape));
        }
        let program = &mut self.compiled.program;
        let mut channel =
            |variable, channel| Typed::number(program.push(Step::Read { variable, channel: Some(channel) }));
        Ok(match name {
            "x" => channel(Variable::Place, 0),
            "y" => channel(Variable::Place, 1),
            "eccentricity" => channel(Variable::Place, 2),
            "time" => channel(Variable::Clock, 0),
            "eye" => channel(Variable::Side, 0),
            "gaze" => self.whole(Variable::Sight, Shape::Pair),
            "pi" => Typed::number(PI.register_in(program)),
            _ if functions::names().contains(&name) => {
                return Err(format!("`{name}` is a function; write `{name}(…)`"));
            }
            _ => {
                let known = OTHER_NAMES.into_iter().chain(INPUT_NAMES).chain(self.definitions.keys().copied());
                return Err(format!("there is no `{name}`; {}", text::suggest(name, known)));
            }
        })
    }

    fn whole(&mut self, variable: Variable, shape: Shape) -> Typed {
        let read = |channel| {
            self.compiled.program.push(Step::Read { variable, channel: (shape != Shape::Number).then_some(channel) })
        };
        Typed { shape, parts: (0..shape.channels()).map(read).collect() }
    }
}
