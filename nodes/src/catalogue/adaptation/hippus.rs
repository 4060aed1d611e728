//! The pupil's unrest, by the formula in [`entoptic_science::hippus`] and a seeded noise.
//!
//! The paper's noise has no amplitude. It is `noise(t/p)`, for a time t and a mean diameter p, which
//! would race whenever p changes late in a run. So it is taken at the rates for two diameters and blended.

use entoptic_science::hippus;

use crate::catalogue::prelude::*;
use crate::helpers::noise::fractal_noise;

node! {
    /// The pupil's slow, restless pulsing, which makes glare breathe. It is strongest in bright light.
    Hippus("hippus", "Pupillary hippus", Adaptation)
    inputs {
        /// The mean diameter in mm.
        diameter: Signal = [Number],
    }
    outputs {
        /// The diameter now, in mm.
        pulsing: Number,
    }
    parameters {
        /// How far the pupil strays.
        amplitude: Live = number(0.1, "mm", [0.0, 0.3], [0.0, 0.3]),
        /// Another seed gives another course.
        seed: u32 = seed(1),
    }
}

/// The two diameters at whose rates the noise is taken: the ends of a pupil's usual range.
const NARROW_MM: f32 = 2.0;
const WIDE_MM: f32 = 8.0;
/// The formula divides by the mean.
const LEAST_MEAN_MM: f32 = 1.0;
/// Keeps the pupil open at the greatest amplitude.
const LEAST_DIAMETER_MM: f32 = 0.5;

impl Hippus {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { diameter, amplitude, seed } = self;
        let clock = plan.feed(Feed::Clock);
        let pulsing = plan
            .single(shaders::HIPPUS, 1)
            .reads(reads![diameter: Here, clock: Here])
            .constants(constants![NARROW_MM, WIDE_MM, LEAST_MEAN_MM, LEAST_DIAMETER_MM, hippus::WIDEST_MM])
            .params(Params { amplitude_mm: amplitude, seed })
            .twin(hippus);
        Ok([Signal::number(pulsing)])
    }
}

params! {
    struct Params {
        amplitude_mm: Live,
        seed: u32,
    }
}

fn hippus(params: Params, [diameter, clock]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let mean_mm = diameter.only::<f32>().clamp(LEAST_MEAN_MM, hippus::WIDEST_MM);
    let time_s = clock.only::<f32>();
    let quick = fractal_noise(params.seed, time_s / NARROW_MM);
    let slow = fractal_noise(params.seed, time_s / WIDE_MM);
    let wideness = ((mean_mm - NARROW_MM) / (WIDE_MM - NARROW_MM)).clamp(0.0, 1.0);
    let noise_mm = params.amplitude_mm.get() * mix(quick, slow, wideness);
    output.set(hippus::diameter_mm(mean_mm, noise_mm).max(LEAST_DIAMETER_MM));
}
