//! Σ w·ω·Y / Σ w·ω over both eyes, in cd/m² (Luidolt 2020). ω is a pixel's solid angle.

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

/// Makes a weight that is zero everywhere give the plain mean.
pub(super) const LEAST_WEIGHT: f32 = 1e-20;
/// Keeps a picture that shows nothing from dividing by zero.
pub(super) const LEAST_TOTAL_SR: f32 = 1e-36;

impl PyramidAverage {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let view = self.light.projections()?;
        let (light, weight) = metered(plan, self.light, self.weight)?;
        let edges = plan.edges(view);
        let terms = plan
            .per_pixel(shaders::MEAN_TERMS, light.size, 2)
            .reads(reads![light: Here, weight: Here, edges: Here])
            .constants(constants![LEAST_WEIGHT])
            .params(Params { view })
            .twin(mean_terms);
        let total = plan.total(terms);
        let luminance =
            plan.single(shaders::MEAN, 1).reads(reads![total: Here]).constants(constants![LEAST_TOTAL_SR]).twin(mean);
        Ok([Signal::number(luminance)])
    }
}

/// The light and its weight on one coarse grid. A weight that is finer than that is met at its own size.
pub(super) fn metered(plan: &mut Plan, sharp: Signal, weight: Option<Signal>) -> Lowered<(Value, Value)> {
    let coarse_size = Plan::coarse_size(sharp.size(), sharp.projections()?[0]);
    let coarse = sharp.with(plan.reduced(sharp.value, coarse_size));
    let weight = plan.or_one(weight);
    let (finest, [_, weight]) = plan.aligned([coarse, weight])?;
    Ok((plan.reduced(sharp.value, finest.size()), weight.value))
}

params! {
    struct Params {
        view: [Projection; 2],
    }
}

fn mean_terms(params: Params, [light, weight, _edges]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    let view = params.view[output.eye];
    output.fill(|p| {
        let solid_angle = view.solid_angle_sr(point_of(p, light.size), light.size);
        let share = weight.scalar(p).max(LEAST_WEIGHT) * solid_angle;
        vec2(luminance_of(light.rgb(p)), 1.0) * share
    });
}

fn mean([total]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    let total = total.only::<Vec2>();
    output.set(total.x / total.y.max(LEAST_TOTAL_SR));
}
