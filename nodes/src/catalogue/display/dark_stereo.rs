//! Contrast that keeps stereo depth on a dimmed display (Zhong, equations 3.12 to 3.24).
//!
//! ```text
//! β(c, L) = w1·L + w2·c + w3·L² + w4·c² + w5         L = log cd/m², from 0.1 to 1000 cd/m²
//! ```
//!
//! Two bands of log luminance are each scaled by c_eq/c, where c is their local RMS contrast and
//! c_eq has the same β on the dimmed display. The paper's gain has no bound as c goes to zero; this
//! one is capped, and returns to 1 on flat areas.

use crate::catalogue::prelude::*;

node! {
    /// Raises fine contrast so that depth is seen as well on a dimmed display as on a bright one.
    DarkStereo("dark_stereo", "Dark Stereo", Display)
    inputs {
        /// The tone-mapped picture.
        colour: Signal = [DisplayColour],
    }
    outputs {
        /// For the dimmed display, whose white is still 1.
        enhanced: DisplayColour,
    }
    parameters {
        /// The white of the display before dimming.
        source_peak: f32 = number(80.0, "cd/m²", [10.0, 500.0], [0.1, 10_000.0]),
        /// Its white after dimming.
        target_peak: f32 = number(5.0, "cd/m²", [0.5, 100.0], [0.1, 10_000.0]),
        /// The most that a contrast is raised by.
        max_gain: f32 = number(2.0, "×", [1.0, 4.0], [1.0, 10.0]),
    }
}

const DARKEST: f32 = 1e-4;
/// The density of the headsets that the paper's two bands were chosen for.
const BAND_PIXELS_PER_DEGREE: f32 = 15.0;

/// `source` and `target` are logarithms of luminance.
fn equivalent_contrast(contrast: f32, source: f32, target: f32) -> f32 {
    let [w1, w2, w3, w4] = [0.0050, 0.1849, -0.0010, 0.3994];
    let by_level = |level: f32| (w1 + w3 * level.clamp(-1.0, 3.0)) * level.clamp(-1.0, 3.0);
    let t = by_level(target) - by_level(source) - (w2 + w4 * contrast) * contrast;
    (((w2 * w2 - 4.0 * w4 * t).max(0.0).sqrt() - w2) / (2.0 * w4)).max(0.0)
}

/// One level of Burt and Adelson's pyramid, kept at full size.
fn next_level(plan: &mut Plan, mut moments: Value, spacing: u32) -> Value {
    for gap in [UVec2::X * spacing, UVec2::Y * spacing] {
        let stage = plan.per_pixel(shaders::BAND_BLUR, moments.size, 2).reads(reads![moments: Anywhere]);
        moments = stage.uniforms(uniforms![gap]).twin(move |[moments], output| {
            output.fill(|p| {
                let pair = |gap: UVec2| {
                    moments.at::<Vec2>(p.saturating_sub(gap)) + moments.at::<Vec2>((p + gap).min(moments.size - 1))
                };
                0.4 * moments.at::<Vec2>(p) + 0.25 * pair(gap) + 0.05 * pair(2 * gap)
            });
        });
    }
    moments
}

impl DarkStereo {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { colour, source_peak, target_peak, max_gain } = self;
        let density = colour.projections()?[0].pixels_per_degree(colour.size()).x;
        let spacing = ((density / BAND_PIXELS_PER_DEGREE).round() as u32).max(1);
        let sharp = plan.per_pixel(shaders::LOG_MOMENTS, colour.size(), 2).reads(reads![colour: Here]).twin(
            |[colour], output| {
                output.fill(|p| {
                    let level = luminance_of(colour.rgb(p)).max(DARKEST).log10();
                    vec2(level, level * level)
                });
            },
        );
        let middle = next_level(plan, sharp, spacing);
        let base = next_level(plan, middle, 2 * spacing);
        let peaks = vec2(source_peak.log10(), target_peak.log10());
        let enhanced = (plan.per_pixel(shaders::DARK_STEREO, colour.size(), 3))
            .reads(reads![colour: Here, sharp: Here, middle: Here, base: Here])
            .uniforms(uniforms![peaks, max_gain])
            .twin(move |[colour, sharp, middle, base], output| {
                output.fill(|p| {
                    let rgb = colour.rgb(p);
                    let levels = base.scalar(p) + peaks;
                    let change = |finer: Vec2, coarser: Vec2| {
                        let contrast = (coarser.y - coarser.x * coarser.x).max(1e-8).sqrt();
                        let gain = (equivalent_contrast(contrast, levels.x, levels.y) / contrast).min(max_gain);
                        (finer.x - coarser.x) * (gain - 1.0) * smoothstep(0.004, 0.012, contrast)
                    };
                    let gain = 10f32.powf(change(sharp.at(p), middle.at(p)) + change(middle.at(p), base.at(p)));
                    rgb * gain.min(rgb.max_element().clamp(DARKEST, 1.0).recip())
                });
            });
        Ok([colour.with(enhanced)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equivalent_contrast_has_its_reference_values() {
        for (contrast, source, target, equivalent) in
            [(0.1, 80f32, 5f32, 0.11073), (0.05, 16.0, 1.0, 0.06964), (0.2, 7.0, 7.0, 0.2)]
        {
            assert!((equivalent_contrast(contrast, source.log10(), target.log10()) - equivalent).abs() < 1e-5);
        }
    }
}
