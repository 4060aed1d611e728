//! Blurs L* alone, across and then down, by a σ that each pixel sets. White is 100 cd/m².
//!
//! ```text
//! krawczyk   σ = ppd/(1.86·√2·R) pixels     R = 17.25·atan(1.4·log Y + 0.35) + 25.72 cycles a degree
//! thesis     σ = max(1 - L*, 0)·ppd/13.85
//! ```
//!
//! Sources: Luidolt 2020; Krawczyk, Myszkowski and Seidel 2005. Y is kept above 1e-6 cd/m².

use crate::catalogue::prelude::*;
use crate::helpers::fast::{self, LANES, Lanes, at_least, at_most};
use entoptic_science::colour::{rgb_of, xyz_of};

node! {
    /// The loss of sharpness in dim light: the darker a place, the more it is blurred.
    LabBlur("lab_blur", "Lab blur", Retina)
    inputs {
        /// The light on the retina.
        light: Signal = [SceneLight],
    }
    outputs {
        /// As sharp as the eye resolves it.
        blurred: SceneLight,
    }
    parameters {
        /// Measured acuity at every level, or the thesis's slight blur below 0.11 cd/m².
        acuity: Word = Choice(&["krawczyk", "thesis"]),
    }
}

const WHITE: Vec3 = vec3(95.05, 100.0, 108.9);
const MAX_SIGMA: f32 = 80.0;

/// CIELAB's compression, less its value at black: L*/116 for luminance.
#[inline(always)]
fn compressed(ratio: f32) -> f32 {
    if ratio < 216.0 / 24389.0 { ratio * (841.0 / 108.0) } else { fast::exp(fast::ln(ratio) / 3.0) - 4.0 / 29.0 }
}

#[inline(always)]
fn expanded(f: f32) -> f32 {
    if f < 2.0 / 29.0 { f * (108.0 / 841.0) } else { (f + 4.0 / 29.0).powi(3) }
}

/// In cycles a degree.
#[inline(always)]
fn resolved(luminance: f32) -> f32 {
    17.25 * fast::atan(1.4 * fast::log10(at_least(luminance, 1e-6)) + 0.35) + 25.72
}

#[inline(always)]
fn sigma_deg(lightness: f32, is_thesis: bool) -> f32 {
    match is_thesis {
        true => at_least(1.0 - 116.0 * lightness, 0.0) / 13.85,
        false => (1.86 * std::f32::consts::SQRT_2 * resolved(WHITE.y * expanded(lightness))).recip(),
    }
}

/// The bell is lowered to reach zero at 3σ, so that the result has no step where the radius does.
fn blur(plan: &mut Plan, lightness: Value, axis: UVec2, pixels_per_degree: f32, is_thesis: bool) -> Value {
    plan.per_pixel(shaders::ACUITY_BLUR, lightness.size, 1)
        .reads(reads![lightness: Anywhere])
        .uniforms(uniforms![axis, pixels_per_degree])
        .constant("IS_THESIS", is_thesis)
        .twin(move |[lightness], output| {
            output.rows(|y, row| {
                for (x, blurred) in (0..).step_by(LANES).zip(row.chunks_mut(LANES)) {
                    let sums = blur_lanes(lightness, uvec2(x, y), axis, pixels_per_degree, is_thesis);
                    blurred.copy_from_slice(&sums[..blurred.len()]);
                }
            });
        })
}

fn blur_lanes(lightness: Grid<'_>, first: UVec2, axis: UVec2, pixels_per_degree: f32, is_thesis: bool) -> Lanes {
    let at = |steps: i32| {
        let start = first.as_ivec2() + axis.as_ivec2() * steps;
        let last = lightness.size.as_ivec2() - 1;
        let row = lightness.row(start.y.clamp(0, last.y) as u32);
        let inside = usize::try_from(start.x).ok().and_then(|x| row.get(x..)?.first_chunk::<LANES>());
        inside
            .copied()
            .unwrap_or_else(|| std::array::from_fn(|lane| row[(start.x + lane as i32).clamp(0, last.x) as usize]))
    };
    let centres = at(0);
    let mut sigmas = [0.0; LANES];
    for (sigma, centre) in sigmas.iter_mut().zip(centres) {
        *sigma = at_most(at_least(sigma_deg(centre, is_thesis) * pixels_per_degree, 0.1), MAX_SIGMA);
    }
    let radius = (3.0 * sigmas.into_iter().fold(0.0, at_least)) as i32;
    if radius == 0 {
        return centres;
    }
    let lowering = (-4.5f32).exp();
    let mut sums = centres.map(|centre| centre * (1.0 - lowering));
    let mut weights = [1.0 - lowering; LANES];
    for step in 1..=radius {
        let before = at(-step);
        let after = at(step);
        for lane in 0..LANES {
            let bell = fast::exp(at_least(-0.5 * (step * step) as f32 / (sigmas[lane] * sigmas[lane]), -5.0));
            sums[lane] += at_least(bell - lowering, 0.0) * (before[lane] + after[lane]);
            weights[lane] += at_least(bell - lowering, 0.0) * 2.0;
        }
    }
    std::array::from_fn(|lane| sums[lane] / weights[lane])
}

impl LabBlur {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let light = self.light;
        let is_thesis = self.acuity == "thesis";
        let density = light.projections()?[0].pixels_per_degree(light.size());
        let sharp =
            (plan.per_pixel(shaders::LIGHTNESS, light.size(), 1).reads(reads![light: Here])).twin(|[light], output| {
                output.rows(|y, row| {
                    row.iter_mut()
                        .zip(light.row(y).chunks_exact(3))
                        .for_each(|(value, rgb)| *value = luminance_of(Vec3::from_slice(rgb)));
                    row.iter_mut().for_each(|value| *value = compressed(at_least(*value, 0.0) / WHITE.y));
                });
            });
        let across = blur(plan, sharp, UVec2::X, density.x, is_thesis);
        let lightness = blur(plan, across, UVec2::Y, density.y, is_thesis);
        let blurred = (plan
            .per_pixel(shaders::WITH_LIGHTNESS, light.size(), 3)
            .reads(reads![light: Here, sharp: Here, lightness: Here]))
        .twin(|[light, sharp, lightness], output| {
            output.fill(|p| {
                let rgb = light.rgb(p).max(Vec3::ZERO);
                let change = lightness.scalar(p) - sharp.scalar(p);
                if change == 0.0 {
                    return rgb;
                }
                // Keeping a* and b* means moving all three compressed values alike.
                let ratios = xyz_of(rgb) / WHITE;
                let moved = vec3(compressed(ratios.x), sharp.scalar(p), compressed(ratios.z)) + change;
                rgb_of(moved.map(expanded) * WHITE).max(Vec3::ZERO)
            });
        });
        Ok([light.with(blurred)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn acuity_has_its_reference_values() {
        assert!((resolved(0.001) - 3.007).abs() < 2e-3 && (resolved(1.0) - 31.53).abs() < 1e-2);
        // The thesis finds that 13.85 cycles a degree are resolved at L* = 1.31.
        assert!((resolved(WHITE.y * expanded(1.31 / 116.0)) - 13.85).abs() < 0.5);
    }
}
