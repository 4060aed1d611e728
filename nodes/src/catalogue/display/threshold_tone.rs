//! Ward's operator on the thresholds of rods and cones (Baranovič, equations 8 to 10).
//!
//! ```text
//! Ld = tp(Lda)/tm(La)·L                                           Lda = half the display's peak
//! Ld = tp(Lda)/tm(Y)·(Y + (L - Y)·tm(La)/tm(Y))     while the view's mean Y is above La
//! ```
//!
//! All in cd/m². The thresholds tp and tm are in [`threshold`].

use entoptic_science::threshold;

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

/// Gives black a chromaticity to keep: grey.
const BLACK_CD_M2: f32 = 1e-12;

impl ThresholdTone {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { light, adaptation, instant, display_peak } = self;
        let instant = instant.unwrap_or(adaptation);
        let display_threshold = threshold::cones_cd_m2(display_peak / 2.0) / display_peak;
        let line = plan
            .single(shaders::THRESHOLD_LINE, 2)
            .reads(reads![adaptation: Here, instant: Here])
            .constants(threshold_constants())
            .params(Params { display_threshold })
            .twin(threshold_line);
        let colour = plan
            .per_pixel(shaders::THRESHOLD_TONE, light.size(), 3)
            .reads(reads![light: Here, line: Here])
            .constants(constants![BLACK_CD_M2])
            .twin(threshold_tone);
        Ok([light.with_type(colour, DisplayColour)])
    }
}

fn threshold_constants() -> Vec<Constant> {
    constants![
        threshold::CONE_FLOOR_LEVEL,
        threshold::CONE_BEND_SLOPE,
        threshold::CONE_BEND_OFFSET,
        threshold::CONE_BEND_EXPONENT,
        threshold::CONE_WEBER_LEVEL,
        threshold::CONE_LOG_WEBER_FRACTION,
        threshold::ROD_FLOOR_LEVEL,
        threshold::ROD_BEND_SLOPE,
        threshold::ROD_BEND_OFFSET,
        threshold::ROD_BEND_EXPONENT,
        threshold::ROD_WEBER_LEVEL,
        threshold::ROD_LOG_WEBER_FRACTION,
        threshold::BLEND_PER_DECADE,
        threshold::BLEND_OFFSET,
        threshold::BLEND_EXPONENT,
        threshold::DARKEST_CD_M2,
    ]
}

params! {
    struct Params {
        /// tp(Lda), as a share of the display's white.
        display_threshold: f32,
    }
}

/// The slope and the offset that take scene luminance to the display.
fn threshold_line(params: Params, [adaptation, instant]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let adaptation = adaptation.only::<f32>();
    let mean = instant.only::<f32>().max(adaptation).max(0.0);
    let gain = params.display_threshold / threshold::mesopic_cd_m2(mean);
    let contrast = (threshold::mesopic_cd_m2(adaptation) / threshold::mesopic_cd_m2(mean)).min(1.0);
    output.set(vec2(gain * contrast, gain * mean * (1.0 - contrast)));
}

fn threshold_tone([light, line]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let [slope, offset] = line.only::<Vec2>().to_array();
    output.fill(|p| {
        let rgb = light.rgb(p).max(Vec3::ZERO) + BLACK_CD_M2;
        (rgb * (slope + offset / luminance_of(rgb))).min(Vec3::ONE)
    });
}
