//! Dark adaptation squeezed into a set time (Wernikowski, Mantiuk and Piórkowski 2019).
//!
//! The gap to the metered luminance closes in the logarithm. After the share u of the duration,
//! what remains of it is `1 - u` (linear), or follows the threshold in [`recovery`] (perceptual).

use entoptic_science::recovery;

use crate::catalogue::prelude::*;
use crate::helpers::clock::{Clock, approached};

node! {
    /// Gets used to the dark over a set time, and to light almost at once.
    DarkAdaptation("dark_adaptation", "Dark adaptation", Adaptation)
    inputs {
        /// What the eye would settle to, in cd/m².
        luminance: Signal = [Number],
    }
    outputs {
        /// What it is adapted to now, in cd/m².
        adaptation: Number,
    }
    parameters {
        /// Evenly in the logarithm, which viewers preferred; or cones first and then rods.
        curve: Curve = one_of::<Curve>(),
        /// How long it takes. A real eye needs 20 minutes or more.
        duration: Live = number(25.0, "s", [1.0, 60.0], [0.01, 3600.0]),
        /// The time constant towards light.
        light_time: Live = number(0.1, "s", [0.01, 2.0], [0.001, 60.0]),
    }
}

choice! {
    enum Curve {
        Linear = "linear",
        Perceptual = "perceptual",
    }
}

/// Keeps the gap finite in the logarithm.
const DARKEST_CD_M2: f32 = 1e-6;
/// A further fall to this share of the goal starts the course again.
const NEW_FALL: f32 = 0.5;
/// Keeps the end of the course from dividing by zero.
const LEAST_REMAINING: f32 = 1e-6;

impl DarkAdaptation {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { luminance, curve, duration, light_time } = self;
        let clock = plan.feed(Feed::Clock);
        let state = plan
            .single(shaders::DARK_ADAPTATION, 3)
            .reads(reads![luminance: Here, clock: Here])
            .constants(constants![DARKEST_CD_M2, NEW_FALL, LEAST_REMAINING])
            .constants(recovery_constants())
            .with_state()
            .params(Params { curve, duration_s: duration, light_time_s: light_time })
            .twin(dark_adaptation);
        let adaptation = plan.first_channel(state);
        Ok([Signal::number(adaptation)])
    }
}

fn recovery_constants() -> Vec<Constant> {
    constants![
        recovery::CONE_GAIN,
        recovery::CONE_EXPONENT,
        recovery::CONE_FLOOR_LEVEL,
        recovery::ROD_SLOW_GAIN,
        recovery::ROD_SLOW_PER_MINUTE,
        recovery::ROD_FAST_GAIN,
        recovery::ROD_FAST_PER_MINUTE,
        recovery::COURSE_MINUTES,
        recovery::COURSE_DECADES,
        recovery::FINAL_LEVEL,
        recovery::EARLIEST_MINUTES,
    ]
}

params! {
    struct Params {
        curve: Curve,
        duration_s: Live,
        light_time_s: Live,
    }
}

/// The state is the adaptation, the progress of the course, and the goal that it set out for.
fn dark_adaptation(params: Params, [luminance, clock]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let clock = Clock::from(clock.only::<Vec4>());
    let goal = luminance.only::<f32>().max(DARKEST_CD_M2);
    output.update(|_, last: Vec3| {
        let [last_adaptation, last_progress, last_goal] = last.to_array();
        let before = clock.adaptation_before(last_adaptation, goal).max(DARKEST_CD_M2);
        if goal >= before {
            return vec3(approached(before, goal, clock.step_s / params.light_time_s.get()), 0.0, goal);
        }
        let goes_on = !clock.is_first && last_progress < 1.0 && goal > NEW_FALL * last_goal;
        let first_goal = if goes_on { last_goal } else { goal };
        let start = if goes_on { last_progress } else { 0.0 };
        let end = (start + clock.step_s / params.duration_s.get()).min(1.0);
        let kept = remaining(params.curve, end) / remaining(params.curve, start).max(LEAST_REMAINING);
        let adaptation = goal * (before / goal).powf(kept.min(1.0));
        vec3(adaptation, end, first_goal)
    });
}

fn remaining(curve: Curve, progress: f32) -> f32 {
    match curve {
        Curve::Linear => (1.0 - progress).clamp(0.0, 1.0),
        Curve::Perceptual => recovery::remaining(progress),
    }
}
