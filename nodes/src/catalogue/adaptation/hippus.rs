//! The pupil's unrest (Ritschel et al. 2009, equation 1), in mm and seconds.
//!
//! ```text
//! h = p + a·noise(t/p)·(9/p)·√(1 - p/9)
//! ```
//!
//! The paper has no amplitude a. Its `noise(t/p)` would race whenever p changes late in a run, so
//! the noise is taken at the rates for 2 mm and 8 mm and blended.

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
        amplitude: f32 = number(0.1, "mm", [0.0, 0.3], [0.0, 0.3]),
        /// Another seed gives another course.
        seed: u32 = seed(1),
    }
}

const WIDEST_MM: f32 = 9.0;

impl Hippus {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { diameter, amplitude, seed } = self;
        let clock = plan.feed(Feed::Clock);
        let pulsing = (plan.single(shaders::HIPPUS, 1).reads(reads![diameter: Here, clock: Here]))
            .uniforms(uniforms![amplitude, seed])
            .twin(move |[diameter, clock], output| {
                let mean = diameter.only::<f32>().clamp(1.0, WIDEST_MM);
                let time_s = clock.only::<f32>();
                let wideness = ((mean - 2.0) / 6.0).clamp(0.0, 1.0);
                let noise = mix(fractal_noise(seed, time_s / 2.0), fractal_noise(seed, time_s / 8.0), wideness);
                output.set((mean + amplitude * noise * WIDEST_MM / mean * (1.0 - mean / WIDEST_MM).sqrt()).max(0.5));
            });
        Ok([Signal::number(pulsing)])
    }
}
