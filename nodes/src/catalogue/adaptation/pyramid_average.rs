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

/// The cells along a side of the pyramid's base and of its top, as in the thesis.
const BASE_SIDE: u32 = 128;
const TOP_SIDE: u32 = 16;
const TOP: UVec2 = UVec2::splat(TOP_SIDE);
/// A workgroup sums one cell of the top, with a thread for each cell of the base beneath it.
const GROUP_SIDE: u32 = BASE_SIDE / TOP_SIDE;
/// Makes a weight that is zero everywhere give the plain mean.
const LEAST_WEIGHT: f32 = 1e-20;
/// Keeps a picture that shows nothing from dividing by zero.
const LEAST_TOTAL_SR: f32 = 1e-36;

impl PyramidAverage {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let sharp = self.light;
        let view = sharp.projections()?;
        let coarse = sharp.with(plan.reduced(sharp.value, Plan::coarse_size(sharp.size(), view[0])));
        let weight = plan.or_one(self.weight);
        // A weight that is finer than the coarse picture is met at its own size.
        let (finest, [_, weight]) = plan.aligned([coarse, weight])?;
        let light = plan.reduced(sharp.value, finest.size());

        let edges = plan.edges(view);
        let sums = plan
            .per_pixel(shaders::PYRAMID, TOP, 2)
            .reads(reads![light: Anywhere, weight: Here, edges: Here])
            .constants(constants![BASE_SIDE, GROUP_SIDE, LEAST_WEIGHT])
            .workgroups(TOP, GROUP_SIDE * GROUP_SIDE)
            .params(Params { view })
            .twin(pyramid);
        let mean = plan
            .single(shaders::PYRAMID_TOP, 1)
            .reads(reads![sums: AllEyes])
            .constants(constants![TOP_SIDE, LEAST_TOTAL_SR])
            .twin(pyramid_top);
        Ok([Signal::number(mean)])
    }
}

params! {
    struct Params {
        view: [Projection; 2],
    }
}

/// Sums weighted luminance and weight. A CPU has no use for the base, and sums each cell of the top at once.
fn pyramid(params: Params, [light, weight, _edges]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    let view = params.view[output.eye];
    output.fill(|cell| {
        let first = cell * light.size / TOP;
        let end = (cell + 1) * light.size / TOP;
        let mut sum = Vec2::ZERO;
        for y in first.y..end.y {
            for x in first.x..end.x {
                let p = uvec2(x, y);
                let solid_angle = view.solid_angle_sr(point_of(p, light.size), light.size);
                let share = weight.scalar(p).max(LEAST_WEIGHT) * solid_angle;
                sum += vec2(luminance_of(light.rgb(p)), 1.0) * share;
            }
        }
        sum
    });
}

fn pyramid_top([sums]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    let mut total = Vec2::ZERO;
    for eye in sums.eyes() {
        for cell in eye.floats.chunks_exact(2) {
            total += Vec2::from_slice(cell);
        }
    }
    output.set(total.x / total.y.max(LEAST_TOTAL_SR));
}
