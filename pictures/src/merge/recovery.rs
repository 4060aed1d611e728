//! Recovers a camera's curve from its bracket, by Debevec and Malik's least squares.
//!
//! The same light has the code a in one frame and b in the next, so `ln Y(a) - ln Y(b)` is the logarithm of their exposures'
//! ratio. The pairs are not pixels but quantiles of the two frames (Grossberg and Nayar), which noise and movement hardly
//! change. The unknown is a smooth correction to a known curve, since the logarithm of any curve is too steep near black to
//! be fitted by itself.

use entoptic_science::colour::srgb_decoded;
use glam::Vec3;

use super::clipping::CLIPPED;
use super::exposure::Exposure;
use super::frame::Sketch;
use super::{MergeDiagnostic, Response};

/// The correction is linear between so many codes, and zero at white.
const KNOTS: usize = 33;
const QUANTILES: usize = 256;
/// Below this code there is more noise and flare than light.
const DARKEST: f32 = 0.03;
/// The weight of the correction's bending, beside a weight of 1 for all the pairs together.
const STIFFNESS: f64 = 5e-4;
/// Holds the knots that no pair reaches.
const LEAST_WEIGHT: f64 = 1e-9;
const FEWEST_PAIRS: usize = 16;
/// A known curve is taken as it is, if it misses the pairs by no more than this in the logarithm.
const NEAR_ENOUGH: f64 = 0.015;

type Curve = fn(f32) -> f32;

/// One light in two frames.
struct Pair {
    codes: [f32; 2],
    log_ratio: f64,
}

impl Pair {
    /// Codes near black and near white say the least.
    fn weight(&self) -> f64 {
        let [longer, shorter] = self.codes.map(|code| f64::from(4.0 * code * (1.0 - code)));
        longer * shorter
    }

    /// What a correction to `curve` has to make up.
    fn miss(&self, curve: Curve) -> f64 {
        self.log_ratio - f64::from(curve(self.codes[0]) / curve(self.codes[1])).ln()
    }
}

pub fn recover(exposures: &[Exposure], sketches: &[Sketch]) -> Result<(Response, MergeDiagnostic), String> {
    let channels = [0, 1, 2].map(|channel| pairs(exposures, sketches, channel));
    if channels.iter().any(|pairs| pairs.len() < FEWEST_PAIRS) {
        return Err("too little is well exposed in neighbouring frames to recover the camera's curve; give it with \
            `entoptic merge --response`"
            .to_owned());
    }
    let rms_miss = |curve: Curve| {
        let all = || channels.iter().flatten();
        let squares: f64 = all().map(|pair| pair.weight() * pair.miss(curve).powi(2)).sum();
        (squares / all().map(Pair::weight).sum::<f64>()).sqrt()
    };
    let linear: Curve = |code| code;
    let (known, diagnostic) = if rms_miss(linear) < rms_miss(srgb_decoded) {
        (linear, MergeDiagnostic::TakenAsLinear)
    } else {
        (srgb_decoded as Curve, MergeDiagnostic::TakenAsSrgb)
    };
    if rms_miss(known) <= NEAR_ENOUGH {
        return Ok((Response::new(|code| Vec3::splat(known(code))), diagnostic));
    }
    let corrections = channels.each_ref().map(|pairs| correction(pairs, known));
    let gain = |knots: &[f64; KNOTS], code: f32| {
        shares(code).iter().map(|&(knot, share)| knots[knot] * share).sum::<f64>().exp()
    };
    let curve = |code: f32| known(code) * Vec3::from(corrections.each_ref().map(|knots| gain(knots, code) as f32));
    Ok((Response::new(curve), MergeDiagnostic::Recovered))
}

fn pairs(exposures: &[Exposure], sketches: &[Sketch], channel: usize) -> Vec<Pair> {
    let sorted_codes = |sketch: &Sketch| {
        let mut codes: Vec<f32> = sketch.points.iter().map(|point| point[channel]).collect();
        codes.sort_unstable_by(f32::total_cmp);
        codes
    };
    let sorted: Vec<Vec<f32>> = sketches.iter().map(sorted_codes).collect();
    let mut pairs = Vec::new();
    for (frames, codes) in exposures.windows(2).zip(sorted.windows(2)) {
        let log_ratio = f64::from(frames[0].gain() / frames[1].gain()).ln();
        let first = codes[1].partition_point(|&code| code < DARKEST);
        let end = codes[0].partition_point(|&code| code < CLIPPED);
        // Every pair of frames counts alike, but a handful of points is no quantile.
        let ranks = (first..end).step_by((end.saturating_sub(first) / QUANTILES).max(FEWEST_PAIRS));
        let usable = ranks.filter(|&rank| codes[0][rank] >= DARKEST && codes[1][rank] < CLIPPED);
        pairs.extend(usable.map(|rank| Pair { codes: [codes[0][rank], codes[1][rank]], log_ratio }));
    }
    pairs
}

/// The two knots around a code, each with its share.
fn shares(code: f32) -> [(usize, f64); 2] {
    let position = f64::from(code) * (KNOTS - 1) as f64;
    let below = (position as usize).min(KNOTS - 2);
    let past = position - below as f64;
    [(below, 1.0 - past), (below + 1, past)]
}

/// At each knot, the logarithm of the curve over the known one.
fn correction(pairs: &[Pair], known: Curve) -> [f64; KNOTS] {
    let total_weight: f64 = pairs.iter().map(Pair::weight).sum();
    let mut system = LeastSquares::new();
    for pair in pairs {
        let [longer, shorter] = pair.codes.map(shares);
        let terms = [longer, shorter.map(|(knot, share)| (knot, -share))];
        system.wish(terms.as_flattened(), pair.miss(known), pair.weight() / total_weight);
    }
    for knot in 1..KNOTS - 1 {
        system.wish(&[(knot - 1, 1.0), (knot, -2.0), (knot + 1, 1.0)], 0.0, STIFFNESS);
    }
    (0..KNOTS).for_each(|knot| system.wish(&[(knot, 1.0)], 0.0, LEAST_WEIGHT));
    system.wish(&[(KNOTS - 1, 1.0)], 0.0, 1.0);
    system.solved()
}

/// The normal equations.
struct LeastSquares {
    matrix: [[f64; KNOTS]; KNOTS],
    sums: [f64; KNOTS],
}

impl LeastSquares {
    fn new() -> Self {
        Self { matrix: [[0.0; KNOTS]; KNOTS], sums: [0.0; KNOTS] }
    }

    /// That these multiples of the unknowns add up to `goal`.
    fn wish(&mut self, terms: &[(usize, f64)], goal: f64, weight: f64) {
        for &(row, factor) in terms {
            self.sums[row] += weight * factor * goal;
            terms.iter().for_each(|&(column, other)| self.matrix[row][column] += weight * factor * other);
        }
    }

    /// By Gauss and Jordan. The matrix is positive definite, so it needs no pivoting.
    fn solved(mut self) -> [f64; KNOTS] {
        for pivot in 0..KNOTS {
            let pivot_row = self.matrix[pivot];
            for row in (0..KNOTS).filter(|&row| row != pivot) {
                let factor = self.matrix[row][pivot] / pivot_row[pivot];
                self.matrix[row].iter_mut().zip(pivot_row).for_each(|(entry, above)| *entry -= factor * above);
                self.sums[row] -= factor * self.sums[pivot];
            }
        }
        std::array::from_fn(|row| self.sums[row] / self.matrix[row][row])
    }
}
