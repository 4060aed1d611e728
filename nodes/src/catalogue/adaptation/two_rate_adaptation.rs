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
        let luminance = self.luminance;
        let clock = plan.feed(Feed::Clock);
        let light_rate = -self.to_light.ln();
        let dark_rate = -self.to_dark.ln();
        let adaptation = (plan.single(shaders::TWO_RATE_ADAPTATION, 1).reads(reads![luminance: Here, clock: Here]))
            .uniforms(uniforms![light_rate, dark_rate])
            .with_state()
            .twin(move |[luminance, clock], output| {
                let goal = luminance.only::<f32>().max(0.0);
                let clock = Clock::from(clock.only::<Vec4>());
                output.update(|_, last| {
                    let before = clock.adaptation_before(last, goal);
                    approached(before, goal, clock.step_s * if goal > before { light_rate } else { dark_rate })
                });
            });
        Ok([Signal::number(adaptation)])
    }
}
