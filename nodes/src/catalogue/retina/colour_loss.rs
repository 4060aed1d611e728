//! `out = σ·RGB + (1 - σ)·Y`, with `σ = 0.069/(0.069 + 1.409·exp(-4.267·Y))` and 1 above 3 cd/m².
//!
//! Baranovič's equations 11 and 12, which mend the sign in Wernikowski's slides.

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
        let seen =
            plan.per_pixel(shaders::COLOUR_LOSS, light.size(), 3).reads(reads![light: Here]).twin(|[light], output| {
                output.fill(|p| {
                    let luminance = luminance_of(light.rgb(p)).max(0.0);
                    let colour =
                        if luminance > 3.0 { 1.0 } else { 0.069 / (0.069 + 1.409 * (-4.267 * luminance).exp()) };
                    Vec3::splat(luminance).lerp(light.rgb(p), colour)
                });
            });
        Ok([light.with(seen)])
    }
}
