//! Brings the inputs of arithmetic to common places and a common type.

use crate::PortType;
use crate::catalogue::prelude::*;

/// What arithmetic takes.
pub const ANY: [PortType; 6] = [SceneLight, DisplayColour, RealField, ComplexField, Kernel, Number];

/// Results are kept within this, so that no chain of arithmetic can overflow a later stage.
pub const LARGEST: f32 = 1e13;

/// The result's meaning and shape, with the operands ready for it.
pub fn operands<const N: usize>(plan: &mut Plan, signals: [Signal; N]) -> Lowered<(Signal, [Signal; N])> {
    let (mut result, signals) = plan.aligned(signals)?;
    for signal in signals {
        result.port_type = result.port_type.join(signal.port_type).ok_or("has inputs of types that do not combine")?;
        result.value.channels = result.value.channels.max(signal.value.channels);
    }
    Ok((result, signals))
}

/// Both as complex fields if the result is one.
pub fn alike(result: Signal, pair: [Signal; 2], plan: &mut Plan) -> [Signal; 2] {
    if result.port_type != ComplexField {
        return pair;
    }
    pair.map(|signal| complex(signal, plan))
}

/// A complex field as it is, or a real field or number with an imaginary part of zero.
pub fn complex(signal: Signal, plan: &mut Plan) -> Signal {
    if signal.value.channels == 2 {
        return signal;
    }
    let real = signal.value;
    let complex = plan.per_pixel(shaders::AS_COMPLEX, real.size, 2).reads(reads![real: Here]).twin(as_complex);
    signal.with_type(complex, ComplexField)
}

fn as_complex([real]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill(|p| vec2(real.scalar(p), 0.0));
}

/// One channel of an operand; a real one stands for all.
#[inline]
pub fn channel(grid: Grid<'_>, p: UVec2, index: usize) -> f32 {
    grid.element(p)[index.min(grid.channels - 1)]
}
