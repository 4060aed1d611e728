//! `a·(1 - t) + b·t`, with t from 0 to 1.

use crate::catalogue::operands::{ANY, alike, channel, operands};
use crate::catalogue::prelude::*;

node! {
    /// Fades from one value to another, evenly or through a mask.
    Mix("mix", "Mix", Maths)
    inputs {
        /// The result at 0.
        a: Signal = ANY,
        /// The result at 1.
        b: Signal = ANY,
        /// Multiplies the amount, place by place.
        mask: Option<Signal> = [RealField, Number],
    }
    outputs {
        /// Of the widest type of the three.
        mixed: LikeInputs,
    }
    parameters {
        /// How far towards `b`.
        amount: Live = share(0.5),
    }
}

impl Mix {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let mask = plan.or_one(self.mask);
        let (result, [a, b, mask]) = operands(plan, [self.a, self.b, mask])?;
        let [a, b] = alike(result, [a, b], plan);
        let mixed = plan
            .per_pixel(shaders::MIX, result.size(), result.value.channels)
            .reads(reads![a: Here, b: Here, mask: Here])
            .params(Params { amount: self.amount })
            .twin(mix);
        Ok([result.with(mixed)])
    }
}

params! {
    struct Params {
        amount: Live,
    }
}

fn mix(params: Params, [a, b, mask]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    output.fill_channels(|p, c| {
        let t = (params.amount.get() * mask.scalar(p)).clamp(0.0, 1.0);
        channel(a, p, c) * (1.0 - t) + channel(b, p, c) * t
    });
}
