//! A clear disc in the pupil plane: 1 inside, 0 outside, and the covered share on its edge.

use crate::catalogue::prelude::*;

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
    parameters {}
}

impl Aperture {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { diameter } = self;
        let opening = (plan.per_pixel(shaders::APERTURE, pupil_plane::SIZE, 1).reads(reads![diameter: Here])).twin(
            |[diameter], output| {
                let radius_mm = diameter.only::<f32>().clamp(0.5, 9.5) / 2.0;
                output.fill(|p| pupil_plane::coverage(radius_mm - pupil_plane::place_mm(p).length()));
            },
        );
        Ok([Signal::new(opening, RealField, Domain::Pupil)])
    }
}
