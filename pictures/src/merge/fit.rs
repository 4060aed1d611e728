//! Fits a camera's curve to pairs of codes that show the same light.
//!
//! The light has the code a in one frame and b in the next, so `ln Y(a) - ln Y(b)` is the logarithm of their exposures' ratio
//! (Debevec and Malik). Their curve is free at every code, and so it follows noise wherever a bracket has few pixels. This
//! one is a known curve with a correction of five terms, each of which is zero at white:
//!
//! ```text
//! ln Y(c) = ln known(c) + x₀·ln c + x₁·(c - 1) + x₂·(c² - 1) + x₃·(c⁴ - 1) + x₄·(c¹² - 1)
//! ```
//!
//! The first changes the gamma, and the later ones bend the curve ever nearer to white. The more the pairs scatter, the more
//! the terms are held to zero.

const TERMS: usize = 5;
const POWERS: [i32; TERMS - 1] = [1, 2, 4, 12];
/// How large each term is in cameras. Only very clean frames can show the last.
const USUAL_SIZES: [f64; TERMS] = [1.0, 1.0, 1.0, 1.0, 0.06];
/// Below this code the gamma's term stays as it is, since its logarithm has no limit.
const LEAST_CODE: f64 = 0.02;
/// Pairs share their errors, such as that of a shutter's time, so each counts as this much of an independent one.
const INDEPENDENCE: f64 = 0.015;
/// A pair that misses by this many times the median has half of its weight.
const OUTLIER_MISSES: f64 = 2.0;
/// Rounding to codes leaves this much of a miss.
const LEAST_MISS: f64 = 1e-3;
const ROUNDS: usize = 10;

/// One light in two frames, as a known curve sees it.
#[derive(Clone, Copy)]
pub struct Pair {
    /// The longer frame's place in the bracket.
    pub frame: usize,
    /// In the longer and in the shorter frame.
    pub codes: [f64; 2],
    /// What the correction has to make up, in the logarithm.
    pub miss: f64,
    pub weight: f64,
}

/// The factor of each term.
#[derive(Clone, Copy, Default)]
pub struct Correction([f64; TERMS]);

fn terms(code: f64) -> [f64; TERMS] {
    std::array::from_fn(|term| if term == 0 { code.max(LEAST_CODE).ln() } else { code.powi(POWERS[term - 1]) - 1.0 })
}

impl Correction {
    /// The shoulder that a camera's pictures usually have, where sRGB has none.
    pub const USUAL_SHOULDER: Self = Self([0.0, 0.0, 0.0, 0.6, 0.0]);

    /// By least squares that are weighted anew in each round. What the pairs leave open stays as in `self`.
    pub fn fitted_to(self, pairs: &[Pair]) -> Self {
        let mut fitted = self;
        for _ in 0..ROUNDS {
            let usual_miss = fitted.median_miss(pairs).max(LEAST_MISS);
            let mut equations = NormalEquations::default();
            for pair in pairs {
                let [longer, shorter] = pair.codes.map(terms);
                let variance = usual_miss.powi(2) + (fitted.miss(pair) / OUTLIER_MISSES).powi(2);
                let factors = std::array::from_fn(|term| longer[term] - shorter[term]);
                equations.add(factors, pair.miss, INDEPENDENCE * pair.weight / variance);
            }
            for (term, usual_size) in USUAL_SIZES.into_iter().enumerate() {
                equations.add(std::array::from_fn(|other| (other == term).into()), self.0[term], usual_size.powi(-2));
            }
            fitted = Self(equations.solved());
        }
        fitted
    }

    /// The logarithm of the corrected curve over the known one.
    pub fn log_gain(&self, code: f64) -> f64 {
        terms(code).iter().zip(self.0).map(|(term, factor)| term * factor).sum()
    }

    fn miss(&self, pair: &Pair) -> f64 {
        pair.miss - self.log_gain(pair.codes[0]) + self.log_gain(pair.codes[1])
    }

    /// Half of the pairs' weight misses by less. It is infinite without a pair.
    pub fn median_miss(&self, pairs: &[Pair]) -> f64 {
        let mut misses: Vec<(f64, f64)> = pairs.iter().map(|pair| (self.miss(pair).abs(), pair.weight)).collect();
        misses.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut left = pairs.iter().map(|pair| pair.weight).sum::<f64>() / 2.0;
        for (miss, weight) in misses {
            left -= weight;
            if left <= 0.0 {
                return miss;
            }
        }
        f64::INFINITY
    }
}

#[derive(Default)]
struct NormalEquations {
    matrix: [[f64; TERMS]; TERMS],
    sums: [f64; TERMS],
}

impl NormalEquations {
    /// Asks that these multiples of the unknowns add up to `goal`.
    fn add(&mut self, factors: [f64; TERMS], goal: f64, weight: f64) {
        for (row, factor) in factors.into_iter().enumerate() {
            self.sums[row] += weight * factor * goal;
            for (entry, other) in self.matrix[row].iter_mut().zip(factors) {
                *entry += weight * factor * other;
            }
        }
    }

    /// By Gauss and Jordan. The matrix is positive definite, so it needs no pivoting.
    fn solved(mut self) -> [f64; TERMS] {
        for pivot in 0..TERMS {
            let pivot_row = self.matrix[pivot];
            for row in (0..TERMS).filter(|&row| row != pivot) {
                let factor = self.matrix[row][pivot] / pivot_row[pivot];
                for (entry, above) in self.matrix[row].iter_mut().zip(pivot_row) {
                    *entry -= factor * above;
                }
                self.sums[row] -= factor * self.sums[pivot];
            }
        }
        std::array::from_fn(|row| self.sums[row] / self.matrix[row][row])
    }
}
