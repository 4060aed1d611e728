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
        let product = (plan.per_pixel(shader, result.size(), result.value.channels).reads(reads![a: Here, b: Here]))
            .twin(move |[a, b], output| {
                output.fill_channels(|p, c| {
                    let product = if is_complex {
                        a.at::<Vec2>(p).rotate(b.at(p))[c]
                    } else {
                        channel(a, p, c) * channel(b, p, c)
                    };
                    product.clamp(-LARGEST, LARGEST)
                });
            });
        Ok([result.with(product)])
    }
}
