//! Checks that neighbouring frames show the same light.

use entoptic_science::colour::luminance_of;
use glam::Vec3;

use super::clipping::CLIPPED;
use super::exposure::Exposure;
use super::frame::Sketch;
use super::tally::Tally;
use super::{MergeDiagnostic, Response, movement};

/// A point is well exposed if its brightest channel has a code between these.
const WELL_EXPOSED: std::ops::Range<f32> = 0.15..0.9;
/// Light that clips in one frame and stays below this code in the next is in neither.
const BLACK: f32 = 0.03;
/// With fewer points than this in common, two frames are not compared.
const FEWEST_POINTS: usize = 100;
/// A shutter's times are only nominal, and a camera's curve is never exact. This is more than they explain.
const MOST_RATIO: f32 = 1.35;
/// The same for the mean over the light, in the logarithm. Lamps that flicker, and a wrong curve, exceed it.
const MOST_DISAGREEMENT: f64 = 0.25;
/// Where the walls agree well, the lamps may disagree only by this much, and by this many times what the walls do.
const LAMPS_DISAGREEMENT: f64 = 0.08;
const TIMES_WALLS: f64 = 3.0;
/// A frame that is shorter than this catches only a part of the ripple of the mains.
const RIPPLE_S: f32 = 0.01;
/// It is worth a note if such a frame alone measures more than this share of the light.
const MOST_UNCONFIRMED: f64 = 0.2;
/// A tripod's own tremor changes less of the picture than this.
const MOST_MOVED_PERCENT: f32 = 0.4;
/// Noise and flicker do not raise a frame's mean code by this much.
const MOST_RISE: f32 = 0.02;

/// How a longer frame and the next shorter one relate.
struct Neighbours {
    frames: [String; 2],
    /// The median, over that of their exposures. `None` if they have too little in common.
    ratio: Option<f32>,
    moved_percent: f32,
    has_gap: bool,
    /// A recovered curve would explain even this, by falling.
    is_shorter_brighter: bool,
}

pub fn check(exposures: &[Exposure], sketches: &[Sketch], tally: &Tally, response: &Response) -> Vec<MergeDiagnostic> {
    let compare = |(exposures, sketches): (&[Exposure], &[Sketch])| Neighbours::new(exposures, sketches, response);
    let all: Vec<Neighbours> = exposures.windows(2).zip(sketches.windows(2)).map(compare).collect();
    let mut diagnostics = Vec::new();
    let compared = || all.iter().filter_map(|pair| Some((pair, pair.ratio?)));
    let ratios = || compared().map(|(_, ratio)| ratio);
    let range = ratios().reduce(f32::min).zip(ratios().reduce(f32::max));
    diagnostics.extend(range.map(|(least, most)| MergeDiagnostic::Agreement([least, most])));

    let furthest = compared().max_by(|a, b| a.1.ln().abs().total_cmp(&b.1.ln().abs()));
    if let Some((pair, ratio)) = furthest.filter(|(_, ratio)| ratio.ln().abs() > MOST_RATIO.ln()) {
        diagnostics.push(MergeDiagnostic::Mismatch { frames: pair.frames.clone(), ratio });
    }
    let disagreement = tally.disagreement(response);
    let allowed = (LAMPS_DISAGREEMENT + TIMES_WALLS * tally.disagreement_by_area(response)).min(MOST_DISAGREEMENT);
    if let Some(pair) = all.get(disagreement.frame).filter(|_| disagreement.size > allowed) {
        let percent = 100.0 * disagreement.size.exp_m1();
        diagnostics.push(MergeDiagnostic::UnsteadyLight { frames: pair.frames.clone(), percent });
    }
    let unconfirmed = tally.share_of_light_in_shortest(response);
    if unconfirmed > MOST_UNCONFIRMED && exposures[exposures.len() - 1].time_s < RIPPLE_S {
        diagnostics.push(MergeDiagnostic::Unconfirmed { percent: 100.0 * unconfirmed });
    }
    let most_moved = all.iter().max_by(|a, b| a.moved_percent.total_cmp(&b.moved_percent));
    if let Some(pair) = most_moved.filter(|pair| pair.moved_percent > MOST_MOVED_PERCENT) {
        diagnostics.push(MergeDiagnostic::Movement { frames: pair.frames.clone(), percent: pair.moved_percent });
    }
    let reversed = all.iter().find(|pair| pair.is_shorter_brighter);
    diagnostics.extend(reversed.map(|pair| MergeDiagnostic::OutOfOrder { frames: pair.frames.clone() }));
    diagnostics.extend(
        all.iter().find(|pair| pair.has_gap).map(|pair| MergeDiagnostic::NoOverlap { frames: pair.frames.clone() }),
    );
    diagnostics
}

impl Neighbours {
    fn new(exposures: &[Exposure], sketches: &[Sketch], response: &Response) -> Self {
        let points = || sketches[0].points.iter().copied().zip(sketches[1].points.iter().copied());
        let is_well_exposed = |codes: Vec3| WELL_EXPOSED.contains(&codes.max_element());
        let stated_ratio = exposures[0].gain() / exposures[1].gain();
        let ratio_at = |(longer, shorter): (Vec3, Vec3)| {
            luminance_of(response.of(longer)) / luminance_of(response.of(shorter)).max(f32::MIN_POSITIVE) / stated_ratio
        };
        let in_both = |&(longer, shorter): &(Vec3, Vec3)| is_well_exposed(longer) && is_well_exposed(shorter);
        let mut ratios: Vec<f32> = points().filter(in_both).map(ratio_at).collect();
        ratios.sort_unstable_by(f32::total_cmp);
        let ratio = (ratios.len() >= FEWEST_POINTS).then(|| ratios[ratios.len() / 2]);

        let falls_between =
            |&(longer, shorter): &(Vec3, Vec3)| longer.max_element() >= CLIPPED && shorter.max_element() < BLACK;
        let rise: f32 = points().map(|(longer, shorter)| luminance_of(shorter - longer)).sum();
        Self {
            is_shorter_brighter: rise > MOST_RISE * sketches[0].points.len() as f32,
            frames: [exposures[0].name(), exposures[1].name()],
            ratio,
            moved_percent: movement::percent(&sketches[0], &sketches[1]),
            has_gap: points().filter(falls_between).count() >= FEWEST_POINTS,
        }
    }
}
