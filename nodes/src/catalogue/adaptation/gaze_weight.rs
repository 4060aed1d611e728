//! How much each direction counts towards adaptation, by its angle d from the gaze in degrees.
//!
//! ```text
//! gaussian    exp(-d²/2σ²)                                          Luidolt 2020
//! cortical    E/(E + d), the shape of 43.1·E/(E + d)                Wernikowski et al. 2019
//! parabolic   max(1 - 4r², 0), r = 1 at the view's edge             Baranovič
//! ```

use entoptic_science::degrees_between;

use crate::catalogue::prelude::*;

node! {
    /// Makes what lies near the gaze count most for adaptation.
    GazeWeight("gaze_weight", "Gaze weighting", Adaptation)
    inputs {
        /// The picture to weigh.
        light: Signal = [SceneLight],
        /// Without a wire, the viewer's gaze.
        gaze: Option<Signal> = [Gaze],
    }
    outputs {
        /// 1 at the gaze, falling away from it.
        weight: RealField,
    }
    parameters {
        /// A bell; the long tail of the eye's resolution; or a dome over the middle half of the view.
        shape: Shape = one_of::<Shape>(),
        /// The bell's standard deviation, or the angle at which `cortical` has halved.
        width: Live = number(12.0, "°", [1.0, 60.0], [0.5, 180.0]) => shape is ["gaussian", "cortical"],
        /// The least that any direction counts. A little keeps a lit street from blazing when the gaze rests on a shadow.
        periphery: Live = number(0.0, "", [0.0, 0.1], [0.0, 1.0]),
    }
}

choice! {
    enum Shape {
        Gaussian = "gaussian",
        Cortical = "cortical",
        Parabolic = "parabolic",
    }
}

/// Where `1 - 4r²` reaches zero, as a share of the view's side.
const DOME_RADIUS: f32 = 0.25;

impl GazeWeight {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { light, gaze, shape, width, periphery } = self;
        let view = light.projections()?;
        let gaze = plan.gaze(gaze);
        let edges = plan.edges(view);
        let weight = plan
            .per_pixel(shaders::GAZE_WEIGHT, Plan::coarse_size(light.size(), view[0]), 1)
            .reads(reads![gaze: Here, edges: Here])
            .constants(constants![DOME_RADIUS])
            .params(Params { shape, width_deg: width, periphery, view })
            .twin(gaze_weight);
        Ok([light.with_type(weight, RealField)])
    }
}

params! {
    struct Params {
        shape: Shape,
        width_deg: Live,
        periphery: Live,
        view: [Projection; 2],
    }
}

fn gaze_weight(params: Params, [gaze, _edges]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let view = params.view[output.eye];
    let size = output.size;
    let gaze = gaze.only::<Vec2>();
    let sight = view.direction(gaze);
    let widths_from_gaze = |point: Vec2| degrees_between(sight, view.direction(point)) / params.width_deg.get();
    output.fill(|p| {
        let point = point_of(p, size);
        let weight = match params.shape {
            Shape::Gaussian => bell(widths_from_gaze(point)),
            Shape::Cortical => 1.0 / (1.0 + widths_from_gaze(point)),
            Shape::Parabolic => 1.0 - ((point - gaze) / DOME_RADIUS).length_squared(),
        };
        weight.max(params.periphery.get())
    });
}
