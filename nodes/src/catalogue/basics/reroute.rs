//! A point that a wire passes through.

use crate::PortType;
use crate::catalogue::prelude::*;

node! {
    /// Leads a wire along another way, or shares it out. It does no work.
    Reroute("reroute", "Reroute", Basics)
    inputs {
        /// Any value.
        from: Signal = PortType::ALL,
    }
    outputs {
        /// The same.
        to: LikeInputs,
    }
    parameters {}
}

impl Reroute {
    fn lower(self, _: &mut Plan) -> Lowered<[Signal; 1]> {
        Ok([self.from])
    }
}
