//! `exp(iπ·D·r²/λ)` over the pupil, for a defocus of D dioptres at λ = 575 nm.
//!
//! The thesis prints D = 1/24 mm, an eye with no lens, which no grid can sample. This one samples
//! the phase without aliasing up to 3 dioptres at its edge; the limit leaves a margin.

use crate::catalogue::prelude::*;

node! {
    /// The eye's small remaining defocus, which softens the rings around a point of light.
    Fresnel("fresnel", "Fresnel term", Optics)
    inputs {
        /// What the light passes through.
        opening: Signal = [RealField],
    }
    outputs {
        /// The light's amplitude and phase behind it.
        wave: ComplexField,
    }
    parameters {
        /// Zero is perfect focus.
        defocus: f32 = number(0.05, "dioptres", [0.0, 1.0], [-2.0, 2.0]),
    }
}

impl Fresnel {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let opening = self.opening.in_pupil()?;
        let turns_per_mm2 = 0.5 * self.defocus * 1e3 / pupil_plane::WAVELENGTH_NM;
        let wave = (plan.per_pixel(shaders::FRESNEL, pupil_plane::SIZE, 2).reads(reads![opening: Here]))
            .uniforms(uniforms![turns_per_mm2])
            .twin(move |[opening], output| {
                output.fill(|p| match opening.scalar(p) {
                    0.0 => Vec2::ZERO,
                    open => {
                        Vec2::from_angle(
                            std::f32::consts::TAU * turns_per_mm2 * pupil_plane::place_mm(p).length_squared(),
                        ) * open
                    }
                });
            });
        Ok([opening.with_type(wave, ComplexField)])
    }
}
