//! The two levels of light that an eye answers to, in cd/m².
//!
//! ```text
//! luminance = exp(Σ w·ω·ln(L + veil) / Σ w·ω)        over the view
//! field = Σ L·ω·cos θ / π                            over the hemisphere ahead
//! ```
//!
//! The veil is the wide one. The glare within a few degrees of a lamp is left out: it depends on the pupil, and each step
//! of time would then cost a whole frame. The hemisphere is read from the veil's cells, so a panorama counts outside its
//! view too.

use std::f32::consts::{FRAC_PI_6, PI};

use super::pyramid_average::{LEAST_TOTAL_SR, LEAST_WEIGHT, metered};
use entoptic_science::cie::NEAR_DEG;

use crate::catalogue::glare::veil::Far;
use crate::catalogue::glare::veil::survey::{BLOCK_CELLS, DIRECTION, ENERGY};
use crate::catalogue::prelude::*;

node! {
    /// What an eye adapts to: the logarithmic mean of the light and its veil, which a few bright pixels cannot rule.
    RetinalAverage("retinal_average", "Retinal average", Adaptation)
    inputs {
        /// The picture to meter.
        light: Signal = [SceneLight],
        /// How much each place counts. Without a wire, all count alike.
        weight: Option<Signal> = [RealField],
        /// The picture's surround, so that lamps outside the view count too.
        surround: Option<Signal> = [SceneLight],
        /// Without a wire, a 25-year-old.
        observer: Option<Signal> = [Observer],
    }
    outputs {
        /// For the adaptation, in cd/m².
        luminance: Number,
        /// For the pupil: the illuminance at the eye over π, in cd/m². It stands for a field 114.6° wide.
        field: Number,
    }
    parameters {}
}

/// Keeps the logarithm finite. No eye sees below it.
const DARKEST_CD_M2: f32 = 1e-6;
/// The area of the pupil's usual field, which is 60° wide. A picture that shows less is taken to go on alike to that size.
const NARROWEST_FIELD_SR: f32 = PI * FRAC_PI_6 * FRAC_PI_6;

impl RetinalAverage {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 2]> {
        let view = self.light.projections()?;
        let (light, weight) = metered(plan, self.light, self.weight)?;
        let Far { cells, wide } = Far::of(plan, self.light, self.surround, self.observer, NEAR_DEG)?;
        let edges = plan.edges(view);
        let terms = plan
            .per_pixel(shaders::RETINAL_TERMS, light.size, 4)
            .reads(reads![light: Here, weight: Here, wide: Anywhere, cells: Anywhere, edges: Here])
            .constants(constants![LEAST_WEIGHT, DARKEST_CD_M2, BLOCK_CELLS, DIRECTION, ENERGY])
            .params(Params { view })
            .twin(retinal_terms);
        let total = plan.total(terms);
        let luminance = plan
            .single(shaders::RETINAL_MEAN, 1)
            .reads(reads![total: Here])
            .constants(constants![LEAST_TOTAL_SR])
            .twin(retinal_mean);
        let eyes = plan.scene.eyes as f32;
        let field = plan
            .single(shaders::FIELD_MEAN, 1)
            .reads(reads![total: Here])
            .constants(constants![LEAST_TOTAL_SR, NARROWEST_FIELD_SR])
            .params(Field { eyes })
            .twin(field_mean);
        Ok([luminance, field].map(Signal::number))
    }
}

params! {
    struct Params {
        view: [Projection; 2],
    }
}

/// The first two are a pixel's weighted logarithm and its weight. The others are the illuminance and the projected
/// solid angle of some of the cells, which are dealt out to the pixels so that one pass sums all four.
fn retinal_terms(params: Params, [light, weight, wide, cells, _edges]: [Grid<'_>; 5], output: &mut Canvas<'_>) {
    let view = params.view[output.eye];
    let size = output.size;
    output.fill_with_enlarged(wide, |p, veil: Vec4| {
        let retina_cd_m2 = luminance_of(light.rgb(p) * (1.0 - veil.w) + veil.xyz());
        let share = weight.scalar(p).max(LEAST_WEIGHT) * view.solid_angle_sr(point_of(p, size), size);

        let mut field = Vec2::ZERO;
        for index in (p.y * size.x + p.x..cells.size.y * BLOCK_CELLS).step_by(size.element_product() as usize) {
            let cell = uvec2(index % BLOCK_CELLS, index / BLOCK_CELLS);
            let energy: Vec4 = cells.at(cell + uvec2(ENERGY, 0));
            let cosine = cells.at::<Vec4>(cell + uvec2(DIRECTION, 0)).z.max(0.0);
            field += vec2(luminance_of(energy.xyz()), energy.w) * cosine;
        }
        vec4(retina_cd_m2.max(DARKEST_CD_M2).ln() * share, share, field.x, field.y)
    });
}

fn retinal_mean([total]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    let total = total.only::<Vec4>();
    output.set((total.x / total.y.max(LEAST_TOTAL_SR)).exp());
}

params! {
    struct Field {
        eyes: f32,
    }
}

fn field_mean(Field { eyes }: Field, [total]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    let [illuminance_lx, shown_sr] = (total.only::<Vec4>().zw() / eyes).to_array();
    let widening = NARROWEST_FIELD_SR / shown_sr.clamp(LEAST_TOTAL_SR, NARROWEST_FIELD_SR);
    output.set(illuminance_lx * widening / PI);
}
