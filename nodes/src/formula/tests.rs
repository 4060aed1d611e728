use std::f32::consts::{E, FRAC_PI_2, FRAC_PI_4, PI};

use glam::{UVec2, uvec2};

use super::*;
use crate::plan::{Canvas, Grid, Value};

const INPUTS: [Option<Shape>; 4] = [Some(Shape::Colour), Some(Shape::Number), Some(Shape::Complex), None];

/// With a = (1, 2, 4), b = -3 and c = 3 + 4i.
fn value_of(text: &str, shape: Shape) -> Vec<f32> {
    let Compiled { program, numbers } = compile(text, INPUTS, shape).unwrap();
    let single = |floats: &'static [f32]| {
        Grid::new(Value { index: 0, size: UVec2::ONE, channels: floats.len() as u32 }, floats, 0)
    };
    let mut grids = vec![single(&[1.0, 2.0, 4.0]), single(&[-3.0]), single(&[3.0, 4.0])];
    grids.resize(Variable::COUNT, single(&[0.0; 4]));
    if !numbers.is_empty() {
        grids.push(Grid::new(Value { index: 0, size: uvec2(numbers.len() as u32, 1), channels: 1 }, &numbers, 0));
    }
    let mut floats = vec![0.0; shape.channels()];
    program.run(&grids, &mut Canvas { floats: &mut floats, size: UVec2::ONE, channels: shape.channels(), eye: 0 });
    floats
}

fn assert_gives(text: &str, shape: Shape, expected: &[f32]) {
    let found = value_of(text, shape);
    let is_close = |(found, expected): (&f32, &f32)| (found - expected).abs() <= 1e-5 * expected.abs().max(1.0);
    assert!(found.iter().zip(expected).all(is_close), "{text} gives {found:?}");
}

#[test]
fn operators_and_functions_mean_what_they_do_in_wgsl() {
    for (text, expected) in [
        ("2 + 3 * 4 - 8 / 2 / 2", 12.0),
        ("-b * -b - -1", 10.0),
        ("-7 % 3", -1.0),
        ("1 < 2 && 2 <= 2 && !(1 >= 2) && 1 != 2 || 0", 1.0),
        ("select(5, 6, b > 0) + f32(b == -3)", 6.0),
        ("step(2, 2) + step(2, 1.9)", 1.0),
        ("smoothstep(0, 4, 1)", 0.156_25),
        ("mix(10, 20, 0.25) + clamp(7, 0, 2) + saturate(b)", 14.5),
        ("floor(-1.5) + 10 * ceil(-1.5) + 100 * round(2.5) + 1000 * trunc(-1.5)", -812.0),
        ("fract(-0.25) * sign(b) * abs(b)", -2.25),
        ("min(b, 1) + max(b, 1) + sqrt(16) + inverseSqrt(4)", 2.5),
        ("exp(1)", E),
        ("log(exp(2)) + log2(8) + log10(1e3) + exp2(3)", 16.0),
        ("sin(radians(30)) + cos(pi) + tan(pi / 4)", 0.5),
        ("asin(1) + acos(-1) + atan(1)", FRAC_PI_2 + PI + FRAC_PI_4),
        ("degrees(atan2(1, -1))", 135.0),
        ("tanh(0.5)", 0.462_117_2),
        ("dot(a, vec3(1, 10, 100)) + a.g + a.zx.y", 424.0),
        ("length(vec2(3, 4)) + distance(vec2(1), vec2(1, 3)) + normalize(vec2f(3, 4)).x", 7.6),
        ("all(a > 1) + 2 * any(a > 3)", 2.0),
        ("luminance(a)", 0.2126 + 2.0 * 0.7152 + 4.0 * 0.0722),
        ("let half = b / 2; // a comment\r\n let b = half * 4; b;", -6.0),
        ("2 × 3 − .5 + 1.f + 1e-1", 6.6),
    ] {
        assert_gives(text, Shape::Number, &[expected]);
    }
}

#[test]
fn a_number_spreads_over_a_colour_and_is_real_beside_a_complex_value() {
    assert_gives("a * 2 + 1", Shape::Colour, &[3.0, 5.0, 9.0]);
    assert_gives("b", Shape::Colour, &[-3.0; 3]);
    assert_gives("c + 1", Shape::Complex, &[4.0, 4.0]);
    assert_gives("c * c", Shape::Complex, &[-7.0, 24.0]);
    assert_gives("25 / c", Shape::Complex, &[3.0, -4.0]);
    assert_gives("abs(c) * exp(complex(0, pi / 2))", Shape::Complex, &[0.0, 5.0]);
}

#[test]
fn what_has_no_value_gives_a_finite_one() {
    for (text, expected) in [
        ("1 / 0", 0.0),
        ("0 / 0", 0.0),
        ("sqrt(b)", 0.0),
        ("log10(0)", -19.0),
        ("pow(b, 2) + pow(b, 3) + pow(b, 0.5) + pow(0, 0) + pow(0, -1)", -17.0),
        ("1e19 * 1e19 - 1e19 * 1e19", 0.0),
        ("smoothstep(1, 1, 2)", 1.0),
        ("tanh(1e19) + asin(2)", 1.0 + FRAC_PI_2),
    ] {
        assert_gives(text, Shape::Number, &[expected]);
    }
}

#[test]
fn a_mistake_has_its_place_and_its_remedy() {
    let too_deep = format!("{}1", "(".repeat(MAX_DEPTH + 1));
    let too_much = "a+pow(a,1)+".repeat(80) + "a";
    for (text, marked, words) in [
        ("b * eccentrcity", "eccentrcity", "eccentricity"),
        ("b + d", "d", "has no wire"),
        ("0,5 * b", ",", "full stop"),
        ("max(b, 0,5)", "max", "takes 2 values, and gets 3"),
        ("é + b ^ 2", "^", "pow("),
        ("2b", "2b", "needs its `*`"),
        ("(b + 1", "", "`)` is missing"),
        ("", "", "a value is missing"),
        ("1 < b < 2", "<", "&&"),
        ("a > 2000", ">", "luminance"),
        ("a.w", "w", "no part"),
        ("a * vec2(1)", "*", "a colour cannot be combined with a pair"),
        ("sin(c)", "sin", "complex"),
        ("1e30", "1e30", "too large"),
        (&too_deep, "1", "at most 32 deep"),
        (&too_much, "pow", "at most 2000 operations"),
    ] {
        let mistake = compile(text, INPUTS, Shape::Number).err().unwrap();
        let found: String = text.chars().take(mistake.span.end).skip(mistake.span.start).collect();
        assert!(found == marked && mistake.message.contains(words), "{text}: {mistake:?}");
    }
}

#[test]
fn the_longest_chains_fit_the_stack() {
    assert_gives(&format!("1{}", "+b".repeat(MAX_LENGTH / 2 - 1)), Shape::Number, &[-1496.0]);
    assert_gives(&format!("a{}", ".rgb".repeat(MAX_LENGTH / 4 - 1)), Shape::Colour, &[1.0, 2.0, 4.0]);
}

#[test]
fn nothing_that_the_user_types_enters_the_shader() {
    let wgsl = |text: &str| compile(text, INPUTS, Shape::Number).unwrap().program.to_string();
    assert_eq!(wgsl("let secret = b * 2; secret // fn main"), wgsl("b*77"));
}
