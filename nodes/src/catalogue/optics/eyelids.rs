//! Lids and lashes in the pupil plane (after Ritschel et al. 2009), in mm and seconds.
//!
//! Open lids lie 5 mm from the axis. Lashes hang from the upper lid, each leaning its own way,
//! and streak the glare across their direction. A blink closes and opens the lids in 0.4 s.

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
        squint: f32 = share(0.1),
        /// Whether lashes cast shadows.
        lashes: bool = Switch(true),
        /// Whether the eye blinks.
        blinking: bool = Switch(true),
        /// The mean time between blinks.
        blink_gap: f32 = number(5.0, "s", [1.0, 20.0], [1.0, 600.0]),
        /// Another seed gives other lashes and other moments to blink.
        seed: u32 = seed(4),
    }
}

const BLINK_S: f32 = 0.4;
const LASH_GAP_MM: f32 = 0.45;
const LASH_RADIUS_MM: f32 = 0.03;

/// The distance of the lids from the axis. They never quite meet, so that some light is left to draw.
fn half_gap_mm(time_s: f32, squint: f32, blink_depth: f32, blink_gap: f32, seed: u32) -> f32 {
    let slot = (time_s / blink_gap).floor();
    let middle_s = (slot + 0.5 + 0.25 * random_at(seed, !(slot as u32))) * blink_gap;
    let blink = blink_depth * (1.0 - smoothstep(0.0, BLINK_S / 2.0, (time_s - middle_s).abs()));
    mix(5.0, 0.25, squint.max(blink))
}

/// `below_lid_mm` runs down from the upper lid.
fn lash_shadow(x_mm: f32, below_lid_mm: f32, seed: u32) -> f32 {
    let nearest = (x_mm / LASH_GAP_MM).floor() as i32;
    let passes = |lash: i32| {
        let random = |part: i32| random_at(seed, (3 * lash + part + 300) as u32);
        let root_mm = (lash as f32 + 0.5 + 0.3 * random(0)) * LASH_GAP_MM;
        let centre_mm = root_mm + 0.2 * random(1) * below_lid_mm;
        let taper = 1.0 - smoothstep(0.7, 1.0, below_lid_mm / (2.8 + 0.6 * random(2)));
        1.0 - taper * pupil_plane::coverage(LASH_RADIUS_MM - (x_mm - centre_mm).abs())
    };
    (nearest - 3..=nearest + 3).map(passes).product()
}

impl Eyelids {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { opening, squint, lashes, blinking, blink_gap, seed } = self;
        let opening = opening.in_pupil()?;
        let clock = plan.feed(Feed::Clock);
        let lash_depth = f32::from(lashes);
        let blink_depth = f32::from(blinking);
        let shaded = (plan.per_pixel(shaders::EYELIDS, pupil_plane::SIZE, 1).reads(reads![opening: Here, clock: Here]))
            .uniforms(uniforms![squint, lash_depth, blink_depth, blink_gap, seed])
            .twin(move |[opening, clock], output| {
                let half_gap_mm = half_gap_mm(clock.only(), squint, blink_depth, blink_gap, seed);
                output.fill(|p| {
                    let place = pupil_plane::place_mm(p);
                    let open = opening.scalar(p) * pupil_plane::coverage(half_gap_mm - place.y.abs());
                    if open == 0.0 {
                        0.0
                    } else {
                        open * mix(1.0, lash_shadow(place.x, place.y + half_gap_mm, seed), lash_depth)
                    }
                });
            });
        Ok([opening.with(shaded)])
    }
}
