//! Specks in the vitreous, which moves as one damped rigid body (Ritschel et al. 2009).
//!
//! A seeded saccade in every half second kicks it; each kick adds `(t/τ)²·exp(2 - 2t/τ)` to its
//! place in mm and its turn in radians. It also lags behind the real gaze and the head by the same τ. All are
//! exact in time, so the frame rate does not matter.

use glam::Quat;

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
        saccades: Live = number(0.05, "mm", [0.0, 0.5], [0.0, 1.0]),
        /// How far a glance across the whole view throws them.
        glances: Live = number(1.0, "mm", [0.0, 2.0], [0.0, 2.0]),
        /// Another seed gives other specks and other jumps.
        seed: u32 = seed(3),
        /// How far a sudden quarter turn of the head throws them.
        turns: Live = number(0.0, "mm", [0.0, 2.0], [0.0, 2.0]),
    }
}

/// τ.
const SETTLING_S: f32 = 0.6;
/// Time is cut into slots of this length, with one saccade somewhere in each.
const SACCADE_GAP_S: f32 = 0.5;
/// Older kicks have died away.
const KICKS: i32 = 12;
/// The eyeball's, which turns a throw along its wall into an angle.
const RADIUS_MM: f32 = 12.0;
/// Wider than that of still specks, so that some are left to drift in.
const SPECK_FIELD_MM: f32 = 9.0;

impl Vitreous {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { opening, gaze, count, size, saccades, glances, seed, turns } = self;
        let opening = opening.in_pupil()?;
        let gaze = plan.gaze(gaze);
        let clock = plan.feed(Feed::Clock);
        let lag = plan
            .single(shaders::VITREOUS_LAG, 4)
            .reads(reads![gaze: AllEyes, clock: Here])
            .constants(constants![SETTLING_S])
            .with_state()
            .twin(vitreous_lag);
        let orientation = plan.feed(Feed::Orientation);
        let heading = plan
            .single(shaders::VITREOUS_HEADING, 3)
            .reads(reads![orientation: AllEyes, clock: Here])
            .constants(constants![SETTLING_S])
            .with_state()
            .twin(vitreous_heading);
        let pose = plan
            .single(shaders::VITREOUS_POSE, 3)
            .reads(reads![lag: Here, heading: Here, orientation: AllEyes, clock: Here])
            .constants(constants![SETTLING_S, SACCADE_GAP_S, KICKS, RADIUS_MM])
            .params(Params { saccades_mm: saccades, glances_mm: glances, turns_mm: turns, seed })
            .twin(vitreous_pose);
        let dots =
            plan.table(opening.size(), 1, PupilPlane::of(opening.size()).dots(count, size, SPECK_FIELD_MM, seed));
        let shaded = plan
            .per_pixel(shaders::VITREOUS, opening.size(), 1)
            .reads(reads![opening: Here, dots: Anywhere, pose: Here])
            .twin(vitreous);
        Ok([opening.with(shaded)])
    }
}

/// Where the jelly still points, and how far the gaze is ahead of that.
fn vitreous_lag([gaze, clock]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let clock = Clock::from(clock.only::<Vec4>());
    let looking = gaze.only::<Vec2>();
    output.update(|_, last: Vec4| {
        let unsettled = (looking - last.xy()) * (-clock.step_s / SETTLING_S).exp();
        let ahead = if clock.is_first { Vec2::ZERO } else { unsettled };
        Vec4::from((looking - ahead, ahead))
    });
}

/// Where the head would point if it were as slow as the jelly, in the scene's axes.
fn vitreous_heading([orientation, clock]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let clock = Clock::from(clock.only::<Vec4>());
    let forward = Quat::from_vec4(orientation.only()) * Vec3::Z;
    let unsettled = (-clock.step_s / SETTLING_S).exp();
    output.update(|_, last: Vec3| if clock.is_first { forward } else { forward.lerp(last, unsettled) });
}

params! {
    struct Params {
        saccades_mm: Live,
        glances_mm: Live,
        turns_mm: Live,
        seed: u32,
    }
}

/// The jelly's shift in mm and its turn in radians.
fn vitreous_pose(params: Params, [lag, heading, orientation, clock]: [Grid<'_>; 4], output: &mut Canvas<'_>) {
    let time_s = clock.only::<f32>();
    let mut kicks = Vec3::ZERO;
    for age in 0..KICKS {
        kicks += kick(params.seed, (time_s / SACCADE_GAP_S) as i32 - age, time_s);
    }
    let behind = Quat::from_vec4(orientation.only()).conjugate() * heading.only::<Vec3>();
    let ahead_mm =
        lag.only::<Vec4>().zw() * params.glances_mm.get() + vec2(-behind.x, behind.y) * params.turns_mm.get();
    // A movement sideways also turns the jelly.
    let thrown_mm = kicks * params.saccades_mm.get() - ahead_mm.extend(ahead_mm.x);
    output.set(thrown_mm / vec3(1.0, 1.0, RADIUS_MM));
}

/// What is left of the saccade in a slot. It peaks at 1, τ after the saccade.
fn kick(seed: u32, slot: i32, time_s: f32) -> Vec3 {
    // Kicks take their random numbers from the far end, and the specks from the near one.
    let random = |part: i32| random_at(seed, !((4 * slot + part) as u32));
    let start_s = (slot as f32 + 0.5 + 0.5 * random(0)) * SACCADE_GAP_S;
    let since = (time_s - start_s).max(0.0) / SETTLING_S;
    let direction = vec3(random(1), random(2), random(3));
    direction * since * since * (2.0 - 2.0 * since).exp()
}

fn vitreous([opening, dots, pose]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    let plane = PupilPlane::of(output.size);
    let shift_mm = pose.only::<Vec3>().xy();
    let turn = Vec2::from_angle(pose.only::<Vec3>().z);
    output.fill(|p| {
        let at_rest_mm = times(turn, plane.place_mm(p) - shift_mm);
        opening.scalar(p) * dots.smooth::<f32>(plane.position(at_rest_mm))
    });
}
