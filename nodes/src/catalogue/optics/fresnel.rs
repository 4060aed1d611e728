//! `exp(iπ·D·r²/λ)` over the pupil, for a defocus of D dioptres at λ = 575 nm.
//!
//! Luidolt prints D = 1/24 mm, an eye with no lens, which no grid can sample. This one samples
//! the phase without aliasing up to 3 dioptres at its edge; the limit leaves a margin. The pattern is enlarged with the
//! scale model, and this blur with it. The fine plane enlarges half as much, so it gets twice the phase.

use std::f32::consts::TAU;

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
        /// In the pupil's scale model, where it blurs as 9.5 times as many dioptres do in an eye: 0.05 is about half a
        /// dioptre. Zero is perfect focus. For a prescription, set the observer's `sphere`.
        defocus: f32 = number(0.05, "× 9.5 dioptres", [0.0, 1.0], [-2.0, 2.0]),
    }
}

const MM_PER_M: f32 = 1e3;

impl Fresnel {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let opening = self.opening.in_pupil()?;
        let defocus_per_mm = self.defocus / MM_PER_M * PupilPlane::of(opening.size()).refinement();
        let wave = plan
            .per_pixel(shaders::FRESNEL, opening.size(), 2)
            .reads(reads![opening: Here])
            .params(Params { turns_per_mm2: 0.5 * defocus_per_mm / pupil_plane::WAVELENGTH_MM })
            .twin(fresnel);
        Ok([opening.with_type(wave, ComplexField)])
    }
}

params! {
    struct Params {
        turns_per_mm2: f32,
    }
}

fn fresnel(params: Params, [opening]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    let plane = PupilPlane::of(output.size);
    output.fill(|p| {
        let open = opening.scalar(p);
        if open == 0.0 {
            return Vec2::ZERO;
        }
        let turns = params.turns_per_mm2 * plane.place_mm(p).length_squared();
        open * Vec2::from_angle(TAU * turns)
    });
}
