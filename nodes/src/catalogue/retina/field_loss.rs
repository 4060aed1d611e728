//! `out = S·L + (1 - S)·fill`, with the sensitivity `S = 10^(-loss/10)`.
//!
//! A perimeter's loss in decibels raises the threshold of contrast by that factor, so this lowers the contrast by it.
//! People with such a loss see no black patch. So the fill is the mean of what lies around, in the logarithm, which a
//! lamp does not rule. The lost place then looks like its surroundings. This is our own construction.

use crate::catalogue::maths::blur;
use crate::catalogue::prelude::*;

node! {
    /// Takes the contrast out of parts of the view, as glaucoma or a macular disease does. Those parts are filled in from
    /// what lies around them. The visibility map follows it.
    FieldLoss("field_loss", "Field loss", Retina)
    inputs {
        /// The light on the retina.
        light: Signal = [SceneLight],
        /// In dB, as a perimeter gives it: 10 leaves a tenth of the contrast, and 30 is blind.
        loss: Signal = [RealField, Number],
    }
    outputs {
        /// What is left of it.
        seen: SceneLight,
        /// The share of the contrast that is left, for the node that marks lost edges.
        sensitivity: RealField,
    }
    parameters {
        /// The width of the blur that fills a lost place.
        fill: Live = number(10.0, "°", [1.0, 30.0], [0.1, 60.0]),
    }
}

/// Keeps the logarithm finite. No eye sees below it.
const DARKEST_CD_M2: f32 = 1e-6;
/// Even the sun is gone by then.
const MOST_LOSS_DB: f32 = 200.0;

impl FieldLoss {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 2]> {
        let (_, [light, loss]) = plan.aligned([self.light, self.loss])?;
        let size = light.size();
        let sensitivity = plan
            .per_pixel(shaders::SENSITIVITY_LEFT, size, 1)
            .reads(reads![loss: Here])
            .constants(constants![MOST_LOSS_DB])
            .twin(sensitivity_left);
        let levels = plan
            .per_pixel(shaders::LIGHT_LEVELS, size, 3)
            .reads(reads![light: Here])
            .constants(constants![DARKEST_CD_M2])
            .twin(light_levels);
        let around = blur::of(plan, light.with(levels), self.fill, None)?;
        let seen = plan
            .per_pixel(shaders::FIELD_LOSS, size, 3)
            .reads(reads![light: Here, around: Here, sensitivity: Here])
            .twin(field_loss);
        Ok([light.with(seen), light.with_type(sensitivity, RealField)])
    }
}

fn sensitivity_left([loss]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill(|p| 10f32.powf(-loss.scalar(p).clamp(0.0, MOST_LOSS_DB) / 10.0));
}

fn light_levels([light]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill(|p| light.rgb(p).max(Vec3::splat(DARKEST_CD_M2)).map(f32::log2));
}

fn field_loss([light, around, sensitivity]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    output.fill(|p| {
        let left = sensitivity.scalar(p);
        light.rgb(p) * left + around.rgb(p).map(f32::exp2) * (1.0 - left)
    });
}
