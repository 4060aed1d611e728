//! Lids and lashes in the pupil plane (after Ritschel et al. 2009).
//!
//! Lashes hang from the upper lid, each leaning its own way, and streak the glare across their direction.

use crate::catalogue::prelude::*;
use crate::helpers::noise::random_at;

node! {
    /// Eyelids and lashes. Squinting and blinking bring them over the pupil, where they draw long streaks.
    Eyelids("eyelids", "Eyelids and lashes", Optics)
    inputs {
        /// What they hang over.
        opening: Signal = [RealField],
    }
    outputs {
        /// The opening with their shadows.
        shaded: RealField,
    }
    parameters {
        /// From wide open to a slit.
        squint: Live = share(0.1),
        /// Whether lashes cast shadows.
        lashes: bool = Switch(true),
        /// Whether the eye blinks.
        blinking: bool = Switch(true),
        /// The mean time between blinks.
        blink_gap: f32 = number(5.0, "s", [1.0, 20.0], [1.0, 600.0]) => blinking is ["true"],
        /// Another seed gives other lashes and other moments to blink.
        seed: u32 = seed(4),
    }
}

/// The distance of open lids from the axis: the edge of the pupil plane.
const OPEN_MM: f32 = pupil_plane::WIDTH_MM / 2.0;
/// They never quite meet, so that some light is left to draw.
const SHUT_MM: f32 = 0.25;
/// From open to open again.
const BLINK_S: f32 = 0.4;
/// Time is cut into slots of the mean gap. A blink strays from its slot's middle by up to this share of it.
const BLINK_JITTER: f32 = 0.25;

/// A lash's root strays from the middle of its gap by up to `ROOT_JITTER` of the gap.
const LASH_GAP_MM: f32 = 0.45;
const ROOT_JITTER: f32 = 0.3;
const LASH_RADIUS_MM: f32 = 0.03;
const LASH_LENGTH_MM: f32 = 2.8;
const LENGTH_JITTER_MM: f32 = 0.6;
/// The greatest slope from straight down.
const LASH_LEAN: f32 = 0.2;
/// The share of its length from which a lash thins out.
const TAPER_START: f32 = 0.7;
/// No lash leans across more gaps than this.
const NEIGHBOURS: i32 = 3;
/// The number of the lash on the axis, which keeps those on its left positive.
const MIDDLE_LASH: i32 = 100;

impl Eyelids {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { opening, squint, lashes, blinking, blink_gap, seed } = self;
        let opening = opening.in_pupil()?;
        let clock = plan.feed(Feed::Clock);
        let params =
            Params { squint, lash_depth: lashes.into(), blink_depth: blinking.into(), blink_gap_s: blink_gap, seed };
        let shaded = plan
            .per_pixel(shaders::EYELIDS, opening.size(), 1)
            .reads(reads![opening: Here, clock: Here])
            .constants(constants![OPEN_MM, SHUT_MM, BLINK_S, BLINK_JITTER])
            .constants(constants![LASH_GAP_MM, ROOT_JITTER, LASH_RADIUS_MM, LASH_LENGTH_MM, LENGTH_JITTER_MM])
            .constants(constants![LASH_LEAN, TAPER_START, NEIGHBOURS, MIDDLE_LASH])
            .params(params)
            .twin(eyelids);
        Ok([opening.with(shaded)])
    }
}

params! {
    struct Params {
        squint: Live,
        lash_depth: f32,
        blink_depth: f32,
        blink_gap_s: f32,
        seed: u32,
    }
}

fn eyelids(params: Params, [opening, clock]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let plane = PupilPlane::of(output.size);
    let lid_mm = lid_distance_mm(params, clock.only());
    output.fill(|p| {
        let place_mm = plane.place_mm(p);
        let open = opening.scalar(p) * plane.coverage(lid_mm - place_mm.y.abs());
        if open == 0.0 {
            return 0.0;
        }
        open * mix(1.0, between_lashes(params, plane, place_mm.x, place_mm.y + lid_mm), params.lash_depth)
    });
}

/// The distance of each lid from the axis.
fn lid_distance_mm(params: Params, time_s: f32) -> f32 {
    let slot = (time_s / params.blink_gap_s).floor();
    // Blinks take their random numbers from the far end, and lashes from the near one.
    let jitter = BLINK_JITTER * random_at(params.seed, !(slot as u32));
    let middle_s = (slot + 0.5 + jitter) * params.blink_gap_s;
    let blink = 1.0 - smoothstep(0.0, BLINK_S / 2.0, (time_s - middle_s).abs());
    mix(OPEN_MM, SHUT_MM, params.squint.get().max(params.blink_depth * blink))
}

/// The share of light that passes the lashes. `below_lid_mm` runs down from the upper lid.
#[inline]
fn between_lashes(params: Params, plane: PupilPlane, x_mm: f32, below_lid_mm: f32) -> f32 {
    let nearest = (x_mm / LASH_GAP_MM).floor() as i32;
    let mut passes = 1.0;
    for lash in nearest - NEIGHBOURS..nearest + NEIGHBOURS + 1 {
        let first = 3 * (MIDDLE_LASH + lash) as u32;
        let root_mm = (lash as f32 + 0.5 + ROOT_JITTER * random_at(params.seed, first)) * LASH_GAP_MM;
        let lean = LASH_LEAN * random_at(params.seed, first + 1);
        let length_mm = LASH_LENGTH_MM + LENGTH_JITTER_MM * random_at(params.seed, first + 2);

        let centre_mm = root_mm + lean * below_lid_mm;
        let taper = 1.0 - smoothstep(TAPER_START, 1.0, below_lid_mm / length_mm);
        passes *= 1.0 - taper * plane.coverage(LASH_RADIUS_MM - (x_mm - centre_mm).abs());
    }
    passes
}
