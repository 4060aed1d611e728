//! Writes small Fourier transforms as straight-line WGSL, so that every value stays in a register.

use std::f64::consts::TAU;

/// The body of a WGSL function, in which each value is assigned once.
#[derive(Default)]
pub struct Code {
    pub text: String,
    names: usize,
}

impl Code {
    pub fn line(&mut self, statement: &str) {
        self.text.extend(["    ", statement, "\n"]);
    }

    /// Gives an expression a name.
    pub fn bind(&mut self, expression: impl AsRef<str>) -> String {
        self.names += 1;
        let name = format!("v{}", self.names);
        self.line(&format!("let {name} = {};", expression.as_ref()));
        name
    }

    /// The forward transform of `x`, whose length has no prime factor above 5.
    pub fn butterfly(&mut self, x: &[String]) -> Vec<String> {
        match x {
            [a, b] => vec![self.bind(format!("{a} + {b}")), self.bind(format!("{a} - {b}"))],
            _ if matches!(x.len(), 3 | 5) => self.odd_prime(x),
            _ => self.split(x, [4, 2, 3].into_iter().find(|&p| p < x.len() && x.len().is_multiple_of(p)).unwrap_or(5)),
        }
    }

    /// Cooley and Tukey: `parts` interleaved transforms, then transforms across them.
    fn split(&mut self, x: &[String], parts: usize) -> Vec<String> {
        let length = x.len();
        let part_length = x.len() / parts;
        let inner: Vec<_> = (0..parts)
            .map(|part| self.butterfly(&x[part..].iter().step_by(parts).cloned().collect::<Vec<_>>()))
            .collect();
        let mut spectrum = x.to_vec();
        for k in 0..part_length {
            let turned: Vec<_> = inner.iter().enumerate().map(|(part, y)| self.turn(&y[k], part * k, length)).collect();
            for (index, value) in self.butterfly(&turned).into_iter().enumerate() {
                spectrum[k + index * part_length] = value;
            }
        }
        spectrum
    }

    /// Pairs each input with its mirror image, which halves the multiplications.
    fn odd_prime(&mut self, x: &[String]) -> Vec<String> {
        let length = x.len();
        let half = x.len() / 2;
        let sums: Vec<_> = (1..=half).map(|i| self.bind(format!("{} + {}", x[i], x[length - i]))).collect();
        let differences: Vec<_> = (1..=half).map(|i| self.bind(format!("{} - {}", x[i], x[length - i]))).collect();
        let mut spectrum = vec![self.bind(format!("{} + {}", x[0], sums.join(" + "))); length];
        for k in 1..=half {
            let series = |terms: &[String], wave: fn(f64) -> f64| {
                let term = |(name, i)| format!("{name} * ({:?})", wave(TAU * (i * k) as f64 / length as f64));
                terms.iter().zip(1usize..).map(term).collect::<Vec<_>>().join(" + ")
            };
            let even = self.bind(format!("{} + {}", x[0], series(&sums, f64::cos)));
            let odd = self.bind(series(&differences, f64::sin));
            let odd = self.turn(&odd, 1, 4);
            spectrum[k] = self.bind(format!("{even} + {odd}"));
            spectrum[length - k] = self.bind(format!("{even} - {odd}"));
        }
        spectrum
    }

    /// Multiplies by exp(-2πi·`steps`/`per_turn`).
    fn turn(&mut self, z: &str, steps: usize, per_turn: usize) -> String {
        let (sine, cosine) = (-TAU * steps as f64 / per_turn as f64).sin_cos();
        match steps {
            0 => z.to_owned(),
            _ if steps * 4 == per_turn => self.bind(format!("vec2f({z}.y, -{z}.x)")),
            _ => self.bind(format!("times({z}, vec2f({cosine:?}, {sine:?}))")),
        }
    }
}
