//! `display code = curve(log₂(RGB/L))` for each channel, where L is the adaptation.

use crate::catalogue::maths::curve::{Axes, looked_up};
use crate::catalogue::prelude::*;
use crate::curve::Curve;

node! {
    /// Fits the scene onto a display by a curve that you draw. It takes the place of a tone map. Unlike that, it shows
    /// night as bright as day, unless its adaptation is held.
    ToneCurve("tone_curve", "Tone curve", Display)
    inputs {
        /// What is seen. It runs along the curve in stops, from dark to bright.
        light: Signal = [SceneLight],
        /// The luminance at 0 stops, in cd/m². Without a wire, 100.
        adaptation: Option<Signal> = [Number],
    }
    outputs {
        /// The curve's height: black at the bottom, middle grey halfway, and white at the top.
        colour: DisplayColour,
    }
    parameters {
        /// Click to add a point, drag to move it, and right-click to remove it.
        points: Curve = ParameterKind::Curve("0 0; 0.3 0.14; 0.5 0.46; 0.7 0.84; 1 1"),
        /// The curve's left end.
        darkest: f32 = number(-8.0, "stops", [-16.0, 0.0], [-40.0, 40.0]),
        /// Its right end.
        brightest: f32 = number(8.0, "stops", [0.0, 16.0], [-40.0, 40.0]),
    }
}

/// A lit room.
const USUAL_ADAPTATION_CD_M2: f32 = 100.0;

impl ToneCurve {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { light, adaptation, points, darkest, brightest } = self;
        let reference = adaptation.map_or_else(|| plan.number(USUAL_ADAPTATION_CD_M2), Value::from);
        let colour = looked_up(plan, light.value, reference, &points, [darkest, brightest], Axes::Tone)?;
        Ok([light.with_type(colour, DisplayColour)])
    }
}
