//! `L = (1 - p^dt)·Y + p^dt·L`, in cd/m² and seconds (Baranovič, equation 7).

use crate::catalogue::prelude::*;
use crate::helpers::clock::{Clock, approached};

node! {
    /// Adapts quickly towards light and slowly towards dark.
    TwoRateAdaptation("two_rate_adaptation", "Light and dark adaptation", Adaptation)
    inputs {
        /// What the eye would settle to, in cd/m².
        luminance: Signal = [Number],
    }
    outputs {
        /// What it is adapted to now, in cd/m².
        adaptation: Number,
    }
    parameters {
        /// The share of a step towards light that is left after a second.
        to_light: f32 = number(0.1, "", [0.01, 0.99], [1e-6, 0.9999]),
        /// The share of a step towards dark that is left after a second.
        to_dark: f32 = number(0.5, "", [0.01, 0.99], [1e-6, 0.9999]),
    }
}

impl TwoRateAdaptation {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { luminance, to_light, to_dark } = self;
        let clock = plan.feed(Feed::Clock);
        let adaptation = plan
            .single(shaders::TWO_RATE_ADAPTATION, 1)
            .reads(reads![luminance: Here, clock: Here])
            .with_state()
            .params(Params { light_rate_per_s: -to_light.ln(), dark_rate_per_s: -to_dark.ln() })
            .twin(two_rate_adaptation);
        Ok([Signal::number(adaptation)])
    }
}

params! {
    /// `p^dt` is `exp(-rate·dt)`.
    struct Params {
        light_rate_per_s: f32,
        dark_rate_per_s: f32,
    }
}

fn two_rate_adaptation(params: Params, [luminance, clock]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let clock = Clock::from(clock.only::<Vec4>());
    let goal = luminance.only::<f32>().max(0.0);
    output.update(|_, last| {
        let before = clock.adaptation_before(last, goal);
        let rate_per_s = if goal > before { params.light_rate_per_s } else { params.dark_rate_per_s };
        approached(before, goal, clock.step_s * rate_per_s)
    });
}
