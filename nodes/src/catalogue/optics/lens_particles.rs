//! Specks that the lens carries along as it flexes (Ritschel et al. 2009).

use super::lens_mesh::{self, SIDE};
use super::particles::specks;
use crate::catalogue::prelude::*;

node! {
    /// Specks that move as the lens flexes. They make the needles around a lamp shimmer.
    LensParticles("lens_particles", "Moving lens particles", Optics)
    inputs {
        /// What the specks lie in.
        opening: Signal = [RealField],
        /// Its diameter in mm. The lens trembles in proportion to it. Without a wire, 5 mm.
        pupil: Option<Signal> = [Number],
    }
    outputs {
        /// The opening with their shadows.
        shaded: RealField,
        /// How far the lens has moved outwards, 2.5 mm from its axis, in mm.
        stretch: Number,
    }
    parameters {
        /// More specks scatter more light.
        count: u32 = count(750, [0, 4000], [0, 20_000]),
        /// Their diameter in the scale model of the pupil.
        size: f32 = number(0.042, "mm", [0.02, 0.3], [0.001, 0.5]),
        /// How far the lens's rim moves behind a pupil of 5 mm. Zero holds it still.
        motion: f32 = number(0.06, "mm", [0.0, 0.2], [0.0, 1.0]),
        /// Another seed gives other specks and another course.
        seed: u32 = seed(2),
    }
}

/// Across the pupil plane.
const SPRINGS: u32 = SIDE - 1;
/// The mass halfway from the axis to the right edge, whose motion is the stretch.
const PROBE: UVec2 = uvec2(3 * (SIDE - 1) / 4, (SIDE - 1) / 2);

impl LensParticles {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 2]> {
        let Self { opening, pupil, count, size, motion, seed } = self;
        let opening = opening.in_pupil()?;
        let mesh = lens_mesh::moved(plan, motion, pupil, seed);
        let dots = specks(plan, opening, count, size, seed);
        let shaded = plan
            .per_pixel(shaders::LENS_PARTICLES, opening.size(), 1)
            .reads(reads![opening: Here, dots: Anywhere, mesh: Anywhere])
            .constants(constants![SPRINGS])
            .twin(lens_particles);
        let stretch = plan
            .single(shaders::LENS_STRETCH, 1)
            .reads(reads![mesh: Part(1)])
            .constants(constants![PROBE])
            .twin(lens_stretch);
        Ok([opening.with(shaded), Signal::number(stretch)])
    }
}

fn lens_particles([opening, dots, mesh]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    let plane = PupilPlane::of(output.size);
    output.fill(|p| {
        let moved_mm: Vec2 = mesh.smooth((p * SPRINGS).as_vec2() / plane.size.as_vec2() + 0.5);
        let at_rest_mm = plane.place_mm(p) - moved_mm;
        opening.scalar(p) * dots.smooth::<f32>(plane.position(at_rest_mm))
    });
}

fn lens_stretch([mesh]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.set(mesh.at::<Vec2>(PROBE).x);
}
