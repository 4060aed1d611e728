//! Dark adaptation squeezed into a set time (Wernikowski, Mantiuk and Piórkowski 2019).
//!
//! The gap to the metered luminance closes in the logarithm. After the share u of the duration,
//! what remains of it is `1 - u` (linear), or the threshold over the first 20 minutes (perceptual):
//!
//! ```text
//! cone = 5.659·t^-0.051 - 7.431     rod = -5.766·exp(-0.0053t) + 9.694·exp(-0.1648t)     t = 20u
//! remaining = (min(cone, rod) - rod(20))/6
//! ```
//!
//! The 20 minutes and the 6 log units are fitted to the table in their slides.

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
        curve: Word = Choice(&["linear", "perceptual"]),
        /// How long it takes. A real eye needs 20 minutes or more.
        duration: f32 = number(25.0, "s", [1.0, 60.0], [0.01, 3600.0]),
        /// The time constant towards light.
        light_time: f32 = number(0.1, "s", [0.01, 2.0], [0.001, 60.0]),
    }
}

const DARKEST: f32 = 1e-6;
/// A further fall to this share of the goal starts the course again.
const NEW_FALL: f32 = 0.5;

fn remaining(progress: f32, is_perceptual: bool) -> f32 {
    let minutes = (20.0 * progress).max(1e-9);
    let cone = 5.659 * minutes.powf(-0.051) - 7.431;
    let rod = -5.766 * (-0.0053 * minutes).exp() + 9.694 * (-0.1648 * minutes).exp();
    if is_perceptual && progress < 1.0 { (cone.min(rod) + 4.827) / 6.0 } else { 1.0 - progress }.clamp(0.0, 1.0)
}

impl DarkAdaptation {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { luminance, curve, duration, light_time } = self;
        let clock = plan.feed(Feed::Clock);
        let is_perceptual = curve == "perceptual";
        // The adaptation, the progress of the course, and the goal that it set out for.
        let state = (plan.single(shaders::DARK_ADAPTATION, 3).reads(reads![luminance: Here, clock: Here]))
            .uniforms(uniforms![duration, light_time])
            .constant("IS_PERCEPTUAL", is_perceptual)
            .with_state()
            .twin(move |[luminance, clock], output| {
                let goal = luminance.only::<f32>().max(DARKEST);
                let clock = Clock::from(clock.only::<Vec4>());
                output.update(|_, last: Vec3| {
                    let before = clock.adaptation_before(last.x, goal).max(DARKEST);
                    if goal >= before {
                        return vec3(approached(before, goal, clock.step_s / light_time), 0.0, goal);
                    }
                    let goes_on = !clock.is_first && last.y < 1.0 && goal > NEW_FALL * last.z;
                    let (start, first_goal) = if goes_on { (last.y, last.z) } else { (0.0, goal) };
                    let end = (start + clock.step_s / duration).min(1.0);
                    let kept = remaining(end, is_perceptual) / remaining(start, is_perceptual).max(1e-6);
                    vec3(goal * (before / goal).powf(kept.min(1.0)), end, first_goal)
                });
            });
        let adaptation = (plan.single(shaders::FIRST_CHANNEL, 1).reads(reads![state: Here]))
            .twin(|[state], output| output.set(state.only::<f32>()));
        Ok([Signal::number(adaptation)])
    }
}
