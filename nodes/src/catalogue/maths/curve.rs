//! Looks each channel up in a [`crate::curve::Curve`]. The tone curve shares the stage.

use entoptic_science::colour::{srgb_decoded, srgb_encoded};

use crate::catalogue::operands::channel;
use crate::catalogue::prelude::*;
use crate::curve::Curve;

node! {
    /// Changes values by a curve that you draw. A display colour is changed as it looks, channel by channel. For scene
    /// light, use a tone curve.
    Remap("curve", "Curve", Maths)
    inputs {
        /// What runs along the curve from left to right.
        value: Signal = [DisplayColour, RealField, Number],
    }
    outputs {
        /// The curve's height there, from 0 to 1.
        height: LikeInputs,
    }
    parameters {
        /// Click to add a point, drag to move it, and right-click to remove it.
        points: Curve = ParameterKind::Curve("0 0; 1 1"),
        /// The value at the curve's left end.
        from: f32 = number(0.0, "", [-1.0, 1.0], [-1e9, 1e9]),
        /// The value at its right end.
        to: f32 = number(1.0, "", [0.0, 100.0], [-1e9, 1e9]),
    }
}

choice! {
    /// What the curve's two axes are even in.
    pub(crate) enum Axes {
        Plain = "plain",
        /// sRGB's codes, both ways.
        Display = "display",
        /// Stops above a reference, and then sRGB's codes.
        Tone = "tone",
    }
}

/// The table has so many steps, and a straight line for each.
const STEPS: u32 = 1024;
/// Keeps a logarithm finite. No eye sees below it.
const DARKEST_CD_M2: f32 = 1e-9;
/// Ends that are closer than this would divide by next to nothing.
const LEAST_SPAN: f32 = 1e-12;

impl Remap {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let value = self.value;
        let axes = if value.port_type == DisplayColour { Axes::Display } else { Axes::Plain };
        let reference = plan.number(1.0);
        Ok([value.with(looked_up(plan, value.value, reference, &self.points, [self.from, self.to], axes)?)])
    }
}

/// `ends` are the values at the curve's left and right.
pub(crate) fn looked_up(
    plan: &mut Plan,
    value: Value,
    reference: Value,
    curve: &Curve,
    ends: [f32; 2],
    axes: Axes,
) -> Lowered<Value> {
    let [left, right] = ends;
    if (right - left).abs() < LEAST_SPAN {
        return Err("needs its curve's two ends to differ".to_owned());
    }
    let heights: Vec<f32> = (0..=STEPS).map(|step| curve.at(step as f32 / STEPS as f32)).collect();
    let heights = plan.table(uvec2(STEPS + 1, 1), 1, heights);
    let channels = plan
        .per_pixel(shaders::CURVE, value.size, 3)
        .reads(reads![value: Here, reference: Here, heights: Anywhere])
        .constants(constants![STEPS, DARKEST_CD_M2])
        .params(Params { left, span: right - left, axes })
        .twin(self::curve);
    Ok(if value.channels == 1 { plan.first_channel(channels) } else { channels })
}

params! {
    struct Params {
        left: f32,
        span: f32,
        axes: Axes,
    }
}

fn curve(params: Params, [value, reference, heights]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    let reference_cd_m2 = reference.only::<f32>().max(DARKEST_CD_M2);
    output.fill_channels(|p, c| {
        let given = channel(value, p, c);
        let along = match params.axes {
            Axes::Plain => given,
            Axes::Display => srgb_encoded(given),
            Axes::Tone => (given.max(DARKEST_CD_M2) / reference_cd_m2).log2(),
        };
        let share = ((along - params.left) / params.span).clamp(0.0, 1.0);
        let height = heights.smooth(vec2(share * STEPS as f32 + 0.5, 0.5));
        if params.axes == Axes::Plain { height } else { srgb_decoded(height) }
    });
}
