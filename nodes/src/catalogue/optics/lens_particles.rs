//! Specks carried by the lens as its muscle trembles (Ritschel et al. 2009).
//!
//! The lens is 17×17 masses joined by springs, and its rim is pulled in and out below 0.6 Hz and
//! at 1.3 to 2.1 Hz. The system is linear, so its steady response to each tone is solved once and
//! the lens at any time is the sum of those: no stepping, and no dependence on the frame rate.

use std::f32::consts::TAU;
use std::sync::LazyLock;

use crate::catalogue::prelude::*;
use crate::helpers::noise::random_at;

node! {
    /// Specks that move as the lens flexes. They make the needles around a lamp shimmer.
    LensParticles("lens_particles", "Moving lens particles", Optics)
    inputs {
        /// What the specks lie in.
        opening: Signal = [RealField],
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
        /// How far the lens's rim moves. Zero holds it still.
        motion: f32 = number(0.06, "mm", [0.0, 0.2], [0.0, 1.0]),
        /// Another seed gives other specks and another course.
        seed: u32 = seed(2),
    }
}

const SIDE: u32 = 17;
const MESH: UVec2 = UVec2::splat(SIDE);
/// Each tone's frequency in Hz and its amplitude. They are multiples of 1/64 Hz, so they run on
/// unbroken when the clock starts again.
const TONES: [(f32, f32); 8] = [
    (7.0 / 64.0, 0.5),
    (15.0 / 64.0, 0.45),
    (23.0 / 64.0, 0.35),
    (34.0 / 64.0, 0.25),
    (89.0 / 64.0, 0.15),
    (103.0 / 64.0, 0.2),
    (116.0 / 64.0, 0.2),
    (131.0 / 64.0, 0.12),
];
/// Stiffness over mass, which puts the lens's first resonance near 6 Hz, and damping over mass.
const STIFFNESS_PER_S2: f32 = 18_000.0;
const DAMPING_PER_S: f32 = 30.0;

/// For each tone and mass, the complex amplitudes across and down for a unit pull on the rim.
static RESPONSES: LazyLock<Vec<Vec4>> =
    LazyLock::new(|| TONES.iter().zip(0..).flat_map(|(&(hz, _), tone)| response(TAU * hz, tone)).collect());

/// Solves `(4k - ω² + iωc)·u = k·Σ neighbours` by Gauss and Seidel. Each tone pulls hardest in
/// its own directions: an even pull would only slide the needles along themselves.
fn response(radians_per_s: f32, tone: u32) -> Vec<Vec4> {
    let outwards = |p: UVec2| p.as_vec2() / (SIDE - 1) as f32 * 2.0 - 1.0;
    let pull =
        |p: UVec2| outwards(p) * (0.3 + ((2 + tone % 2) as f32 * outwards(p).to_angle() + 2.4 * tone as f32).cos());
    let mut masses: Vec<Vec4> = places(UVec2::ZERO, MESH).map(|p| vec4(pull(p).x, 0.0, pull(p).y, 0.0)).collect();
    let divisor =
        vec2(4.0 - radians_per_s.powi(2) / STIFFNESS_PER_S2, radians_per_s * DAMPING_PER_S / STIFFNESS_PER_S2);
    let factor = vec2(divisor.x, -divisor.y) / divisor.length_squared();
    let side = SIDE as usize;
    for _ in 0..300 {
        for p in places(UVec2::ZERO, MESH).filter(|&p| outwards(p).length() < 1.0) {
            let at = (p.y * SIDE + p.x) as usize;
            let sum = masses[at - 1] + masses[at + 1] + masses[at - side] + masses[at + side];
            masses[at] = (factor.rotate(sum.xy()), factor.rotate(sum.zw())).into();
        }
    }
    masses
}

impl LensParticles {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 2]> {
        let Self { opening, count, size, motion, seed } = self;
        let opening = opening.in_pupil()?;
        let responses = plan.table(uvec2(SIDE, SIDE * TONES.len() as u32), 4, bytemuck::cast_slice(&RESPONSES));
        let tone =
            |((hz, amplitude), index): ((f32, f32), u32)| vec4(hz, amplitude * motion, random_at(seed, !index), 0.0);
        let tones = plan.list(&TONES.into_iter().zip(0..).map(tone).collect::<Vec<_>>());
        let clock = plan.feed(Feed::Clock);
        let mesh = (plan
            .per_pixel(shaders::LENS_MESH, MESH, 2)
            .reads(reads![responses: Anywhere, tones: Anywhere, clock: Here]))
        .twin(|[responses, tones, clock], output| {
            output.fill(|p| {
                let term = |index| {
                    let tone = tones.at::<Vec4>(uvec2(index, 0));
                    let response = responses.at::<Vec4>(p + uvec2(0, index * SIDE));
                    let drive = Vec2::from_angle(TAU * (tone.x * (clock.only::<f32>() % 64.0) + tone.z)) * tone.y;
                    vec2(drive.rotate(response.xy()).x, drive.rotate(response.zw()).x)
                };
                (0..tones.size.x).map(term).sum::<Vec2>()
            });
        });
        let dots = plan.table(pupil_plane::SIZE, 1, pupil_plane::dots(count, size, 8.0, seed));
        let shaded = (plan.per_pixel(shaders::LENS_PARTICLES, pupil_plane::SIZE, 1))
            .reads(reads![opening: Here, dots: Anywhere, mesh: Anywhere])
            .twin(|[opening, dots, mesh], output| {
                output.fill(|p| {
                    let moved_mm: Vec2 = mesh.smooth(p.as_vec2() / 32.0 + 0.5);
                    opening.scalar(p) * dots.smooth::<f32>(pupil_plane::position(pupil_plane::place_mm(p) - moved_mm))
                });
            });
        let stretch = (plan.single(shaders::LENS_STRETCH, 1).reads(reads![mesh: Part(1)]))
            .twin(|[mesh], output| output.set(mesh.scalar(uvec2(12, 8))));
        Ok([opening.with(shaded), Signal::number(stretch)])
    }
}
