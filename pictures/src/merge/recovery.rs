//! Recovers a camera's curve from its bracket, and says how well the frames fix it.
//!
//! The pairs that are [fitted](super::fit) are not pixels but quantiles of two frames (Grossberg and Nayar), which noise and
//! movement hardly change. One curve serves all three channels, as in a camera.
//!
//! A good fit proves little, since a dark scene fits many curves. So the curve is fitted again: without the brightest codes,
//! to each half of the frames, and starting from a curve with a shoulder. Where one of these fits the lamps as well and gives
//! other light, the frames do not fix the curve.

use glam::Vec3;

use super::clipping::Clipping;
use super::exposure::Exposure;
use super::fit::{Correction, Pair};
use super::frame::{Kind, Sketch};
use super::profile::Profile;
use super::tally::Tally;
use super::{MergeDiagnostic, Response};

/// The longer frame's codes are cut into this many bands, each of which gives a pair.
const BANDS: usize = 48;
/// A band with this many pixels has half of the weight that one can have.
const HALF_WEIGHT_PIXELS: f64 = 100.0;
/// Below this linear value there is more noise and flare than light. From the second on, a pair has its full weight.
const DARKEST: f64 = 0.01;
const WELL_LIT: f64 = 0.05;
/// A known curve is taken as it is if its median miss is below this, or below this many times that of the fitted one.
const NEAR_ENOUGH: f64 = 0.012;
const NEAR_ENOUGH_RATIO: f64 = 1.5;
/// Above this code, JPEG's ringing mixes clipped pixels with the others.
const HIGHEST_CLEAN_CODE: f64 = 0.93;
/// Another fit is ruled out if the frames disagree under it by this many times as much, and by this much more.
const REFUTING_RATIO: f64 = 1.5;
const LEAST_REFUTING: f64 = 0.005;
/// No pair reaches the foot of the curve, which may be off by a third. So only this share of the light may lie there.
const MOST_DARK_SHARE: f64 = 0.15;
/// The other fits may change the light by this much, in the logarithm.
const MOST_SPREAD: f64 = 0.065;

/// The same quantile of two neighbouring frames.
struct Quantile {
    frame: usize,
    codes: [f64; 2],
    log_ratio: f64,
    pixels: f64,
}

/// A curve that the frames may have.
struct Candidate {
    response: Response,
    diagnostic: MergeDiagnostic,
    pairs: Vec<Pair>,
    median_miss: f64,
}

pub fn recover(
    exposures: &[Exposure],
    sketches: &[Sketch],
    clipping: Clipping,
    tally: &Tally,
) -> (Response, Vec<MergeDiagnostic>) {
    let Sketch { kind, profile, .. } = &sketches[0];
    if *kind == Kind::FloatTiff {
        return (Response::linear(), vec![MergeDiagnostic::TakenAsLinear]);
    }
    let quantiles = quantiles(exposures, sketches, clipping);
    let known = nearest_known(*kind, profile, &quantiles);
    let fitted = Correction::default().fitted_to(&known.pairs);
    let is_near = known.median_miss <= NEAR_ENOUGH.max(NEAR_ENOUGH_RATIO * fitted.median_miss(&known.pairs));

    // Only a camera's own processing adds a shoulder to the curve that its file states.
    let is_from_camera = *kind == Kind::Developed || exposures.iter().any(|exposure| exposure.stated.time_s.is_some());
    if is_near && (known.response.is_linear() && !known.pairs.is_empty() || !is_from_camera) {
        return (known.response, vec![known.diagnostic]);
    }
    let (response, origin) = if is_near {
        (known.response.clone(), known.diagnostic.clone())
    } else {
        (known.corrected(fitted), MergeDiagnostic::Recovered)
    };
    let spread = spread(&response, &known.rivals(fitted), tally);
    let dark_share = tally.share_of_light_below(2.0 * DARKEST, &response);
    let diagnostics = [
        Some(origin),
        (spread > MOST_SPREAD).then(|| MergeDiagnostic::CurveNotFixed { percent: 100.0 * spread.exp_m1() }),
        (dark_share > MOST_DARK_SHARE).then_some(MergeDiagnostic::TooDark { percent: 100.0 * dark_share }),
    ];
    (response, diagnostics.into_iter().flatten().collect())
}

/// The most that the light changes under a rival that the frames do not rule out, in the logarithm.
fn spread(response: &Response, rivals: &[Response], tally: &Tally) -> f64 {
    let most_disagreement = REFUTING_RATIO * tally.disagreement(response).size + LEAST_REFUTING;
    let fitting = rivals.iter().filter(|rival| tally.disagreement(rival).size <= most_disagreement);
    fitting.map(|rival| tally.change_of_light(response, rival)).fold(0.0, f64::max)
}

/// The curve that the frames state, unless they are a converter's frames and another fits better.
fn nearest_known(kind: Kind, profile: &Profile, quantiles: &[Quantile]) -> Candidate {
    let mut nearest = match &profile.curve {
        Some(curve) if curve.is_linear() => {
            Candidate::new(Response::linear(), MergeDiagnostic::TakenAsLinear, quantiles)
        }
        Some(curve) => Candidate::new(curve.clone(), MergeDiagnostic::TakenFromProfile, quantiles),
        None => Candidate::new(Response::srgb(), MergeDiagnostic::TakenAsSrgb, quantiles),
    };
    if kind == Kind::Developed {
        let others =
            [(Response::linear(), MergeDiagnostic::TakenAsLinear), (Response::srgb(), MergeDiagnostic::TakenAsSrgb)];
        for (response, diagnostic) in others {
            let other = Candidate::new(response, diagnostic, quantiles);
            if other.median_miss < nearest.median_miss {
                nearest = other;
            }
        }
    }
    nearest
}

impl Candidate {
    fn new(response: Response, diagnostic: MergeDiagnostic, quantiles: &[Quantile]) -> Self {
        let pair = |&Quantile { frame, codes, log_ratio, pixels }: &Quantile| {
            let [longer, shorter] = codes.map(|code| f64::from(response.of(Vec3::splat(code as f32)).y));
            let weight = pixels / (pixels + HALF_WEIGHT_PIXELS) * (shorter / WELL_LIT).sqrt().min(1.0);
            (longer.min(shorter) >= DARKEST).then(|| Pair {
                frame,
                codes,
                miss: log_ratio - (longer / shorter).ln(),
                weight,
            })
        };
        let pairs: Vec<Pair> = quantiles.iter().filter_map(pair).collect();
        Self { median_miss: Correction::default().median_miss(&pairs), response, diagnostic, pairs }
    }

    /// Other curves that the same frames lead to, beside the one that is `fitted` to all of them.
    fn rivals(&self, fitted: Correction) -> [Response; 5] {
        let fitted_to = |is_taken: fn(&Pair) -> bool| {
            Correction::default().fitted_to(&self.pairs.iter().copied().filter(is_taken).collect::<Vec<_>>())
        };
        let corrections = [
            fitted,
            fitted_to(|pair| pair.codes[0] < HIGHEST_CLEAN_CODE),
            fitted_to(|pair| pair.frame.is_multiple_of(2)),
            fitted_to(|pair| !pair.frame.is_multiple_of(2)),
            Correction::USUAL_SHOULDER.fitted_to(&self.pairs),
        ];
        corrections.map(|correction| self.corrected(correction))
    }

    fn corrected(&self, correction: Correction) -> Response {
        Response::new(|code| self.response.of(Vec3::splat(code)) * correction.log_gain(code.into()).exp() as f32)
    }
}

fn quantiles(exposures: &[Exposure], sketches: &[Sketch], clipping: Clipping) -> Vec<Quantile> {
    let mut quantiles = Vec::new();
    for (frame, (frames, sketches)) in exposures.windows(2).zip(sketches.windows(2)).enumerate() {
        let log_ratio = f64::from(frames[0].gain() / frames[1].gain()).ln();
        let histograms = [&sketches[0].histogram, &sketches[1].histogram];
        for channel in 0..3 {
            let clipped = clipping.code(channel);
            let ranks = histograms.map(|histogram| histogram.ranks(channel));
            let whole_bins = (clipped * (ranks[0].len() - 1) as f64) as usize;
            for band in 0..BANDS {
                let [low, high] = [band, band + 1].map(|edge| ranks[0][edge * whole_bins / BANDS]);
                let codes = [0, 1].map(|side| histograms[side].quantile(&ranks[side], low.midpoint(high)));
                if high > low && codes[1] < clipped {
                    quantiles.push(Quantile { frame, codes, log_ratio, pixels: high - low });
                }
            }
        }
    }
    quantiles
}
