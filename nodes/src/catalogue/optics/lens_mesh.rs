//! The lens as its muscle trembles (Ritschel et al. 2009).
//!
//! The lens is 17×17 masses joined by springs, and its rim is pulled in and out below 0.6 Hz and
//! at 1.3 to 2.1 Hz. The system is linear, so its steady response to each tone is solved once and
//! the lens at any time is the sum of those: no stepping, and no dependence on the frame rate.

use std::f32::consts::TAU;
use std::sync::LazyLock;

use crate::catalogue::prelude::*;
use crate::helpers::complex::conjugate;
use crate::helpers::noise::random_at;

/// The paper's mesh, laid over the pupil plane from edge to edge.
pub(super) const SIDE: u32 = 17;
const MESH: UVec2 = UVec2::splat(SIDE);

/// Every tone repeats after this long. It divides the clock's period, so they run on unbroken when
/// the clock starts again, and a time this small keeps their phases exact.
const PERIOD_S: f32 = 64.0;

struct Tone {
    cycles_per_period: f32,
    amplitude: f32,
}

impl Tone {
    fn hz(&self) -> f32 {
        self.cycles_per_period / PERIOD_S
    }
}

/// Four in each of the paper's two bands.
const TONES: [Tone; 8] = [
    Tone { cycles_per_period: 7.0, amplitude: 0.5 },
    Tone { cycles_per_period: 15.0, amplitude: 0.45 },
    Tone { cycles_per_period: 23.0, amplitude: 0.35 },
    Tone { cycles_per_period: 34.0, amplitude: 0.25 },
    Tone { cycles_per_period: 89.0, amplitude: 0.15 },
    Tone { cycles_per_period: 103.0, amplitude: 0.2 },
    Tone { cycles_per_period: 116.0, amplitude: 0.2 },
    Tone { cycles_per_period: 131.0, amplitude: 0.12 },
];
/// Stiffness over mass, which puts the lens's first resonance near 6 Hz, and damping over mass.
const STIFFNESS_PER_S2: f32 = 18_000.0;
const DAMPING_PER_S: f32 = 30.0;
/// A tone pulls in two or three lobes, and by this much all round. An even pull alone would only
/// slide the needles along themselves.
const EVEN_PULL: f32 = 0.3;
/// The golden angle, so that no two tones pull the same way.
const LOBE_TURN_RAD: f32 = 2.4;
/// Enough for a mesh of this size to settle.
const SWEEPS: u32 = 300;

/// For each tone and mass, the complex amplitudes across and down for a unit pull on the rim.
static RESPONSES: LazyLock<Vec<Vec4>> =
    LazyLock::new(|| (0..).zip(&TONES).flat_map(|(index, tone)| response(index, TAU * tone.hz())).collect());

/// The tremor grows in proportion to the pupil, from this one and up to the widest.
const USUAL_PUPIL_MM: f32 = 5.0;
const WIDEST_PUPIL_MM: f32 = 10.0;

/// Where each mass has moved to, in mm, when the rim moves by `motion_mm` behind the usual pupil.
pub(super) fn moved(plan: &mut Plan, motion_mm: f32, pupil: Option<Signal>, seed: u32) -> Value {
    let pupil = pupil.map_or_else(|| plan.number(USUAL_PUPIL_MM), Value::from);
    let responses = plan.table(uvec2(SIDE, SIDE * TONES.len() as u32), 4, bytemuck::cast_slice(&RESPONSES));
    let mut drives = Vec::new();
    for (index, tone) in (0u32..).zip(&TONES) {
        // Phases take their random numbers from the far end, and the specks from the near one.
        let start_turns = random_at(seed, !index);
        drives.push(vec4(tone.hz(), tone.amplitude * motion_mm, start_turns, 0.0));
    }
    let tones = plan.list(&drives);
    let clock = plan.feed(Feed::Clock);
    plan.per_pixel(shaders::LENS_MESH, MESH, 2)
        .reads(reads![responses: Anywhere, tones: Anywhere, clock: Here, pupil: Here])
        .constants(constants![SIDE, PERIOD_S, USUAL_PUPIL_MM, WIDEST_PUPIL_MM])
        .twin(lens_mesh)
}

fn lens_mesh([responses, tones, clock, pupil]: [Grid<'_>; 4], output: &mut Canvas<'_>) {
    let time_s = clock.only::<f32>() % PERIOD_S;
    output.fill(|p| {
        let mut moved_mm = Vec2::ZERO;
        for index in 0..tones.size.x {
            let [hz, amplitude_mm, start_turns, _] = tones.at::<Vec4>(uvec2(index, 0)).to_array();
            let drive = Vec2::from_angle(TAU * (hz * time_s + start_turns)) * amplitude_mm;
            let response: Vec4 = responses.at(p + uvec2(0, index * SIDE));
            moved_mm += vec2(times(drive, response.xy()).x, times(drive, response.zw()).x);
        }
        moved_mm * (pupil.only::<f32>().clamp(0.0, WIDEST_PUPIL_MM) / USUAL_PUPIL_MM)
    });
}

/// A mass's place, from -1 to 1. The lens is the unit disc.
fn outwards(p: UVec2) -> Vec2 {
    p.as_vec2() / (SIDE - 1) as f32 * 2.0 - 1.0
}

/// How the tone `index` moves a mass on the rim.
fn pull(index: u32, p: UVec2) -> Vec4 {
    let lobes = (2 + index % 2) as f32;
    let phase = lobes * outwards(p).to_angle() + LOBE_TURN_RAD * index as f32;
    let moved = outwards(p) * (EVEN_PULL + phase.cos());
    vec4(moved.x, 0.0, moved.y, 0.0)
}

/// Solves `(4k - ω² + iωc)·u = k·Σ neighbours` inside the rim, by Gauss and Seidel.
fn response(index: u32, radians_per_s: f32) -> Vec<Vec4> {
    let inertia = radians_per_s.powi(2) / STIFFNESS_PER_S2;
    let damping = radians_per_s * DAMPING_PER_S / STIFFNESS_PER_S2;
    let divisor = vec2(4.0 - inertia, damping);
    let factor = conjugate(divisor) / divisor.length_squared();

    let mut masses: Vec<Vec4> = places(UVec2::ZERO, MESH).map(|p| pull(index, p)).collect();
    let side = SIDE as usize;
    for _ in 0..SWEEPS {
        for p in places(UVec2::ZERO, MESH).filter(|&p| outwards(p).length() < 1.0) {
            let at = (p.y * SIDE + p.x) as usize;
            let neighbours = masses[at - 1] + masses[at + 1] + masses[at - side] + masses[at + side];
            let across = times(factor, neighbours.xy());
            let down = times(factor, neighbours.zw());
            masses[at] = vec4(across.x, across.y, down.x, down.y);
        }
    }
    masses
}
