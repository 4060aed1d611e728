//! `a + b`.

use crate::catalogue::operands::{ANY, LARGEST, alike, channel, operands};
use crate::catalogue::prelude::*;

node! {
    /// Adds two values: an even veil in cd/m² to a scene, say, or one kernel to another.
    Add("add", "Add", Maths)
    inputs {
        /// The first term.
        a: Signal = ANY,
        /// The second: of the same type, a real field or a number.
        b: Signal = ANY,
    }
    outputs {
        /// Of the wider type of the two.
        sum: LikeInputs,
    }
    parameters {}
}

impl Add {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let (result, pair) = operands(plan, [self.a, self.b])?;
        let [a, b] = alike(result, pair, plan);
        Ok([result.with(sum(plan, a.value, b.value, result.value))])
    }
}

/// With the size and the channels of `like`.
pub(crate) fn sum(plan: &mut Plan, a: Value, b: Value, like: Value) -> Value {
    plan.per_pixel(shaders::ADD, like.size, like.channels)
        .reads(reads![a: Here, b: Here])
        .constants(constants![LARGEST])
        .twin(add)
}

fn add([a, b]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    output.fill_channels(|p, c| (channel(a, p, c) + channel(b, p, c)).clamp(-LARGEST, LARGEST));
}
