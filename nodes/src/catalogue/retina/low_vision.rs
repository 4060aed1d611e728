//! Rebuilds the picture from its [`octaves`], and leaves each one out where it is below the threshold (Peli 1990).

use super::octaves::{self, Octaves, POOLED_PIXELS, halved, table};
use crate::catalogue::basics::observer;
use crate::catalogue::prelude::*;

node! {
    /// Takes away the detail that an observer with low vision cannot see. A healthy eye changes nothing.
    LowVision("low_vision", "Low vision", Retina)
    inputs {
        /// The light on the retina.
        light: Signal = [SceneLight],
        /// Whose `acuity` and `contrast_sensitivity` count.
        observer: Signal = [Observer],
    }
    outputs {
        /// What is left of it.
        seen: SceneLight,
    }
    parameters {}
}

/// An octave fades in between these multiples of its threshold. A hard cut would draw edges of its own.
const UNSEEN: f32 = 0.7;
const SEEN: f32 = 1.3;

impl LowVision {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { light, observer } = self;
        let eyesight = observer::eyesight(Some(observer));
        if eyesight.low_vision.is_none() {
            return Ok([light]);
        }
        let base = octaves::base(plan, light, light)?;
        let sensitivity = table::to_patterns(plan, &eyesight);
        let visibilities = Octaves::new(plan, base, sensitivity, &eyesight)?.each(plan);
        Ok([light.with(rebuilt(plan, light.value, &visibilities))])
    }
}

/// What is seen of a level, given the squared visibility of its own octave and of each coarser one.
fn rebuilt(plan: &mut Plan, fine: Value, visibilities: &[Value]) -> Value {
    let Some((&squared, coarser)) = visibilities.split_first() else { return fine };
    let coarse = halved(plan, fine);
    let coarse_seen = rebuilt(plan, coarse, coarser);
    plan.per_pixel(shaders::LOW_VISION, fine.size, 3)
        .reads(reads![fine: Here, coarse: Anywhere, coarse_seen: Anywhere, squared: Anywhere])
        .constants(constants![POOLED_PIXELS, UNSEEN, SEEN])
        .twin(low_vision)
}

fn low_vision([fine, coarse, coarse_seen, squared]: [Grid<'_>; 4], output: &mut Canvas<'_>) {
    output.fill(|p| {
        let centre = p.as_vec2() + 0.5;
        let octave = fine.rgb(p) - coarse.smooth::<Vec3>(centre / 2.0);
        let kept = smoothstep(UNSEEN, SEEN, squared.smooth::<f32>(centre / POOLED_PIXELS).sqrt());
        (coarse_seen.smooth::<Vec3>(centre / 2.0) + kept * octave).max(Vec3::ZERO)
    });
}
