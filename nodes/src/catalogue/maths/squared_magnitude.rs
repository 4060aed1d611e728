//! `|z|²`.

use crate::catalogue::operands::LARGEST;
use crate::catalogue::prelude::*;

node! {
    /// The intensity of a wave, which is what the retina responds to.
    SquaredMagnitude("squared_magnitude", "Squared magnitude", Maths)
    inputs {
        /// Amplitude and phase.
        wave: Signal = [ComplexField],
    }
    outputs {
        /// The amplitude squared.
        intensity: RealField,
    }
    parameters {}
}

impl SquaredMagnitude {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let wave = self.wave;
        let intensity = plan
            .per_pixel(shaders::SQUARED_MAGNITUDE, wave.size(), 1)
            .reads(reads![wave: Here])
            .constants(constants![LARGEST])
            .twin(squared_magnitude);
        Ok([wave.with_type(intensity, RealField)])
    }
}

fn squared_magnitude([wave]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill(|p| wave.at::<Vec2>(p).length_squared().min(LARGEST));
}
