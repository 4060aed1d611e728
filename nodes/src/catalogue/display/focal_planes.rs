//! `near = L·clamp((D - D_far)/(D_near - D_far), 0, 1)` and `far = L - near` (Zhong, equation 4.2).
//!
//! Zhong prints the two weights swapped, so that a point on one plane would light the other.

use crate::catalogue::prelude::*;

node! {
    /// Shares the picture between two screens at different distances, so that the eye has something to focus on.
    FocalPlanes("focal_planes", "Focal planes", Display)
    inputs {
        /// The scene.
        light: Signal = [SceneLight],
        /// How near each thing is.
        dioptres: Signal = [RealField],
    }
    outputs {
        /// What the near screen shows.
        near: SceneLight,
        /// What the far screen shows.
        far: SceneLight,
        /// Where the near screen is.
        near_dioptres: Number,
        /// Where the far screen is.
        far_dioptres: Number,
        /// How near each thing seems on the two together.
        seeming_dioptres: RealField,
    }
    parameters {
        /// The distance of the near screen.
        near: f32 = number(462.0, "mm", [200.0, 1000.0], [50.0, 100_000.0]),
        /// The distance of the far screen.
        far: f32 = number(740.0, "mm", [400.0, 5000.0], [50.0, 100_000.0]),
    }
}

const MM_PER_M: f32 = 1000.0;

impl FocalPlanes {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 5]> {
        if self.near >= self.far {
            return Err("needs its near screen nearer than its far one".into());
        }
        let (finest, [light, dioptres]) = plan.aligned([self.light, self.dioptres])?;
        let size = finest.size();
        let screens = Params { near_dioptres: MM_PER_M / self.near, far_dioptres: MM_PER_M / self.far };
        let seeming = plan
            .per_pixel(shaders::SEEMING_DIOPTRES, size, 1)
            .reads(reads![dioptres: Here])
            .params(screens)
            .twin(seeming_dioptres);
        let mut screen = |own_dioptres: f32, other_dioptres: f32| {
            plan.per_pixel(shaders::FOCAL_PLANE, size, 3)
                .reads(reads![light: Here, seeming: Here])
                .params(Screen { own_dioptres, other_dioptres })
                .twin(focal_plane)
        };
        let near = screen(screens.near_dioptres, screens.far_dioptres);
        let far = screen(screens.far_dioptres, screens.near_dioptres);
        Ok([
            light.with(near),
            light.with(far),
            Signal::number(plan.number(screens.near_dioptres)),
            Signal::number(plan.number(screens.far_dioptres)),
            light.with_type(seeming, RealField),
        ])
    }
}

params! {
    struct Params {
        near_dioptres: f32,
        far_dioptres: f32,
    }
}

fn seeming_dioptres(params: Params, [dioptres]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill(|p| dioptres.scalar(p).clamp(params.far_dioptres, params.near_dioptres));
}

params! {
    struct Screen {
        own_dioptres: f32,
        other_dioptres: f32,
    }
}

fn focal_plane(params: Screen, [light, seeming]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let gap_dioptres = params.own_dioptres - params.other_dioptres;
    output.fill(|p| light.rgb(p) * ((seeming.scalar(p) - params.other_dioptres) / gap_dioptres).abs());
}
