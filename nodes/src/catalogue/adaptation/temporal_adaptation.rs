//! Adaptation over time, in cd/m² and seconds (Luidolt 2020, after Krawczyk et al. 2005).
//!
//! ```text
//! L += (Y - L)(1 - exp(-dt/τ))     τ = τ_rod·σ + τ_cone·(1 - σ)     σ = 0.04/(0.04 + Y)
//! ```

use entoptic_science::night::rod_sensitivity;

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
        let adaptation = plan
            .single(shaders::TEMPORAL_ADAPTATION, 1)
            .reads(reads![luminance: Here, clock: Here])
            .with_state()
            .params(Params { rod_time_s: rod_time, cone_time_s: cone_time })
            .twin(temporal_adaptation);
        Ok([Signal::number(adaptation)])
    }
}

params! {
    struct Params {
        rod_time_s: f32,
        cone_time_s: f32,
    }
}

fn temporal_adaptation(params: Params, [luminance, clock]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let clock = Clock::from(clock.only::<Vec4>());
    let goal = luminance.only::<f32>().max(0.0);
    output.update(|_, last| {
        let before = clock.adaptation_before(last, goal);
        let time_constant_s = mix(params.cone_time_s, params.rod_time_s, rod_sensitivity(goal));
        approached(before, goal, clock.step_s / time_constant_s)
    });
}
