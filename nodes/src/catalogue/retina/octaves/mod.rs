//! A picture's contrast in each octave, as a multiple of an observer's threshold.
//!
//! ```text
//!  level 0 ──halve──▶ level 1 ──halve──▶ level 2 ─▶ …      the scene's and the retina's luminance
//!      └── contrast ──┘   └── contrast ──┘                 (scene - coarser scene)/coarser retina × sensitivity, squared
//!             │pool              │pool                     over about a period, at a quarter of the level's size
//!             ▼                  ▼
//!           sum ◀──────────────sum ◀──────── …
//! ```
//!
//! The contrast is the scene's and its background the retina's, so the veil lowers it and the eye's blur, which the
//! sensitivity has in it already, does not count twice. A lamp's background is never less than the scene's: it loses light to
//! the veil, and would otherwise gain contrast by a cataract.
//!
//! The octaves are those of the pixels, and each place looks up the frequency that its pattern has there, in the direction
//! in which that runs. So any projection will do. Octaves at fixed frequencies were turned down: they need a resampling and
//! a blur that differs from place to place, and their sum is the same.

mod contrast;
mod halve;
mod pool;
pub mod table;

use entoptic_science::eyesight::Eyesight;
pub use halve::halved;
pub use pool::POOLED_PIXELS;

use crate::catalogue::maths::luminance;
use crate::catalogue::prelude::*;
use crate::plan::Shared;

/// Of the pattern that an octave answers most to, in its level's pixels.
const PERIOD_PIXELS: f32 = 4.0;
/// Off its axis a picture may be this many times as dense, as a perspective is at 60°. It takes more levels to get as coarse.
const MOST_STRETCH: f32 = 4.0;
/// Of each neighbour, in the blur that makes level 0 as smooth as the halved levels are.
const NEIGHBOUR_WEIGHT: f32 = 0.125;

pub struct Octaves {
    /// Each one's squared visibility before pooling, the finest first.
    energies: Vec<Value>,
}

impl Octaves {
    /// `sensitivity` is one of the tables of [`table`].
    pub fn new(plan: &mut Plan, base: Signal, sensitivity: Value, eyesight: &Eyesight) -> Lowered<Self> {
        let view = base.projections()?;
        // Low vision takes every level, so that another acuity compiles nothing.
        let last_cycles_per_deg =
            if eyesight.low_vision.is_some() { 0.0 } else { coarsest_needed_cycles_per_deg(eyesight) };
        let mut cycles_per_deg = view[0].pixels_per_degree(base.size()).max_element() / PERIOD_PIXELS;
        let mut level = contrast::Level { luminances: base.value, size: base.size().as_vec2() };
        let mut energies = Vec::new();
        loop {
            energies.push(contrast::energy(plan, level, sensitivity, view));
            level = contrast::Level { luminances: halved(plan, level.luminances), size: level.size / 2.0 };
            cycles_per_deg /= 2.0;
            if cycles_per_deg < last_cycles_per_deg || level.luminances.is_single() {
                return Ok(Self { energies });
            }
        }
    }

    /// Each octave's squared visibility, the finest first.
    pub fn each(&self, plan: &mut Plan) -> Vec<Value> {
        let nothing = plan.number(0.0);
        self.energies.iter().map(|&energy| pool::added_to(plan, energy, nothing)).collect()
    }

    /// The sum of those, at the size of the finest.
    pub fn sum(&self, plan: &mut Plan) -> Value {
        let nothing = plan.number(0.0);
        self.energies.iter().rfold(nothing, |coarser, &energy| pool::added_to(plan, energy, coarser))
    }
}

fn coarsest_needed_cycles_per_deg(eyesight: &Eyesight) -> f32 {
    eyesight.coarsest_cycles_per_deg() / 2.0 / MOST_STRETCH
}

/// Level 0, computed once for all who ask.
pub fn base(plan: &mut Plan, scene: Signal, retina: Signal) -> Lowered<Signal> {
    let (_, [scene, retina]) = plan.aligned([scene, retina])?;
    let base = plan.once(Shared::Luminances { scene: scene.value, retina: retina.value }, |plan| {
        let sharp = luminance::of(plan, scene.value);
        plan.per_pixel(shaders::OCTAVE_BASE, sharp.size, 2)
            .reads(reads![sharp: Anywhere, retina: Here])
            .constants(constants![NEIGHBOUR_WEIGHT])
            .twin(octave_base)
    });
    Ok(scene.with(base))
}

/// Blurs down first, whole rows at a time, and then across.
fn octave_base([sharp, retina]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let last = sharp.size - 1;
    let blurred = |before: f32, own: f32, after: f32| mix(own, before.midpoint(after), 2.0 * NEIGHBOUR_WEIGHT);
    output.bands(1, Vec::new, |line: &mut Vec<f32>, y, row| {
        let [above, own, below] = [y.saturating_sub(1), y, last.y.min(y + 1)].map(|y| sharp.row(y));
        line.clear();
        line.extend(above.iter().zip(own).zip(below).map(|((&above, &own), &below)| blurred(above, own, below)));
        for (x, (element, rgb)) in row.chunks_exact_mut(2).zip(retina.row(y).chunks_exact(3)).enumerate() {
            let scene_cd_m2 = blurred(line[x.saturating_sub(1)], line[x], line[(x + 1).min(last.x as usize)]);
            vec2(scene_cd_m2, luminance_of(Vec3::from_slice(rgb))).write_to_slice(element);
        }
    });
}
