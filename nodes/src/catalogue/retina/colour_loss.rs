//! `out = σ·RGB + (1 - σ)·Y`, with σ from [`colour_share`].
//!
//! Baranovič's equations 11 and 12, which mend the sign in Wernikowski's slides.

use entoptic_science::night::colour_share;

use crate::catalogue::prelude::*;

node! {
    /// Turns whatever is dimmer than about 1 cd/m² grey, and keeps its luminance.
    ColourLoss("colour_loss", "Loss of colour", Retina)
    inputs {
        /// The light on the retina.
        light: Signal = [SceneLight],
    }
    outputs {
        /// With the colour that is seen.
        seen: SceneLight,
    }
    parameters {}
}

impl ColourLoss {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let light = self.light;
        let seen = plan.per_pixel(shaders::COLOUR_LOSS, light.size(), 3).reads(reads![light: Here]).twin(colour_loss);
        Ok([light.with(seen)])
    }
}

fn colour_loss([light]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill(|p| {
        let luminance = luminance_of(light.rgb(p)).max(0.0);
        Vec3::splat(luminance).lerp(light.rgb(p), colour_share(luminance))
    });
}
