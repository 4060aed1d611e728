//! Adaptation over time, in cd/m² and seconds (Luidolt 2020, after Krawczyk et al. 2005).
//!
//! ```text
//! L += (Y - L)(1 - exp(-dt/τ))     τ = τ_rod·σ + τ_cone·(1 - σ)     σ = 0.04/(0.04 + Y)
//! ```

use crate::catalogue::prelude::*;
use crate::helpers::clock::{Clock, approached};

node! {
    /// Follows the metered luminance with the eye's delay: slower in the dark, where rods do the seeing.
    TemporalAdaptation("temporal_adaptation", "Temporal adaptation", Adaptation)
    inputs {
        /// What the eye would settle to, in cd/m².
        luminance: Signal = [Number],
    }
    outputs {
        /// What it is adapted to now, in cd/m².
        adaptation: Number,
    }
    parameters {
        /// The time constant in darkness.
        rod_time: f32 = number(0.4, "s", [0.05, 5.0], [0.001, 3600.0]),
        /// The time constant in daylight.
        cone_time: f32 = number(0.1, "s", [0.05, 5.0], [0.001, 3600.0]),
    }
}

impl TemporalAdaptation {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { luminance, rod_time, cone_time } = self;
        let clock = plan.feed(Feed::Clock);
        let adaptation = (plan.single(shaders::TEMPORAL_ADAPTATION, 1).reads(reads![luminance: Here, clock: Here]))
            .uniforms(uniforms![rod_time, cone_time])
            .with_state()
            .twin(move |[luminance, clock], output| {
                let goal = luminance.only::<f32>().max(0.0);
                let clock = Clock::from(clock.only::<Vec4>());
                let time_constant = mix(cone_time, rod_time, 0.04 / (0.04 + goal));
                output.update(|_, last| {
                    approached(clock.adaptation_before(last, goal), goal, clock.step_s / time_constant)
                });
            });
        Ok([Signal::number(adaptation)])
    }
}
