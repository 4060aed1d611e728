//! Opaque dots at seeded places in the middle 8 mm of the pupil plane (Luidolt 2020).

use crate::catalogue::prelude::*;

node! {
    /// Still specks in the lens or the cornea. They draw the fine needles around a lamp.
    Particles("particles", "Particles", Optics)
    inputs {
        /// What the specks lie in.
        opening: Signal = [RealField],
    }
    outputs {
        /// The opening with their shadows.
        shaded: RealField,
    }
    parameters {
        /// More specks scatter more light.
        count: u32 = count(1000, [0, 4000], [0, 20_000]),
        /// Their diameter in the scale model of the pupil. Smaller ones throw longer needles.
        size: f32 = number(0.042, "mm", [0.02, 0.3], [0.001, 0.5]),
        /// Another seed gives other needles.
        seed: u32 = seed(1),
    }
}

impl Particles {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { opening, count, size, seed } = self;
        let opening = opening.in_pupil()?;
        let dots = specks(plan, opening, count, size, seed);
        let shaded = plan
            .per_pixel(shaders::PARTICLES, opening.size(), 1)
            .reads(reads![opening: Here, dots: Here])
            .twin(particles);
        Ok([opening.with(shaded)])
    }
}

fn particles([opening, dots]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    output.fill(|p| opening.scalar(p) * dots.scalar(p));
}

/// The transmission of seeded specks, on the pupil plane of `opening`.
pub(super) fn specks(plan: &mut Plan, opening: Signal, count: u32, diameter_mm: f32, seed: u32) -> Value {
    let plane = PupilPlane::of(opening.size());
    plan.table(plane.size, 1, plane.dots(count, diameter_mm, pupil_plane::SPECK_FIELD_MM, seed))
}
