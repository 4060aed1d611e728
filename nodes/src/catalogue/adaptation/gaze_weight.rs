//! How much each direction counts towards adaptation, by its angle d from the gaze in degrees.
//!
//! ```text
//! gaussian    exp(-d²/2σ²)                                          Luidolt 2020
//! cortical    E/(E + d), the shape of 43.1·E/(E + d)                Wernikowski et al. 2019
//! parabolic   max(1 - 4r², 0), r = 1 at the view's edge             Baranovič
//! ```

use crate::catalogue::prelude::*;
use entoptic_science::degrees_between;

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
        shape: Word = Choice(&["gaussian", "cortical", "parabolic"]),
        /// The bell's standard deviation, or the angle at which `cortical` has halved.
        width: f32 = number(12.0, "°", [1.0, 60.0], [0.5, 180.0]),
        /// The least that any direction counts. A little keeps a lit street from blazing when the gaze rests on a shadow.
        periphery: f32 = number(0.0, "", [0.0, 0.1], [0.0, 1.0]),
    }
}

impl GazeWeight {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { light, gaze, shape, width, periphery } = self;
        let projections = light.projections()?;
        let gaze = plan.gaze(gaze);
        let edges = plan.edges(projections);
        let weight = (plan.per_pixel(shaders::GAZE_WEIGHT, Plan::coarse_size(light.size(), projections[0]), 1))
            .reads(reads![gaze: Here, edges: Here])
            .uniforms(uniforms![width, periphery])
            .constant("KIND", projections[0].kind() as i32)
            .constant("IS_CORTICAL", shape == "cortical")
            .constant("IS_PARABOLIC", shape == "parabolic")
            .twin(move |[gaze, _], output| {
                let projection = projections[output.eye];
                let size = output.size;
                let gaze = gaze.only::<Vec2>();
                let sight = projection.direction(gaze);
                output.fill(|p| {
                    let away = degrees_between(sight, projection.direction(point_of(p, size))) / width;
                    let weight = match shape {
                        "cortical" => 1.0 / (1.0 + away),
                        "parabolic" => (1.0 - 16.0 * point_of(p, size).distance_squared(gaze)).max(0.0),
                        _ => (-0.5 * away * away).exp(),
                    };
                    weight.max(periphery)
                });
            });
        Ok([light.with_type(weight, RealField)])
    }
}
