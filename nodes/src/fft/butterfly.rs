//! Writes the small transform that one thread does by itself. Values are the names of WGSL variables.

use std::f64::consts::TAU;

use super::code::Code;

/// What a longer transform is split by. Four comes first, because its twiddles need no multiplication.
const FACTORS: [usize; 4] = [4, 2, 3, 5];

/// The forward transform of `x`, whose length has no prime factor above 5.
pub(super) fn butterfly(code: &mut Code, x: &[String]) -> Vec<String> {
    let length = x.len();
    match FACTORS.into_iter().find(|&factor| factor < length && length.is_multiple_of(factor)) {
        Some(parts) => split(code, x, parts),
        None if length == 2 => sum_and_difference(code, &x[0], &x[1]).into(),
        None => odd_prime(code, x),
    }
}

fn sum_and_difference(code: &mut Code, a: &str, b: &str) -> [String; 2] {
    [code.bind(format!("{a} + {b}")), code.bind(format!("{a} - {b}"))]
}

/// Cooley and Tukey: `parts` interleaved transforms, then transforms across them.
fn split(code: &mut Code, x: &[String], parts: usize) -> Vec<String> {
    let length = x.len();
    let part_length = length / parts;
    let mut part_spectra = Vec::new();
    for part in 0..parts {
        let interleaved: Vec<_> = x[part..].iter().step_by(parts).cloned().collect();
        part_spectra.push(butterfly(code, &interleaved));
    }
    let mut spectrum = vec![String::new(); length];
    for k in 0..part_length {
        let mut across = Vec::new();
        for (part, part_spectrum) in part_spectra.iter().enumerate() {
            across.push(turned(code, &part_spectrum[k], part * k, length));
        }
        for (index, value) in butterfly(code, &across).into_iter().enumerate() {
            spectrum[k + index * part_length] = value;
        }
    }
    spectrum
}

/// Pairs each input with its mirror image, which halves the multiplications.
fn odd_prime(code: &mut Code, x: &[String]) -> Vec<String> {
    let length = x.len();
    let half = length / 2;
    let mut sums = Vec::new();
    let mut differences = Vec::new();
    for index in 1..=half {
        let [sum, difference] = sum_and_difference(code, &x[index], &x[length - index]);
        sums.push(sum);
        differences.push(difference);
    }
    let mut spectrum = vec![String::new(); length];
    spectrum[0] = code.bind(format!("{} + {}", x[0], sums.join(" + ")));
    for k in 1..=half {
        let step_rad = TAU * k as f64 / length as f64;
        let even = code.bind(format!("{} + {}", x[0], series(&sums, f64::cos, step_rad)));
        let sines = code.bind(series(&differences, f64::sin, step_rad));
        let odd = times_minus_i(code, &sines);
        [spectrum[k], spectrum[length - k]] = sum_and_difference(code, &even, &odd);
    }
    spectrum
}

/// `terms[0]·wave(step) + terms[1]·wave(2·step) + ...`
fn series(terms: &[String], wave: fn(f64) -> f64, step_rad: f64) -> String {
    let mut products = Vec::new();
    for (steps, term) in (1..).zip(terms) {
        products.push(format!("{term} * ({:?})", wave(f64::from(steps) * step_rad)));
    }
    products.join(" + ")
}

/// Multiplies by exp(-2πi·`steps`/`per_turn`).
fn turned(code: &mut Code, z: &str, steps: usize, per_turn: usize) -> String {
    if steps == 0 {
        return z.to_owned();
    }
    if 4 * steps == per_turn {
        return times_minus_i(code, z);
    }
    let (sine, cosine) = (-TAU * steps as f64 / per_turn as f64).sin_cos();
    code.bind(format!("times({z}, vec2f({cosine:?}, {sine:?}))"))
}

fn times_minus_i(code: &mut Code, z: &str) -> String {
    code.bind(format!("vec2f({z}.y, -{z}.x)"))
}
