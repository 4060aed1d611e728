//! Σ w·ω·Y / Σ w·ω over both eyes, in cd/m² (Luidolt 2020). ω is a pixel's solid angle.
//!
//! Every pixel counts: the picture is summed into 128² cells, halved down to 16², then averaged.

use crate::catalogue::prelude::*;

node! {
    /// The mean luminance of a picture, by solid angle. Both eyes feed one number.
    PyramidAverage("pyramid_average", "Pyramid average", Adaptation)
    inputs {
        /// The picture to meter.
        light: Signal = [SceneLight],
        /// How much each place counts. Without a wire, all count alike.
        weight: Option<Signal> = [RealField],
    }
    outputs {
        /// In cd/m².
        luminance: Number,
    }
    parameters {}
}

const BASE: u32 = 128;
const TOP: UVec2 = UVec2::splat(16);
/// Makes a weight that is zero everywhere give the plain mean.
const LEAST_WEIGHT: f32 = 1e-20;

impl PyramidAverage {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { light, weight } = self;
        let projections = light.projections()?;
        let size = Plan::coarse_size(light.size(), projections[0]);
        let coarse = light.with(plan.reduced(light.value, size));
        let weight = weight.unwrap_or_else(|| Signal::number(plan.number(1.0)));
        let (finest, [_, weight]) = plan.aligned([coarse, weight])?;
        let light = if finest.size() == light.size() { light.value } else { plan.reduced(light.value, finest.size()) };
        let edges = plan.edges(projections);
        let sums = (plan.per_pixel(shaders::PYRAMID, TOP, 2).reads(reads![light: Anywhere, weight: Here, edges: Here]))
            .constant("KIND", projections[0].kind() as i32)
            .workgroups(TOP, (BASE / TOP.x).pow(2))
            .twin(move |[light, weight, _], output| {
                let projection = projections[output.eye];
                output.fill(|cell| {
                    let term = |p| {
                        let share = weight.scalar(p).max(LEAST_WEIGHT)
                            * projection.solid_angle_sr(point_of(p, light.size), light.size);
                        vec2(luminance_of(light.rgb(p)), 1.0) * share
                    };
                    places(cell * light.size / TOP, (cell + 1) * light.size / TOP).map(term).sum::<Vec2>()
                });
            });
        let mean = plan.single(shaders::PYRAMID_TOP, 1).reads(reads![sums: AllEyes]).twin(|[sums], output| {
            let total: Vec2 = sums.eyes().flat_map(|eye| eye.floats.chunks_exact(2).map(Vec2::from_slice)).sum();
            output.set(total.x / total.y.max(1e-36));
        });
        Ok([Signal::number(mean)])
    }
}
