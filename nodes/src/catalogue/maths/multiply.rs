//! `a·b`, channel by channel, or as complex numbers.

use crate::catalogue::operands::{ANY, LARGEST, alike, channel, operands};
use crate::catalogue::prelude::*;

node! {
    /// Multiplies two values: dims a scene by a number, say, or lays one opening over another.
    Multiply("multiply", "Multiply", Maths)
    inputs {
        /// The first factor.
        a: Signal = ANY,
        /// The second: of the same type, a real field or a number.
        b: Signal = ANY,
    }
    outputs {
        /// Of the wider type of the two.
        product: LikeInputs,
    }
    parameters {}
}

impl Multiply {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let (result, pair) = operands(plan, [self.a, self.b])?;
        let [a, b] = alike(result, pair, plan);
        let is_complex = result.port_type == ComplexField;
        let shader = if is_complex { shaders::MULTIPLY_COMPLEX } else { shaders::MULTIPLY };
        let twin = if is_complex { multiply_complex } else { multiply };
        let product = plan
            .per_pixel(shader, result.size(), result.value.channels)
            .reads(reads![a: Here, b: Here])
            .constants(constants![LARGEST])
            .twin(twin);
        Ok([result.with(product)])
    }
}

fn multiply([a, b]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    output.fill_channels(|p, c| (channel(a, p, c) * channel(b, p, c)).clamp(-LARGEST, LARGEST));
}

fn multiply_complex([a, b]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    output.fill(|p| times(a.at(p), b.at(p)).clamp(Vec2::splat(-LARGEST), Vec2::splat(LARGEST)));
}
