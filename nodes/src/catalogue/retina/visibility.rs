//! `√Σ (contrast·sensitivity)²` over the [`octaves`] that the picture holds.

use super::octaves::{self, Octaves, POOLED_PIXELS, table};
use crate::catalogue::basics::observer;
use crate::catalogue::optics::refraction;
use crate::catalogue::prelude::*;

node! {
    /// The contrast around each place, as a multiple of the least that this observer can see. It takes in all that lies
    /// within some degrees, so beside a lamp it is the lamp's. Lost edges tells what is seen there.
    Visibility("visibility", "Visibility", Retina)
    inputs {
        /// The scene before any glare.
        light: Signal = [SceneLight],
        /// The same with its glare and veil.
        retina: Signal = [SceneLight],
        /// Without a wire, a 25-year-old.
        observer: Option<Signal> = [Observer],
    }
    outputs {
        /// 1 at the threshold, to a factor of two.
        visibility: RealField,
    }
    parameters {}
}

impl Visibility {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let eyesight = observer::eyesight(self.observer);
        // The sensitivity has a healthy eye's blur in it, and no other.
        let light = refraction::blurred(plan, self.light, self.retina.optics, self.observer)?;
        let base = octaves::base(plan, light, self.retina)?;
        let sensitivity = table::to_detail(plan, &eyesight);
        let sum = Octaves::new(plan, base, sensitivity, &eyesight)?.sum(plan);
        let visibility = plan
            .per_pixel(shaders::VISIBILITY, base.size(), 1)
            .reads(reads![sum: Anywhere])
            .constants(constants![POOLED_PIXELS])
            .twin(visibility);
        Ok([base.with_type(visibility, RealField)])
    }
}

fn visibility([sum]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill_with_expanded(sum, Vec2::splat(POOLED_PIXELS.recip()), |_, squared: f32| squared.sqrt());
}
