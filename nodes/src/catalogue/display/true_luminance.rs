//! `x = L/peak` up to the knee k, and `k + (1 - k)·t/(1 + t)` with `t = (x - k)/(1 - k)` above it.
//!
//! The curve acts on the greatest channel and the others follow, so that a lamp keeps its colour.

use crate::catalogue::prelude::*;

node! {
    /// Shows the scene's own cd/m² on a display of known peak. Only what is too bright for it is compressed.
    TrueLuminance("true_luminance", "True luminance", Display)
    inputs {
        /// The scene.
        light: Signal = [SceneLight],
    }
    outputs {
        /// 1 is the display's peak.
        colour: DisplayColour,
    }
    parameters {
        /// The display's brightest white.
        peak: f32 = number(1000.0, "cd/m²", [80.0, 4000.0], [1.0, 10_000.0]),
        /// The share of the peak up to which the luminance is true.
        knee: Live = share(0.75),
    }
}

impl TrueLuminance {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { light, peak, knee } = self;
        let colour = plan
            .per_pixel(shaders::TRUE_LUMINANCE, light.size(), 3)
            .reads(reads![light: Here])
            .params(Params { peak_cd_m2: peak, knee })
            .twin(true_luminance);
        Ok([light.with_type(colour, DisplayColour)])
    }
}

params! {
    struct Params {
        peak_cd_m2: f32,
        knee: Live,
    }
}

fn true_luminance(params: Params, [light]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill(|p| {
        let wanted = light.rgb(p).max(Vec3::ZERO) / params.peak_cd_m2;
        let excess = wanted.max_element() - params.knee.get();
        if excess <= 0.0 {
            return wanted;
        }
        let room = 1.0 - params.knee.get();
        wanted / wanted.max_element() * (params.knee.get() + room * excess / (room + excess))
    });
}
