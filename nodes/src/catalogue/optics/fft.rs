//! The wave on the retina is the Fourier transform of the wave in the pupil.
//!
//! One element of the result spans λ/10 mm radians at λ = 575 nm, times the magnification. The
//! transform keeps energy.

use crate::catalogue::operands::as_complex;
use crate::catalogue::prelude::*;
use crate::fft;

node! {
    /// Carries the light from the pupil to the retina: the diffraction pattern of one colour.
    Fft("fft", "FFT", Optics)
    inputs {
        /// The light in the pupil.
        wave: Signal = [ComplexField, RealField],
    }
    outputs {
        /// Its amplitude and phase in each direction.
        pattern: ComplexField,
    }
    parameters {
        /// Enlarges the pattern. 9.5 undoes the pupil's scale model; 1 shows the opening's own true pattern.
        magnification: Word = Choice(&["9.5", "1", "5", "20", "40"]),
    }
}

impl Fft {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let wave = as_complex(self.wave.in_pupil()?, plan);
        let rows = fft::along(plan, wave.value, 0);
        let magnification = self.magnification.parse().unwrap_or(pupil_plane::MAGNIFICATION);
        let angles = Domain::Angles { degrees_per_element: pupil_plane::degrees_per_element(magnification) };
        Ok([Signal::new(fft::along(plan, rows, 1), ComplexField, angles)])
    }
}
