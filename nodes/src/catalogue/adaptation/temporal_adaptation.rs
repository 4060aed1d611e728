//! Adaptation over time, in cd/m² and seconds (Luidolt 2020, after Krawczyk et al. 2005).
//!
//! ```text
//! L += (Y - L)(1 - exp(-dt/τ))     τ = τ_rod·σ + τ_cone·(1 - σ)     σ = 0.04/(0.04 + Y)
//! ```
//!
//! The real course is the sum of the four parts in [`recovery`].

use entoptic_science::night::rod_sensitivity;
use entoptic_science::recovery;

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
        rod_time: Live = number(0.4, "s", [0.05, 5.0], [0.001, 3600.0]) => course is ["quick"],
        /// The time constant in daylight.
        cone_time: Live = number(0.1, "s", [0.05, 5.0], [0.001, 3600.0]) => course is ["quick"],
        /// Within seconds, which suits a preview; or as people do, who need minutes to get used to the dark.
        course: Course = one_of::<Course>(),
    }
}

choice! {
    enum Course {
        Quick = "quick",
        Real = "real",
    }
}

impl TemporalAdaptation {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let adaptation = match self.course {
            Course::Quick => self.quick(plan),
            Course::Real => self.real(plan),
        };
        Ok([Signal::number(adaptation)])
    }

    fn quick(self, plan: &mut Plan) -> Value {
        let Self { luminance, rod_time, cone_time, .. } = self;
        let clock = plan.feed(Feed::Clock);
        plan.single(shaders::TEMPORAL_ADAPTATION, 1)
            .reads(reads![luminance: Here, clock: Here])
            .with_state()
            .params(Params { rod_time_s: rod_time, cone_time_s: cone_time })
            .twin(temporal_adaptation)
    }

    fn real(self, plan: &mut Plan) -> Value {
        let luminance = self.luminance;
        let clock = plan.feed(Feed::Clock);
        let parts = plan
            .single(shaders::RECOVERING_PARTS, 4)
            .reads(reads![luminance: Here, clock: Here])
            .with_state()
            .params(Times { times_s: recovery::PART_TIMES_S })
            .twin(recovering_parts);
        plan.single(shaders::SUM_OF_PARTS, 1)
            .reads(reads![parts: Here])
            .params(Shares { shares: recovery::PART_SHARES })
            .twin(sum_of_parts)
    }
}

params! {
    struct Params {
        rod_time_s: Live,
        cone_time_s: Live,
    }
}

fn temporal_adaptation(params: Params, [luminance, clock]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let clock = Clock::from(clock.only::<Vec4>());
    let goal = luminance.only::<f32>().max(0.0);
    output.update(|_, last| {
        let before = clock.adaptation_before(last, goal);
        let time_constant_s = mix(params.cone_time_s.get(), params.rod_time_s.get(), rod_sensitivity(goal));
        approached(before, goal, clock.step_s / time_constant_s)
    });
}

params! {
    struct Times {
        times_s: Vec4,
    }
}

fn recovering_parts(params: Times, [luminance, clock]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let clock = Clock::from(clock.only::<Vec4>());
    let goal = luminance.only::<f32>().max(0.0);
    let followed =
        |last: f32, time_s: f32| approached(clock.adaptation_before(last, goal), goal, clock.step_s / time_s);
    output.update(|_, last: Vec4| {
        Vec4::from_array(std::array::from_fn(|part| followed(last[part], params.times_s[part])))
    });
}

params! {
    struct Shares {
        shares: Vec4,
    }
}

fn sum_of_parts(params: Shares, [parts]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.set(parts.only::<Vec4>().dot(params.shares));
}
