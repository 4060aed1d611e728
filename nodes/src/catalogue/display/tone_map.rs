//! Exposure by Krawczyk's key, then a curve on each channel. L is the adaptation in cd/m².
//!
//! ```text
//! x = RGB·2^stops·(1.03 - 2/(2 + log(L + 1)))/L
//! aces   x(2.51x + 0.03)/(x(2.43x + 0.59) + 0.14)        Narkowicz's fit
//! soft   1.06·v/(1 + v), v = (0.75·ln(1 + 3x))^1.25      reaches white at x = 10⁵
//! ```
//!
//! `soft` also lowers x, to 0.35 of it as L falls from 30 to 0.01: L is photopic, and rods find
//! white light 2.6 times as bright.
//!
//! The thesis prints a multiplication by L; it has to be a division.

use crate::catalogue::prelude::*;
use crate::helpers::fast::{self, at_least, at_most};

node! {
    /// Fits the scene onto a display, exposed for what the eye is adapted to. Night stays dark.
    ToneMap("tone_map", "Tone map", Display)
    inputs {
        /// What is seen.
        light: Signal = [SceneLight],
        /// In cd/m².
        adaptation: Signal = [Number],
    }
    outputs {
        /// From black to the display's white.
        colour: DisplayColour,
    }
    parameters {
        /// Film's contrast; or a long shoulder, under which a lamp still shows inside its glare.
        curve: Word = Choice(&["aces", "soft"]),
        /// Brightens or darkens the picture on the display.
        exposure: f32 = number(0.0, "stops", [-4.0, 4.0], [-20.0, 20.0]),
        /// The most that the eye adapts to. Without a ceiling, a look at the sun would turn the rest black.
        ceiling: f32 = number(10_000.0, "cd/m²", [1000.0, 1e6], [1.0, 1e9]),
    }
}

/// Below the rods' threshold, the eye has no more gain to give.
const DARKEST: f32 = 1e-5;

impl ToneMap {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { light, adaptation, curve, exposure, ceiling } = self;
        let gain = exposure.exp2();
        let is_soft = curve == "soft";
        let colour = (plan.per_pixel(shaders::TONE_MAP, light.size(), 3).reads(reads![light: Here, adaptation: Here]))
            .uniforms(uniforms![gain, ceiling])
            .constant("IS_SOFT", is_soft)
            .twin(move |[light, adaptation], output| {
                let level = adaptation.only::<f32>().clamp(DARKEST, ceiling);
                let night = if is_soft { mix(0.35, 1.0, smoothstep(-2.0, 1.5, level.log10())) } else { 1.0 };
                let exposure = night * gain * (1.03 - 2.0 / (2.0 + (level + 1.0).log10())) / level;
                let aces = |x: f32| at_most(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14), 1.0);
                let soft = |x: f32| {
                    let u = 0.75 * fast::ln(1.0 + 3.0 * x);
                    at_most(1.06 - 1.06 / (1.0 + u * u.sqrt().sqrt()), 1.0)
                };
                output.rows(|y, row| {
                    let exposed = row
                        .iter_mut()
                        .zip(light.row(y))
                        .map(|(shown, value)| (shown, at_most(at_least(value * exposure, 0.0), 1e12)));
                    exposed.for_each(|(shown, x)| *shown = if is_soft { soft(x) } else { aces(x) });
                });
            });
        Ok([light.with_type(colour, DisplayColour)])
    }
}
