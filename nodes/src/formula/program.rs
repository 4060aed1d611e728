//! A formula as a list of steps on single floats, with its WGSL and its CPU twin.

use std::f32::consts::TAU;
use std::fmt;

use glam::uvec2;

use crate::plan::{Canvas, Constant, Grid};

/// Every result is kept within this, so that the product of two is still finite.
pub(super) const BOUND: f32 = 1e19;
/// A divisor nearer to zero counts as zero, so that a quotient is finite too.
const TINY: f32 = 1e-19;
/// The powers of two that lie within the bound, and that are normal floats.
const MOST_EXPONENT: f32 = 63.0;
const LEAST_EXPONENT: f32 = -126.0;

/// The CPU takes each step for so many pixels at once.
const RUN: usize = 64;
type Run = [f32; RUN];

/// What a formula's stage reads, in the order of its reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Variable {
    A,
    B,
    C,
    D,
    /// x, y and the eccentricity.
    Place,
    /// The x and the y of the gaze.
    Sight,
    Clock,
    /// 0 for the left eye, and 1 for the right one.
    Side,
}

impl Variable {
    pub const INPUTS: [Self; 4] = [Self::A, Self::B, Self::C, Self::D];
    /// After them, the stage reads the formula's numbers.
    pub const COUNT: usize = Self::Side as usize + 1;

    fn name(self) -> &'static str {
        ["a", "b", "c", "d", "place", "sight", "clock", "side"][self as usize]
    }
}

/// Declares each operation on `a`, `b` and `c`, with its WGSL and its twin. `formula.wgsl` has the functions.
macro_rules! operations {
    (|$a:ident, $b:ident, $c:ident| $( $name:ident: $wgsl:literal => $twin:expr, )+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(super) enum Operation {
            $($name,)+
        }

        impl Operation {
            fn wgsl(self) -> &'static str {
                match self {
                    $(Self::$name => $wgsl,)+
                }
            }

            #[inline(always)]
            fn run(self, operands: [&Run; 3]) -> Run {
                match self {
                    $(Self::$name => std::array::from_fn(|lane| {
                        #[allow(unused_variables)]
                        let [$a, $b, $c] = operands.map(|operand| operand[lane]);
                        $twin
                    }),)+
                }
            }
        }
    };
}

operations! { |a, b, c|
    Add: "bounded($a + $b)" => bounded(a + b),
    Subtract: "bounded($a - $b)" => bounded(a - b),
    Multiply: "bounded($a * $b)" => bounded(a * b),
    Divide: "quotient($a, $b)" => if b.abs() < TINY { 0.0 } else { bounded(a / b) },
    Min: "min($a, $b)" => a.min(b),
    Max: "max($a, $b)" => a.max(b),
    Abs: "abs($a)" => a.abs(),
    Floor: "floor($a)" => a.floor(),
    Round: "round($a)" => a.round_ties_even(),
    Trunc: "trunc($a)" => a.trunc(),
    Sqrt: "sqrt(max($a, 0.0))" => a.max(0.0).sqrt(),
    Exp2: "exp2(clamp($a, LEAST_EXPONENT, MOST_EXPONENT))" => a.clamp(LEAST_EXPONENT, MOST_EXPONENT).exp2(),
    Log2: "log2(max($a, TINY))" => a.max(TINY).log2(),
    CosOfTurns: "on_circle($a).x" => (TAU * (a - a.round_ties_even())).cos(),
    SinOfTurns: "on_circle($a).y" => (TAU * (a - a.round_ties_even())).sin(),
    // Adding zero drops the sign of a zero, of which the shader takes no notice either.
    Angle: "angle_of($a, $b)" => (a + 0.0).atan2(b + 0.0),
    Less: "f32($a < $b)" => f32::from(a < b),
    Equal: "f32($a == $b)" => f32::from(a == b),
    Select: "select($a, $b, $c != 0.0)" => if c != 0.0 { b } else { a },
}

#[inline(always)]
fn bounded(value: f32) -> f32 {
    value.clamp(-BOUND, BOUND)
}

/// The result of the step in that place.
pub(super) type Register = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Step {
    /// A variable of one channel has no `channel`.
    Read {
        variable: Variable,
        channel: Option<usize>,
    },
    /// One that the user has typed, by its place among them. It comes from a table, so another value compiles nothing.
    Number(u32),
    /// The bits of a float that belongs to a function.
    Constant(u32),
    Apply(Operation, [Register; 3]),
}

/// It displays as the WGSL function `formula`.
#[derive(Clone, Debug, Default, Hash)]
pub(crate) struct Program {
    pub(super) steps: Vec<Step>,
    /// One for each channel.
    pub(super) results: Vec<Register>,
}

impl fmt::Display for Program {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "fn formula(p: vec2u) -> Element {{")?;
        for (register, step) in self.steps.iter().enumerate() {
            writeln!(out, "    let r{register}: f32 = {};", step.wgsl())?;
        }
        let results: Vec<String> = self.results.iter().map(|register| format!("r{register}")).collect();
        writeln!(out, "    return Element({});\n}}", results.join(", "))
    }
}

impl Step {
    fn wgsl(self) -> String {
        match self {
            Self::Read { variable, channel: None } => format!("bounded({}(p))", variable.name()),
            Self::Read { variable, channel: Some(channel) } => format!("bounded({}(p)[{channel}])", variable.name()),
            Self::Number(index) => format!("numbers(vec2u({index}u, 0u))"),
            Self::Constant(bits) => format!("{:?}", f32::from_bits(bits)),
            Self::Apply(operation, operands) => {
                let fill =
                    |text: String, (mark, register): (&str, Register)| text.replace(mark, &format!("r{register}"));
                ["$a", "$b", "$c"].into_iter().zip(operands).fold(operation.wgsl().to_owned(), fill)
            }
        }
    }
}

impl Program {
    /// What its WGSL and `formula.wgsl` take from here.
    pub fn constants() -> Vec<Constant> {
        constants![BOUND, TINY, MOST_EXPONENT, LEAST_EXPONENT]
    }

    pub fn channels(&self) -> u32 {
        self.results.len() as u32
    }

    pub fn reads(&self, wanted: Variable) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Read { variable, .. } if *variable == wanted))
    }

    pub fn reads_channel(&self, variable: Variable, channel: usize) -> bool {
        self.steps.contains(&Step::Read { variable, channel: Some(channel) })
    }

    /// The twin of `formula.wgsl`. `grids` has each [`Variable`], and then the numbers.
    pub fn run(&self, grids: &[Grid<'_>], output: &mut Canvas<'_>) {
        let channels = output.channels;
        let last_x = output.size.x - 1;
        output.bands(
            1,
            || vec![[0.0; RUN]; self.steps.len()],
            #[inline(always)]
            |registers, y, row| {
                for (first_x, elements) in (0..).step_by(RUN).zip(row.chunks_mut(RUN * channels)) {
                    for (register, step) in self.steps.iter().enumerate() {
                        registers[register] = match *step {
                            Step::Read { variable, channel } => std::array::from_fn(|lane| {
                                let p = uvec2(last_x.min(first_x + lane as u32), y);
                                bounded(grids[variable as usize].element(p)[channel.unwrap_or(0)])
                            }),
                            Step::Number(index) => [grids[Variable::COUNT].floats[index as usize]; RUN],
                            Step::Constant(bits) => [f32::from_bits(bits); RUN],
                            Step::Apply(operation, operands) => operation.run(operands.map(|from| &registers[from])),
                        };
                    }
                    for (lane, element) in elements.chunks_exact_mut(channels).enumerate() {
                        for (float, &register) in element.iter_mut().zip(&self.results) {
                            *float = registers[register][lane];
                        }
                    }
                }
            },
        );
    }

    /// Keeps each channel of the result within these.
    pub fn limit(&mut self, least: f32, most: f32) {
        for channel in 0..self.results.len() {
            self.results[channel] = self.clamp(self.results[channel], least, most);
        }
    }
}

/// How the checker adds steps.
impl Program {
    /// A step that is there already is not taken twice.
    pub(super) fn push(&mut self, step: Step) -> Register {
        self.steps.iter().position(|known| *known == step).unwrap_or_else(|| {
            self.steps.push(step);
            self.steps.len() - 1
        })
    }

    pub(super) fn unary(&mut self, operation: Operation, a: impl Operand) -> Register {
        let a = a.register_in(self);
        self.push(Step::Apply(operation, [a; 3]))
    }

    pub(super) fn binary(&mut self, operation: Operation, a: impl Operand, b: impl Operand) -> Register {
        let [a, b] = [a.register_in(self), b.register_in(self)];
        self.push(Step::Apply(operation, [a, b, b]))
    }

    pub(super) fn select(&mut self, if_not: impl Operand, if_so: impl Operand, condition: Register) -> Register {
        let operands = [if_not.register_in(self), if_so.register_in(self), condition];
        self.push(Step::Apply(Operation::Select, operands))
    }

    pub(super) fn clamp(&mut self, value: Register, least: impl Operand, most: impl Operand) -> Register {
        let raised = self.binary(Operation::Max, value, least);
        self.binary(Operation::Min, raised, most)
    }
}

/// A register, or a constant.
pub(super) trait Operand: Copy {
    fn register_in(self, program: &mut Program) -> Register;
}

impl Operand for Register {
    fn register_in(self, _: &mut Program) -> Register {
        self
    }
}

impl Operand for f32 {
    fn register_in(self, program: &mut Program) -> Register {
        program.push(Step::Constant(self.to_bits()))
    }
}
