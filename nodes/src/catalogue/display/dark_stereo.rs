//! Contrast that keeps stereo depth on a dimmed display (Zhong, equations 3.12 to 3.24).
//!
//! Two bands of log luminance are each scaled by c_eq/c, where c is their local RMS contrast and
//! c_eq comes from [`stereo`]. The paper's gain has no bound as c goes to zero; this one is capped,
//! and returns to 1 on flat areas.

use entoptic_science::stereo;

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
        max_gain: Live = number(2.0, "×", [1.0, 4.0], [1.0, 10.0]),
    }
}

/// Keeps the logarithm of black finite. It is a share of the display's white.
const DARKEST: f32 = 1e-4;
/// The density of the headsets that the paper's two bands were chosen for.
const BAND_PIXELS_PER_DEGREE: f32 = 15.0;
/// Burt and Adelson's five taps for a = 0.4, from the centre outwards.
const TAPS: Vec3 = vec3(0.4, 0.25, 0.05);
/// Rounding can make the variance of a flat area zero or negative.
const LEAST_VARIANCE: f32 = 1e-8;
/// The gain fades in between these contrasts, in log units: about 1% and 3%.
const FLAT_CONTRAST: f32 = 0.004;
const TEXTURED_CONTRAST: f32 = 0.012;

impl DarkStereo {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { colour, source_peak, target_peak, max_gain } = self;
        let density = colour.projections()?[0].pixels_per_degree(colour.size()).x;
        let spacing = ((density / BAND_PIXELS_PER_DEGREE).round() as u32).max(1);
        let sharp = plan
            .per_pixel(shaders::LOG_MOMENTS, colour.size(), 2)
            .reads(reads![colour: Here])
            .constants(constants![DARKEST])
            .twin(log_moments);
        let middle = next_level(plan, sharp, spacing);
        let base = next_level(plan, middle, 2 * spacing);
        let enhanced = plan
            .per_pixel(shaders::DARK_STEREO, colour.size(), 3)
            .reads(reads![colour: Here, sharp: Here, middle: Here, base: Here])
            .constants(constants![DARKEST, LEAST_VARIANCE, FLAT_CONTRAST, TEXTURED_CONTRAST])
            .constants(stereo_constants())
            .params(Params { source_peak_level: source_peak.log10(), target_peak_level: target_peak.log10(), max_gain })
            .twin(dark_stereo);
        Ok([colour.with(enhanced)])
    }
}

/// One level of Burt and Adelson's pyramid, kept at full size.
fn next_level(plan: &mut Plan, mut moments: Value, spacing: u32) -> Value {
    for axis in UVec2::AXES {
        moments = plan
            .per_pixel(shaders::BAND_BLUR, moments.size, 2)
            .reads(reads![moments: Anywhere])
            .constants(constants![TAPS])
            .params(BlurParams { gap: axis * spacing })
            .twin(band_blur);
    }
    moments
}

fn stereo_constants() -> Vec<Constant> {
    constants![
        stereo::PER_LEVEL,
        stereo::PER_CONTRAST,
        stereo::PER_LEVEL2,
        stereo::PER_CONTRAST2,
        stereo::LOWEST_LEVEL,
        stereo::HIGHEST_LEVEL,
    ]
}

/// Log luminance and its square, whose local means give the local contrast.
fn log_moments([colour]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill(|p| {
        let level = luminance_of(colour.rgb(p)).max(DARKEST).log10();
        vec2(level, level * level)
    });
}

params! {
    struct BlurParams {
        /// From one tap to the next.
        gap: UVec2,
    }
}

fn band_blur(params: BlurParams, [moments]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    let pair = |p: UVec2, gap: UVec2| {
        let before: Vec2 = moments.at(p.saturating_sub(gap));
        let after: Vec2 = moments.at((p + gap).min(moments.size - 1));
        before + after
    };
    output.fill(|p| TAPS.x * moments.at::<Vec2>(p) + TAPS.y * pair(p, params.gap) + TAPS.z * pair(p, 2 * params.gap));
}

params! {
    struct Params {
        source_peak_level: f32,
        target_peak_level: f32,
        max_gain: Live,
    }
}

fn dark_stereo(params: Params, [colour, sharp, middle, base]: [Grid<'_>; 4], output: &mut Canvas<'_>) {
    output.fill(|p| {
        let rgb = colour.rgb(p);
        let base_level = base.scalar(p);
        let fine_change = change(params, sharp.at(p), middle.at(p), base_level);
        let coarse_change = change(params, middle.at(p), base.at(p), base_level);
        let headroom = rgb.max_element().clamp(DARKEST, 1.0).recip();
        rgb * 10f32.powf(fine_change + coarse_change).min(headroom)
    });
}

/// What the band between two levels of the pyramid adds to the log luminance.
#[inline]
fn change(params: Params, finer: Vec2, coarser: Vec2, base_level: f32) -> f32 {
    let variance = coarser.y - coarser.x * coarser.x;
    let contrast = variance.max(LEAST_VARIANCE).sqrt();
    let source_level = base_level + params.source_peak_level;
    let target_level = base_level + params.target_peak_level;
    let gain =
        (stereo::equivalent_contrast(contrast, source_level, target_level) / contrast).min(params.max_gain.get());
    let band = finer.x - coarser.x;
    band * (gain - 1.0) * smoothstep(FLAT_CONTRAST, TEXTURED_CONTRAST, contrast)
}
