//! The wave on the retina is the Fourier transform of the wave in the pupil.
//!
//! One element of the result spans λ/10 mm radians at λ = 575 nm, times the magnification. The
//! transform keeps energy.

use crate::catalogue::operands::complex;
use crate::catalogue::prelude::*;
use crate::fft::{self, Axis};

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
        /// Enlarges the pattern. 9.5 undoes the pupil's scale model; 1 shows the opening's own true pattern. The fine
        /// plane's model is half as large, so there it enlarges half as much.
        magnification: Magnification = one_of::<Magnification>(),
    }
}

choice! {
    enum Magnification {
        ScaleModel = "9.5",
        One = "1",
        Five = "5",
        Twenty = "20",
        Forty = "40",
    }
}

impl Magnification {
    fn factor(self) -> f32 {
        match self {
            Self::ScaleModel => pupil_plane::MAGNIFICATION,
            Self::One => 1.0,
            Self::Five => 5.0,
            Self::Twenty => 20.0,
            Self::Forty => 40.0,
        }
    }
}

impl Fft {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let wave = complex(self.wave.in_pupil()?, plan);
        let rows = fft::along(plan, wave.value, Axis::Across);
        let pattern = fft::along(plan, rows, Axis::Down);
        let degrees_per_element = PupilPlane::of(wave.size()).degrees_per_element(self.magnification.factor());
        Ok([Signal { domain: Domain::Angles { degrees_per_element }, ..wave.with(pattern) }])
    }
}
