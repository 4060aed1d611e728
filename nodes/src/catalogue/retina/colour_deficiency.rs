//! `out = M·RGB`, with M from [`entoptic_science::deficiency`].

use crate::catalogue::basics::observer;
use crate::catalogue::prelude::*;

node! {
    /// The colours that are left to an observer with a colour deficiency. Normal colour vision changes nothing.
    ColourDeficiency("colour_deficiency", "Colour deficiency", Retina)
    inputs {
        /// What normal eyes see.
        light: Signal = [SceneLight],
        /// Whose `colour_vision` counts.
        observer: Signal = [Observer],
    }
    outputs {
        /// What this observer sees.
        seen: SceneLight,
    }
    parameters {}
}

impl ColourDeficiency {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { light, observer } = self;
        let Some(deficiency) = observer::eyesight(Some(observer)).deficiency else { return Ok([light]) };
        let [red, green, blue] = [0, 1, 2].map(|channel| deficiency.matrix().col(channel).extend(0.0));
        let seen = plan
            .per_pixel(shaders::COLOUR_DEFICIENCY, light.size(), 3)
            .reads(reads![light: Here])
            .params(Primaries { red, green, blue })
            .twin(colour_deficiency);
        Ok([light.with(seen)])
    }
}

params! {
    /// What each one is seen as.
    struct Primaries {
        red: Vec4,
        green: Vec4,
        blue: Vec4,
    }
}

fn colour_deficiency(Primaries { red, green, blue }: Primaries, [light]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill(|p| {
        let rgb = light.rgb(p);
        (rgb.x * red + rgb.y * green + rgb.z * blue).xyz().max(Vec3::ZERO)
    });
}
