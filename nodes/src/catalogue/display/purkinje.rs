//! `out = RGB·(1 - σ) + (1.05, 0.97, 1.27)·Y·σ`, with `σ = 0.04/(0.04 + L)` (Luidolt 2020).
//!
//! Y is the tone-mapped luminance and L the adaptation in cd/m².

use crate::catalogue::prelude::*;

node! {
    /// The blue-grey cast of seeing with rods.
    Purkinje("purkinje", "Purkinje tint", Display)
    inputs {
        /// The tone-mapped picture.
        colour: Signal = [DisplayColour],
        /// In cd/m². It sets one share of rods for the whole picture.
        adaptation: Option<Signal> = [Number],
        /// The rods' share in each place, instead of that.
        rods: Option<Signal> = [RealField, Number],
    }
    outputs {
        /// With the cast.
        tinted: DisplayColour,
    }
    parameters {
        /// How much colour the rods take away. After a mesopic node, which has done that, use 0.
        colour_loss: f32 = share(1.0),
    }
}

const TINT: Vec3 = vec3(1.05, 0.97, 1.27);

impl Purkinje {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { colour, adaptation, rods, colour_loss } = self;
        let is_adaptation = rods.is_none();
        let (_, [colour, level]) =
            plan.aligned([colour, rods.or(adaptation).ok_or("needs a wire into `adaptation` or `rods`")?])?;
        let tinted = (plan.per_pixel(shaders::PURKINJE, colour.size(), 3).reads(reads![colour: Here, level: Here]))
            .uniforms(uniforms![colour_loss])
            .constant("IS_ADAPTATION", is_adaptation)
            .twin(move |[colour, level], output| {
                output.fill(|p| {
                    let rgb = colour.rgb(p);
                    let level = level.scalar(p).max(0.0);
                    let rods = if is_adaptation { 0.04 / (0.04 + level) } else { level.min(1.0) };
                    rgb.lerp(TINT * rgb.lerp(Vec3::splat(luminance_of(rgb)), colour_loss), rods)
                });
            });
        Ok([colour.with(tinted)])
    }
}
