//! `light + max(adaptation - settled, 0)`: an eye that has not yet recovered has the thresholds of one under an even veil.

use crate::catalogue::prelude::*;

node! {
    /// Adds what is left in the eye of an earlier, brighter light. It hides faint contrasts as a veil does, though it is not
    /// seen as one, so wire it into Visibility and Lost edges, and not into the picture.
    Lingering("lingering", "Lingering light", Retina)
    inputs {
        /// The light on the retina.
        light: Signal = [SceneLight],
        /// What the eye is adapted to now, in cd/m².
        adaptation: Signal = [Number],
        /// What it would settle to, in cd/m².
        settled: Signal = [Number],
    }
    outputs {
        /// The background that contrasts are seen against.
        background: SceneLight,
    }
    parameters {}
}

impl Lingering {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { light, adaptation, settled } = self;
        let background = plan
            .per_pixel(shaders::LINGERING, light.size(), 3)
            .reads(reads![light: Here, adaptation: Here, settled: Here])
            .twin(lingering);
        Ok([light.with(background)])
    }
}

fn lingering([light, adaptation, settled]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    let lingering_cd_m2 = (adaptation.only::<f32>() - settled.only::<f32>()).max(0.0);
    output.fill(|p| light.rgb(p) + lingering_cd_m2);
}
