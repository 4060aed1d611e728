//! Ward's operator on the thresholds of rods and cones (Baranovič, equations 1 to 4 and 8 to 10).
//!
//! ```text
//! Ld = tp(Lda)/tm(La)·L                                           Lda = half the display's peak
//! Ld = tp(Lda)/tm(Y)·(Y + (L - Y)·tm(La)/tm(Y))     while the view's mean Y is above La
//! ```
//!
//! All in cd/m². tp and ts are the cones' and the rods' thresholds, and tm goes from ts to tp
//! between 0.03 and 3 cd/m².

use crate::catalogue::prelude::*;

node! {
    /// Shows just the contrasts that the observer could tell apart, and the dazzle of stepping into light.
    ThresholdTone("threshold_tone", "Threshold tone map", Display)
    inputs {
        /// What is seen.
        light: Signal = [SceneLight],
        /// In cd/m².
        adaptation: Signal = [Number],
        /// The view's luminance at this moment. With it, sudden light dazzles.
        instant: Option<Signal> = [Number],
    }
    outputs {
        /// From black to the display's white.
        colour: DisplayColour,
    }
    parameters {
        /// The luminance of the display's white.
        display_peak: f32 = number(100.0, "cd/m²", [20.0, 500.0], [1.0, 10_000.0]),
    }
}

fn cone_threshold(luminance: f32) -> f32 {
    let log = luminance.max(1e-9).log10();
    10f32.powf(if log >= 1.9 { log - 1.255 } else { (0.249 * log + 0.65).max(0.0).powf(2.7) - 0.72 })
}

fn threshold(luminance: f32) -> f32 {
    let log = luminance.max(1e-9).log10();
    let rods = 10f32.powf(if log >= -1.44 { log - 0.395 } else { (0.405 * log + 1.6).max(0.0).powf(2.18) - 2.86 });
    mix(rods, cone_threshold(luminance), (0.5 * log + 0.761).clamp(0.0, 1.0).powf(1.5))
}

impl ThresholdTone {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { light, adaptation, instant, display_peak } = self;
        let instant = instant.unwrap_or(adaptation);
        let display_threshold = cone_threshold(display_peak / 2.0) / display_peak;
        // The slope and the offset of the mapping.
        let line = (plan.single(shaders::THRESHOLD_LINE, 2).reads(reads![adaptation: Here, instant: Here]))
            .uniforms(uniforms![display_threshold])
            .twin(move |[adaptation, instant], output| {
                let mean = instant.only::<f32>().max(adaptation.only()).max(0.0);
                let gain = display_threshold / threshold(mean);
                let contrast = (threshold(adaptation.only()) / threshold(mean)).min(1.0);
                output.set(vec2(gain * contrast, gain * mean * (1.0 - contrast)));
            });
        let colour = (plan.per_pixel(shaders::THRESHOLD_TONE, light.size(), 3).reads(reads![light: Here, line: Here]))
            .twin(|[light, line], output| {
                let line = line.only::<Vec2>();
                output.fill(|p| {
                    let rgb = light.rgb(p).max(Vec3::ZERO) + 1e-12;
                    (rgb * (line.x + line.y / luminance_of(rgb))).min(Vec3::ONE)
                });
            });
        Ok([light.with_type(colour, DisplayColour)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thresholds_follow_rods_in_the_dark_and_cones_in_the_light() {
        for (luminance, log_threshold) in [(1e-5, -2.86), (1e-2, 0.79f32.powf(2.18) - 2.86), (1e3, 3.0 - 1.255)] {
            assert!((threshold(luminance).log10() - log_threshold).abs() < 1e-4);
        }
        assert!((cone_threshold(1e-3).log10() + 0.72).abs() < 1e-4);
    }
}
