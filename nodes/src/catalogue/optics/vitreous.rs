//! Specks in the vitreous, which moves as one damped rigid body (Ritschel et al. 2009).
//!
//! A seeded saccade in every half second kicks it; each kick adds `(t/τ)²·exp(2 - 2t/τ)` to its
//! place in mm and its turn in radians. It also lags behind the real gaze by the same τ. Both are
//! exact in time, so the frame rate does not matter.

use crate::catalogue::prelude::*;
use crate::helpers::clock::Clock;
use crate::helpers::noise::random_at;

node! {
    /// Specks that float in the eye's jelly and swirl when the eye moves.
    Vitreous("vitreous", "Vitreous particles", Optics)
    inputs {
        /// What the specks lie in.
        opening: Signal = [RealField],
        /// Without a wire, the viewer's gaze.
        gaze: Option<Signal> = [Gaze],
    }
    outputs {
        /// The opening with their shadows.
        shaded: RealField,
    }
    parameters {
        /// More specks scatter more light.
        count: u32 = count(250, [0, 2000], [0, 20_000]),
        /// Their diameter in the scale model of the pupil.
        size: f32 = number(0.06, "mm", [0.02, 0.3], [0.001, 0.5]),
        /// How far the eye's own small jumps throw them.
        saccades: f32 = number(0.05, "mm", [0.0, 0.5], [0.0, 1.0]),
        /// How far a glance across the whole view throws them.
        glances: f32 = number(1.0, "mm", [0.0, 2.0], [0.0, 2.0]),
        /// Another seed gives other specks and other jumps.
        seed: u32 = seed(3),
    }
}

const SETTLING_S: f32 = 0.6;
const SACCADE_GAP_S: f32 = 0.5;
/// Older kicks have died away.
const KICKS: u32 = 12;
const RADIUS_MM: f32 = 12.0;

fn kicks(seed: u32, time_s: f32) -> Vec3 {
    let kick = |age: u32| {
        let slot = (time_s / SACCADE_GAP_S) as i32 - age as i32;
        let random = |part: i32| random_at(seed, !((4 * slot + part) as u32));
        let since = (time_s - (slot as f32 + 0.5 + 0.5 * random(0)) * SACCADE_GAP_S).max(0.0) / SETTLING_S;
        vec3(random(1), random(2), random(3)) * since * since * (2.0 - 2.0 * since).exp()
    };
    (0..KICKS).map(kick).sum()
}

impl Vitreous {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { opening, gaze, count, size, saccades, glances, seed } = self;
        let opening = opening.in_pupil()?;
        let gaze = plan.gaze(gaze);
        let clock = plan.feed(Feed::Clock);
        // Where the jelly still points, and how far the gaze is ahead of that.
        let lag = plan.single(shaders::VITREOUS_LAG, 4).reads(reads![gaze: AllEyes, clock: Here]).with_state().twin(
            |[gaze, clock], output| {
                let gaze = gaze.only::<Vec2>();
                let clock = Clock::from(clock.only::<Vec4>());
                output.update(|_, last: Vec4| {
                    let ahead = if clock.is_first {
                        Vec2::ZERO
                    } else {
                        (gaze - last.xy()) * (-clock.step_s / SETTLING_S).exp()
                    };
                    (gaze - ahead, ahead).into()
                });
            },
        );
        let pose = (plan.single(shaders::VITREOUS_POSE, 3).reads(reads![lag: Here, clock: Here]))
            .uniforms(uniforms![saccades, glances, seed])
            .twin(move |[lag, clock], output| {
                let ahead = lag.only::<Vec4>().zw();
                let thrown = kicks(seed, clock.only()) * saccades - ahead.extend(ahead.x) * glances;
                output.set(thrown / vec3(1.0, 1.0, RADIUS_MM));
            });
        let dots = plan.table(pupil_plane::SIZE, 1, pupil_plane::dots(count, size, 9.0, seed));
        let shaded = (plan.per_pixel(shaders::VITREOUS, pupil_plane::SIZE, 1))
            .reads(reads![opening: Here, dots: Anywhere, pose: Here])
            .twin(|[opening, dots, pose], output| {
                let (pose, turn) = (pose.only::<Vec3>(), Vec2::from_angle(pose.only::<Vec3>().z));
                let at = |p| pupil_plane::position(turn.rotate(pupil_plane::place_mm(p) - pose.xy()));
                output.fill(|p| opening.scalar(p) * dots.smooth::<f32>(at(p)));
            });
        Ok([opening.with(shaded)])
    }
}
