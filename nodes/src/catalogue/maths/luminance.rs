//! `Y = 0.2126R + 0.7152G + 0.0722B`.

use crate::catalogue::prelude::*;

node! {
    /// The luminance of a picture or a kernel, without its colour: to use as a mask, say.
    Luminance("luminance", "Luminance", Maths)
    inputs {
        /// Anything with colour.
        colour: Signal = [SceneLight, DisplayColour, Kernel],
    }
    outputs {
        /// In cd/m² for scene light.
        luminance: RealField,
    }
    parameters {}
}

impl Luminance {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let colour = self.colour;
        Ok([colour.with_type(of(plan, colour.value), RealField)])
    }
}

pub(crate) fn of(plan: &mut Plan, colour: Value) -> Value {
    plan.per_pixel(shaders::LUMINANCE, colour.size, 1).reads(reads![colour: Here]).twin(luminance)
}

fn luminance([colour]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill(|p| luminance_of(colour.rgb(p)));
}
