//! A number that the user types.

use crate::catalogue::prelude::*;

node! {
    /// A fixed number: a pupil's diameter, an adaptation level, or a factor to dim the lights by.
    Constant("constant", "Constant", Basics)
    inputs {}
    outputs {
        /// The value.
        number: Number,
    }
    parameters {
        /// In the unit of the port that it feeds.
        value: Live = number(1.0, "", [0.0, 10.0], [-1e9, 1e9]),
    }
}

impl Constant {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        Ok([Signal::number(self.value.value(plan))])
    }
}
