//! Sharp needles of many lengths, laid over a kernel. They are our own construction.
//!
//! An eye's needles are speckles a third of an arcminute wide, which the spectrum draws out a hundred times as long. The
//! scale model of the pupil makes them ten times as wide, and so into dashes. This smooths those around the lamp, and
//! draws lines in their place.

use std::cell::Cell;
use std::f32::consts::TAU;
use std::sync::Arc;

use entoptic_science::fast::{LANES, at_least};

use crate::catalogue::prelude::*;
use crate::helpers::noise::random_at;

node! {
    /// Draws fine needles of many lengths over a point spread function. They take their light from what lies between
    /// them, so the glare keeps its level.
    Needles("needles", "Needles", Glare)
    inputs {
        /// Gives them their colours, and their shimmer.
        psf: Signal = [Kernel],
    }
    outputs {
        /// With the needles.
        psf: Kernel,
    }
    parameters {
        /// How many there are. Most are short.
        count: u32 = count(500, [0, 1000], [0, 5000]),
        /// How many times as bright as its ground the strongest needle is, less one.
        strength: Live = number(4.0, "", [0.0, 20.0], [0.0, 100.0]),
        /// How much of the pattern's own dashes they take the place of.
        smoothing: Live = share(1.0),
        /// Another seed gives other needles.
        seed: u32 = seed(1),
    }
}

/// Of the kernel's radius. Lengths lie evenly in the logarithm from there to all of it.
const SHORTEST_SHARE: f32 = 0.2;
/// The weakest needle over the strongest.
const WEAKEST_SHARE: f32 = 0.15;
/// A needle is drawn in steps of this many elements.
const STEP: f32 = 0.5;
/// The dashes are smoothed by so many samples around the lamp, so many elements apart.
const TAPS: u32 = 6;
const TAP_GAP: f32 = 3.0;
/// The smoothing sets in between these radii in elements, and the needles just before, so the core is left alone.
const SMOOTHING_START: f32 = 10.0;
const SMOOTHING_END: f32 = 40.0;

impl Needles {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { psf, count, strength, smoothing, seed } = self;
        psf.degrees_per_element()?;
        let Tables { lines, means, .. } = Tables::of(Pattern { size: psf.size(), count, seed });
        let means = plan.table(uvec2(means.len() as u32, 1), 1, means);
        let lines = plan.table(psf.size(), 1, lines);
        let needled = plan
            .per_pixel(shaders::NEEDLES, psf.size(), 3)
            .reads(reads![psf: Anywhere, lines: Here, means: Anywhere])
            .constants(constants![TAPS, TAP_GAP, SMOOTHING_START, SMOOTHING_END])
            .params(Params { strength, smoothing })
            .twin(needles);
        Ok([psf.with(needled)])
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Pattern {
    size: UVec2,
    count: u32,
    seed: u32,
}

#[derive(Clone)]
struct Tables {
    pattern: Pattern,
    lines: Arc<[f32]>,
    means: Arc<[f32]>,
}

impl Tables {
    /// Drawing them takes milliseconds, and every edit lowers the graph again, so the last ones are kept.
    fn of(pattern: Pattern) -> Self {
        thread_local!(static LAST: Cell<Option<Tables>> = const { Cell::new(None) });
        let tables = LAST.take().filter(|last| last.pattern == pattern).unwrap_or_else(|| {
            let lines = lines(pattern);
            Self { pattern, means: ring_means(pattern.size, &lines).into(), lines: lines.into() }
        });
        LAST.set(Some(tables.clone()));
        tables
    }
}

/// Each is one element wide, and fades from its middle to its tip.
fn lines(Pattern { size, count, seed }: Pattern) -> Vec<f32> {
    let mut lines = vec![0.0; size.element_product() as usize];
    let centre = (size / 2).as_vec2();
    let radius = centre.min_element() - 2.0;
    for needle in 0..count {
        let [turns, shortness, weakness] = [0, 1, 2].map(|part| 0.5 + 0.5 * random_at(seed, 3 * needle + part));
        let direction = Vec2::from_angle(TAU * turns);
        let length = radius * SHORTEST_SHARE.powf(shortness);
        let strength = WEAKEST_SHARE.powf(weakness);
        for distance in (0..(length / STEP) as u32).map(|step| step as f32 * STEP) {
            let brightness = strength * (1.0 - smoothstep(0.4 * length, length, distance));
            let position = centre + direction * distance;
            for p in places(position.as_uvec2(), position.as_uvec2() + 2) {
                let share = (1.0 - (p.as_vec2() - position).abs()).element_product();
                lines[(p.y * size.x + p.x) as usize] += brightness * share * STEP;
            }
        }
    }
    lines
}

/// For each whole radius in elements.
fn ring_means(size: UVec2, lines: &[f32]) -> Vec<f32> {
    let centre = (size / 2).as_vec2();
    let mut sums_and_counts = vec![Vec2::ZERO; centre.length() as usize + 2];
    for (p, &line) in places(UVec2::ZERO, size).zip(lines) {
        sums_and_counts[p.as_vec2().distance(centre).round() as usize] += vec2(line, 1.0);
    }
    sums_and_counts.iter().map(|ring| ring.x / ring.y.max(1.0)).collect()
}

params! {
    struct Params {
        strength: Live,
        smoothing: Live,
    }
}

fn needles(params: Params, [psf, lines, means]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    let centre = (psf.size / 2).as_vec2();
    output.rows_of(
        #[inline(always)]
        |y, row: &mut [Vec3]| {
            for (left, pixels) in (0..).step_by(LANES).zip(row.chunks_mut(LANES)) {
                let offset = |lane: usize| uvec2(left + lane as u32, y).as_vec2() - centre;
                let smooth = smoothed(psf, centre, offset);
                for (lane, pixel) in pixels.iter_mut().enumerate() {
                    let p = uvec2(left + lane as u32, y);
                    let radius = offset(lane).length();
                    let share = params.smoothing.get() * smoothstep(SMOOTHING_START, SMOOTHING_END, radius);
                    let mean = means.scalar(uvec2(radius.round() as u32, 0));
                    let strength = params.strength.get() * smoothstep(SMOOTHING_START / 2.0, SMOOTHING_START, radius);
                    let gain = (1.0 + strength * lines.scalar(p)) / (1.0 + strength * mean);
                    *pixel = psf.rgb(p).lerp(smooth[lane], share) * gain;
                }
            }
        },
    );
}

/// For each lane, the mean of the pattern along a short arc around its centre.
#[inline(always)]
fn smoothed(psf: Grid<'_>, centre: Vec2, offset: impl Fn(usize) -> Vec2) -> [Vec3; LANES] {
    let mut means = [Vec3::ZERO; LANES];
    for tap in 0..TAPS {
        let [mut across, mut down] = [[0.0; LANES]; 2];
        for lane in 0..LANES {
            let offset = offset(lane);
            let aside = (tap as f32 - (TAPS - 1) as f32 / 2.0) * TAP_GAP / at_least(offset.length(), 1.0);
            let position = centre + 0.5 + (offset + aside * offset.perp()) / (1.0 + aside * aside).sqrt();
            [across[lane], down[lane]] = position.to_array();
        }
        for (mean, sample) in means.iter_mut().zip(psf.smooth_lanes::<Vec3>(across, down)) {
            *mean += sample / TAPS as f32;
        }
    }
    means
}
