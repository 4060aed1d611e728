//! The operators and functions of a formula, each made of a few operations. A condition is 1 if it holds, and else 0.

use std::f32::consts::{LN_2, LOG2_E, LOG10_2, PI, TAU};

use entoptic_science::colour::Y_OF_RGB;
use entoptic_science::text;

use super::program::Operation::*;
use super::program::{Operand, Program, Register};
use super::typed::{Shape, Typed};

type OfParts = fn(&mut Program, &[Register]) -> Register;
type OfWholes = fn(&mut Program, &[Typed]) -> Result<Typed, String>;

/// What works on each channel by itself, with its number of operands.
const CHANNEL_BY_CHANNEL: &[(&str, usize, OfParts)] = &[
    ("+", 2, |p, v| p.binary(Add, v[0], v[1])),
    ("-", 2, |p, v| p.binary(Subtract, v[0], v[1])),
    ("-", 1, |p, v| p.binary(Subtract, 0.0, v[0])),
    ("*", 2, |p, v| p.binary(Multiply, v[0], v[1])),
    ("/", 2, |p, v| p.binary(Divide, v[0], v[1])),
    ("%", 2, |p, v| remainder(p, v[0], v[1])),
    ("<", 2, |p, v| p.binary(Less, v[0], v[1])),
    (">", 2, |p, v| p.binary(Less, v[1], v[0])),
    ("<=", 2, |p, v| at_most(p, v[0], v[1])),
    (">=", 2, |p, v| at_most(p, v[1], v[0])),
    ("==", 2, |p, v| p.binary(Equal, v[0], v[1])),
    ("!=", 2, |p, v| differs(p, v[0], v[1])),
    ("!", 1, |p, v| p.select(1.0, 0.0, v[0])),
    ("&&", 2, |p, v| and(p, v[0], v[1])),
    ("||", 2, |p, v| or(p, v[0], v[1])),
    ("abs", 1, |p, v| p.unary(Abs, v[0])),
    ("acos", 1, |p, v| arc_cosine(p, v[0])),
    ("asin", 1, |p, v| arc_sine(p, v[0])),
    ("atan", 1, |p, v| p.binary(Angle, v[0], 1.0)),
    ("atan2", 2, |p, v| p.binary(Angle, v[0], v[1])),
    ("ceil", 1, |p, v| ceiling(p, v[0])),
    ("clamp", 3, |p, v| p.clamp(v[0], v[1], v[2])),
    ("cos", 1, |p, v| cosine(p, v[0])),
    ("degrees", 1, |p, v| p.binary(Multiply, v[0], 180.0 / PI)),
    ("exp", 1, |p, v| exponential(p, v[0])),
    ("exp2", 1, |p, v| p.unary(Exp2, v[0])),
    ("f32", 1, |_, v| v[0]),
    ("floor", 1, |p, v| p.unary(Floor, v[0])),
    ("fract", 1, |p, v| fraction(p, v[0])),
    ("inverseSqrt", 1, |p, v| inverse_root(p, v[0])),
    ("log", 1, |p, v| logarithm(p, v[0], LN_2)),
    ("log10", 1, |p, v| logarithm(p, v[0], LOG10_2)),
    ("log2", 1, |p, v| p.unary(Log2, v[0])),
    ("max", 2, |p, v| p.binary(Max, v[0], v[1])),
    ("min", 2, |p, v| p.binary(Min, v[0], v[1])),
    ("mix", 3, |p, v| mix(p, v[0], v[1], v[2])),
    ("pow", 2, |p, v| power(p, v[0], v[1])),
    ("radians", 1, |p, v| p.binary(Multiply, v[0], PI / 180.0)),
    ("round", 1, |p, v| p.unary(Round, v[0])),
    ("saturate", 1, |p, v| p.clamp(v[0], 0.0, 1.0)),
    ("select", 3, |p, v| p.select(v[0], v[1], v[2])),
    ("sign", 1, |p, v| sign(p, v[0])),
    ("sin", 1, |p, v| sine(p, v[0])),
    ("smoothstep", 3, |p, v| smoothstep(p, v[0], v[1], v[2])),
    ("sqrt", 1, |p, v| p.unary(Sqrt, v[0])),
    ("step", 2, |p, v| at_most(p, v[0], v[1])),
    ("tan", 1, |p, v| tangent(p, v[0])),
    ("tanh", 1, |p, v| hyperbolic_tangent(p, v[0])),
    ("trunc", 1, |p, v| p.unary(Trunc, v[0])),
];

/// What takes its operands whole, with the least and the most of them.
const WHOLE: &[(&str, [usize; 2], OfWholes)] = &[
    ("all", [1, 1], |p, v| Ok(folded(p, &v[0], 1.0, and))),
    ("any", [1, 1], |p, v| Ok(folded(p, &v[0], 0.0, or))),
    ("complex", [1, 2], |_, v| joined(Shape::Complex, v)),
    ("distance", [2, 2], distance),
    ("dot", [2, 2], dot),
    ("length", [1, 1], |p, v| Ok(Typed::number(length(p, &v[0].parts)))),
    ("luminance", [1, 1], |p, v| luminance(p, &v[0])),
    ("normalize", [1, 1], normalized),
    ("vec2", [1, 2], |_, v| joined(Shape::Pair, v)),
    ("vec2f", [1, 2], |_, v| joined(Shape::Pair, v)),
    ("vec3", [1, 3], |_, v| joined(Shape::Colour, v)),
    ("vec3f", [1, 3], |_, v| joined(Shape::Colour, v)),
];

/// Of every function, in the order of the alphabet.
pub fn names() -> Vec<&'static str> {
    let all = CHANNEL_BY_CHANNEL.iter().map(|entry| entry.0).chain(WHOLE.iter().map(|entry| entry.0));
    let mut names: Vec<&str> = all.filter(|name| name.starts_with(char::is_alphabetic)).collect();
    names.sort_unstable();
    names
}

pub(super) fn call(program: &mut Program, name: &str, operands: &[Typed]) -> Result<Typed, String> {
    let miscounted = |wanted: String| format!("`{name}` takes {wanted}, and gets {}", operands.len());
    if let Some(&(_, [least, most], function)) = WHOLE.iter().find(|entry| entry.0 == name) {
        if !(least..=most).contains(&operands.len()) {
            return Err(miscounted(if least == most { values(most) } else { format!("up to {}", values(most)) }));
        }
        return function(program, operands);
    }
    let named = || CHANNEL_BY_CHANNEL.iter().filter(|entry| entry.0 == name);
    match (named().find(|entry| entry.1 == operands.len()), named().next()) {
        (Some(&(.., function)), _) if operands.iter().any(|operand| operand.shape == Shape::Complex) => {
            of_complex(program, name, function, operands)
        }
        (Some(&(.., function)), _) => spread(program, function, operands),
        (None, Some(&(_, count, _))) => Err(miscounted(values(count))),
        (None, None) => Err(format!("there is no function `{name}`; {}", text::suggest(name, names()))),
    }
}

fn values(count: usize) -> String {
    if count == 1 { "1 value".to_owned() } else { format!("{count} values") }
}

/// Applies a function to each channel. A number stands for all of them.
fn spread(program: &mut Program, function: OfParts, operands: &[Typed]) -> Result<Typed, String> {
    let shape = operands.iter().try_fold(Shape::Number, |so_far, operand| so_far.join(operand.shape))?;
    let channel = |channel: usize| {
        let parts: Vec<Register> = operands.iter().map(|operand| operand.part(channel)).collect();
        function(program, &parts)
    };
    Ok(Typed { shape, parts: (0..shape.channels()).map(channel).collect() })
}

/// Beside a complex value, a number is one without an imaginary part.
fn of_complex(program: &mut Program, name: &str, function: OfParts, operands: &[Typed]) -> Result<Typed, String> {
    let mut both_parts = Vec::new();
    for operand in operands {
        both_parts.push(operand.converted(Shape::Complex, program)?);
    }
    let complex = |parts: [Register; 2]| Typed { shape: Shape::Complex, parts: parts.into() };
    match (name, &both_parts[..]) {
        ("+" | "-", _) => spread(program, function, &both_parts),
        ("mix" | "select", [first, second, _]) if operands[2].shape == Shape::Number => {
            spread(program, function, &[first.clone(), second.clone(), operands[2].clone()])
        }
        ("*", [a, b]) => Ok(complex(times(program, [a.part(0), a.part(1)], [b.part(0), b.part(1)]))),
        ("/", [a, b]) => {
            let conjugate = [b.part(0), program.binary(Subtract, 0.0, b.part(1))];
            let product = times(program, [a.part(0), a.part(1)], conjugate);
            let divisor = sum_of_products(program, &b.parts, &b.parts);
            Ok(complex(product.map(|part| program.binary(Divide, part, divisor))))
        }
        ("abs", [z]) => Ok(Typed::number(length(program, &z.parts))),
        ("exp", [z]) => {
            let magnitude = exponential(program, z.part(0));
            let turn = [cosine(program, z.part(1)), sine(program, z.part(1))];
            Ok(complex(turn.map(|part| program.binary(Multiply, part, magnitude))))
        }
        _ => Err(format!("`{name}` takes no complex value; use its `abs`, or its parts `.x` and `.y`")),
    }
}

fn times(p: &mut Program, [a, b]: [Register; 2], [c, d]: [Register; 2]) -> [Register; 2] {
    let [ac, bd] = [p.binary(Multiply, a, c), p.binary(Multiply, b, d)];
    [p.binary(Subtract, ac, bd), sum_of_products(p, &[a, b], &[d, c])]
}

fn joined(shape: Shape, operands: &[Typed]) -> Result<Typed, String> {
    let parts: Vec<Register> = operands.iter().flat_map(|operand| operand.parts.clone()).collect();
    match parts[..] {
        [only] if shape != Shape::Complex => Ok(Typed { shape, parts: vec![only; shape.channels()] }),
        _ if parts.len() == shape.channels() => Ok(Typed { shape, parts }),
        _ => Err(format!("{} has {} parts, and this gives {}", shape.words(), shape.channels(), parts.len())),
    }
}

fn folded(p: &mut Program, value: &Typed, start: f32, join: fn(&mut Program, Register, Register) -> Register) -> Typed {
    let start = start.register_in(p);
    Typed::number(value.parts.iter().fold(start, |so_far, &part| join(p, so_far, part)))
}

fn sum_of_products(p: &mut Program, a: &[Register], b: &[impl Operand]) -> Register {
    let mut sum = p.binary(Multiply, a[0], b[0]);
    for (&a, &b) in a.iter().zip(b).skip(1) {
        let product = p.binary(Multiply, a, b);
        sum = p.binary(Add, sum, product);
    }
    sum
}

fn dot(p: &mut Program, operands: &[Typed]) -> Result<Typed, String> {
    let products = spread(p, |p, v| p.binary(Multiply, v[0], v[1]), operands)?;
    Ok(folded(p, &products, 0.0, |p, sum, product| p.binary(Add, sum, product)))
}

fn length(p: &mut Program, parts: &[Register]) -> Register {
    let squared = sum_of_products(p, parts, parts);
    p.unary(Sqrt, squared)
}

fn distance(p: &mut Program, operands: &[Typed]) -> Result<Typed, String> {
    let difference = call(p, "-", operands)?;
    Ok(Typed::number(length(p, &difference.parts)))
}

fn normalized(p: &mut Program, operands: &[Typed]) -> Result<Typed, String> {
    let divisor = Typed::number(length(p, &operands[0].parts));
    call(p, "/", &[operands[0].clone(), divisor])
}

fn luminance(p: &mut Program, value: &Typed) -> Result<Typed, String> {
    match value.shape {
        Shape::Number => Ok(value.clone()),
        Shape::Colour => Ok(Typed::number(sum_of_products(p, &value.parts, &Y_OF_RGB.to_array()))),
        other => Err(format!("{} has no luminance", other.words())),
    }
}

fn at_most(p: &mut Program, a: Register, b: Register) -> Register {
    let exceeds = p.binary(Less, b, a);
    p.binary(Subtract, 1.0, exceeds)
}

fn differs(p: &mut Program, a: Register, b: impl Operand) -> Register {
    let is_equal = p.binary(Equal, a, b);
    p.binary(Subtract, 1.0, is_equal)
}

fn and(p: &mut Program, a: Register, b: Register) -> Register {
    let second = differs(p, b, 0.0);
    p.select(0.0, second, a)
}

fn or(p: &mut Program, a: Register, b: Register) -> Register {
    let second = differs(p, b, 0.0);
    p.select(second, 1.0, a)
}

fn sign(p: &mut Program, a: Register) -> Register {
    let [is_positive, is_negative] = [p.binary(Less, 0.0, a), p.binary(Less, a, 0.0)];
    p.binary(Subtract, is_positive, is_negative)
}

fn remainder(p: &mut Program, a: Register, b: Register) -> Register {
    let quotient = p.binary(Divide, a, b);
    let whole = p.unary(Trunc, quotient);
    let taken = p.binary(Multiply, whole, b);
    p.binary(Subtract, a, taken)
}

fn fraction(p: &mut Program, a: Register) -> Register {
    let whole = p.unary(Floor, a);
    p.binary(Subtract, a, whole)
}

fn ceiling(p: &mut Program, a: Register) -> Register {
    let opposite = p.binary(Subtract, 0.0, a);
    let whole = p.unary(Floor, opposite);
    p.binary(Subtract, 0.0, whole)
}

fn inverse_root(p: &mut Program, a: Register) -> Register {
    let root = p.unary(Sqrt, a);
    p.binary(Divide, 1.0, root)
}

fn exponential(p: &mut Program, a: Register) -> Register {
    let doublings = p.binary(Multiply, a, LOG2_E);
    p.unary(Exp2, doublings)
}

fn logarithm(p: &mut Program, a: Register, per_doubling: f32) -> Register {
    let doublings = p.unary(Log2, a);
    p.binary(Multiply, doublings, per_doubling)
}

/// WGSL leaves a negative base undefined, but people square what may be negative. It gives 0 only for a broken exponent.
fn power(p: &mut Program, base: Register, exponent: Register) -> Register {
    let size = p.unary(Abs, base);
    let size_doublings = p.unary(Log2, size);
    let doublings = p.binary(Multiply, size_doublings, exponent);
    let magnitude = p.unary(Exp2, doublings);

    let half = p.binary(Multiply, exponent, 0.5);
    let rest = fraction(p, half);
    let [is_even, is_odd] = [0.0, 0.5].map(|wanted| p.binary(Equal, rest, wanted));
    let sign_if_negative = p.binary(Subtract, is_even, is_odd);
    let is_negative = p.binary(Less, base, 0.0);
    let sign = p.select(1.0, sign_if_negative, is_negative);

    let signed = p.binary(Multiply, magnitude, sign);
    let of_zero = p.binary(Equal, exponent, 0.0);
    p.select(of_zero, signed, base)
}

fn mix(p: &mut Program, a: Register, b: Register, share: Register) -> Register {
    let rest = p.binary(Subtract, 1.0, share);
    sum_of_products(p, &[a, b], &[rest, share])
}

/// With both edges in one place, it is a step.
fn smoothstep(p: &mut Program, low: Register, high: Register, a: Register) -> Register {
    let [beyond, width] = [a, high].map(|end| p.binary(Subtract, end, low));
    let share = p.binary(Divide, beyond, width);
    let t = p.clamp(share, 0.0, 1.0);
    let twice = p.binary(Add, t, t);
    let factors = [p.binary(Multiply, t, t), p.binary(Subtract, 3.0, twice)];
    let smooth = p.binary(Multiply, factors[0], factors[1]);
    let sharp = at_most(p, low, a);
    p.select(sharp, smooth, width)
}

fn cosine(p: &mut Program, angle_rad: Register) -> Register {
    let turns = p.binary(Multiply, angle_rad, 1.0 / TAU);
    p.unary(CosOfTurns, turns)
}

fn sine(p: &mut Program, angle_rad: Register) -> Register {
    let turns = p.binary(Multiply, angle_rad, 1.0 / TAU);
    p.unary(SinOfTurns, turns)
}

fn tangent(p: &mut Program, angle_rad: Register) -> Register {
    let [sine, cosine] = [sine(p, angle_rad), cosine(p, angle_rad)];
    p.binary(Divide, sine, cosine)
}

/// `√(1 - a²)`.
fn other_side(p: &mut Program, a: Register) -> Register {
    let squared = p.binary(Multiply, a, a);
    let rest = p.binary(Subtract, 1.0, squared);
    p.unary(Sqrt, rest)
}

fn arc_sine(p: &mut Program, sine: Register) -> Register {
    let cosine = other_side(p, sine);
    p.binary(Angle, sine, cosine)
}

fn arc_cosine(p: &mut Program, cosine: Register) -> Register {
    let sine = other_side(p, cosine);
    p.binary(Angle, sine, cosine)
}

fn hyperbolic_tangent(p: &mut Program, a: Register) -> Register {
    let twice = p.binary(Add, a, a);
    let grown = exponential(p, twice);
    let [less_one, plus_one] = [Subtract, Add].map(|operation| p.binary(operation, grown, 1.0));
    p.binary(Divide, less_one, plus_one)
}
