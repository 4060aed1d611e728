//! A clear disc in the pupil plane: 1 inside, 0 outside, and the covered share on its edge.

use crate::catalogue::prelude::*;
use crate::plan::Optics;

node! {
    /// The round opening of the pupil. A narrower one spreads light further.
    Aperture("aperture", "Aperture", Optics)
    inputs {
        /// In mm, from 0.5 to 9.5.
        diameter: Signal = [Number],
    }
    outputs {
        /// 1 where light passes, 0 where it is stopped.
        opening: RealField,
    }
    parameters {
        /// `fine` is for stills. Its needles are half as wide, and they reach 10.4° in place of 5.2°, at 16 times the work.
        plane: Plane = one_of::<Plane>(),
    }
}

choice! {
    enum Plane {
        Standard = "standard",
        Fine = "fine",
    }
}

/// Some light always passes, and the disc always fits the pupil plane.
pub(super) const NARROWEST_MM: f32 = 0.5;
pub(super) const WIDEST_MM: f32 = 9.5;

impl Aperture {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let diameter = self.diameter;
        let plane = if self.plane == Plane::Fine { PupilPlane::FINE } else { PupilPlane::STANDARD };
        let opening = plan
            .per_pixel(shaders::APERTURE, plane.size, 1)
            .reads(reads![diameter: Here])
            .constants(constants![NARROWEST_MM, WIDEST_MM])
            // A pupil takes a fifth of a second to answer the light, and then moves by a few millimetres a second.
            .drifting()
            .twin(aperture);
        let optics = Optics { pupil: Some(diameter.value), near_deg: plane.near_deg() };
        Ok([Signal { optics, ..Signal::new(opening, RealField, Domain::Pupil) }])
    }
}

fn aperture([diameter]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    let plane = PupilPlane::of(output.size);
    let radius_mm = diameter.only::<f32>().clamp(NARROWEST_MM, WIDEST_MM) / 2.0;
    output.fill(|p| plane.coverage(radius_mm - plane.place_mm(p).length()));
}
