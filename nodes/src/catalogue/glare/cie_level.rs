//! The look of wave optics at the level of CIE 135-1999, out to 5.2°, or to 10.4° from the fine pupil plane.
//!
//! ```text
//! kernel(x) = psf(x)/trend(θ) · ∫ k(θ) dω · near(θ)
//! ```
//!
//! The [`trend`] is k(θ) times the mean of psf/k over rings. What is left after dividing by it is needles and halo, with
//! a mean of one. `near` fades out from half its reach, where the wide veil fades in.

use entoptic_science::cie::{NEAR_DEG, NEAR_FALLOFF, Spread, near_share};

use super::trend::{self, Halo, INNERMOST_DEG, Rings, sample};
use crate::catalogue::basics::observer;
use crate::catalogue::prelude::*;

node! {
    /// Scales a kernel, ring by ring, to the glare that people of this age are measured to have.
    /// Follow its convolution with a wide veil.
    CieLevel("cie_level", "CIE level", Glare)
    inputs {
        /// Gives the needles and the halo.
        psf: Signal = [Kernel],
        /// Without a wire, a 25-year-old.
        observer: Option<Signal> = [Observer],
    }
    outputs {
        /// The calibrated glare near a lamp.
        kernel: Kernel,
    }
    parameters {
        /// How much of the pattern's colour is kept.
        colour: Live = share(0.4),
        /// Whether the level is met in each ring, which leaves of a halo little but its colours, or in each octave of the angle.
        halo: Halo = one_of::<Halo>(),
    }
}

/// Gives the kernel 32 elements a degree, as the standard plane's diffraction pattern has.
const STANDARD_RADIUS: f32 = 166.0;

/// Near the centre one sample would overstate an element's light. These many are taken, across and down.
const CENTRE_SAMPLES: u32 = 32;
const STEEP_SAMPLES: u32 = 4;
const STEEP_RADIUS: f32 = 6.0;
/// So many share the samples of the centre, for which one thread would keep a whole GPU waiting.
const CENTRE_THREADS: u32 = 128;

/// Keeps the centre's logarithm finite.
const LEAST_ANGLE_DEG: f32 = 1e-3;
/// Added to pattern and trend alike, so that the detail is 1 where both are black.
const BLACK: f32 = 1e-20;
/// Bounds a lone speck in a ring that is otherwise black.
const MOST_DETAIL: f32 = 1e3;
/// Detail fades in between these angles. Nearer the centre, a ring has too few elements to have a trend.
const CORE_DEG: f32 = 0.15;
const DETAILED_DEG: f32 = 0.4;
/// It fades out between these shares of the pattern's radius, ahead of the pattern's own fade.
const RIM_START: f32 = 0.8;
const RIM_END: f32 = 0.95;
/// A pattern of one element has no radius to divide by.
const LEAST_RIM_DEG: f32 = 1e-6;

impl CieLevel {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { psf, observer, colour, halo } = self;
        let near_deg = psf.optics.near_deg;
        // A plane that reaches twice as far is twice as fine too.
        let radius = (STANDARD_RADIUS * (near_deg / NEAR_DEG).powi(2)) as u32;
        let degrees_per_element = near_deg / radius as f32;
        let elements_per_degree = psf.degrees_per_element()?.recip();
        let observer = observer::or_default(observer, plan);
        let rings = Rings::out_to(near_deg);
        let trend = trend::of(plan, psf.value, observer, elements_per_degree, rings, halo);
        let rim_deg = ((psf.size().min_element() / 2) as f32 / elements_per_degree).max(LEAST_RIM_DEG);
        let centre_energy = plan
            .single(shaders::CIE_CENTRE, 1)
            .reads(reads![observer: Here])
            .constants(constants![CENTRE_SAMPLES])
            .workgroups(UVec2::ONE, CENTRE_THREADS)
            .params(Centre { degrees_per_element })
            .twin(cie_centre);
        let kernel = plan
            .per_pixel(shaders::CIE_LEVEL, UVec2::splat(2 * radius + 1), 3)
            .reads(reads![psf: Anywhere, trend: Anywhere, observer: Here, centre_energy: Here])
            .constants(constants![STEEP_SAMPLES, STEEP_RADIUS])
            .constants(constants![INNERMOST_DEG, LEAST_ANGLE_DEG, BLACK, MOST_DETAIL])
            .constants(constants![CORE_DEG, DETAILED_DEG, RIM_START, RIM_END])
            .params(Params {
                elements_per_degree,
                degrees_per_element,
                near_deg,
                ring_step: rings.step,
                rim_deg,
                colour,
            })
            .twin(cie_level);
        let kernel = Signal::new(kernel, Kernel, Domain::Angles { degrees_per_element });
        Ok([Signal { falloff: Some(NEAR_FALLOFF), optics: psf.optics, ..kernel }])
    }
}

params! {
    struct Params {
        /// The pattern's.
        elements_per_degree: f32,
        /// The kernel's.
        degrees_per_element: f32,
        near_deg: f32,
        ring_step: f32,
        rim_deg: f32,
        colour: Live,
    }
}

/// What depends on nothing but an element's distance from the centre.
#[derive(Clone, Copy)]
struct Radial {
    /// The pattern's trend.
    level: f32,
    detail_share: f32,
    energy: f32,
}

params! {
    struct Centre {
        degrees_per_element: f32,
    }
}

fn cie_centre(params: Centre, [observer]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.set(energy(Vec2::ZERO, params.degrees_per_element, CENTRE_SAMPLES, Spread::from(observer.only::<Vec4>())));
}

fn cie_level(params: Params, [psf, trend, observer, centre_energy]: [Grid<'_>; 4], output: &mut Canvas<'_>) {
    let spread = Spread::from(observer.only::<Vec4>());
    let radial = |offset: Vec2| {
        let angle_deg = (offset.length() * params.degrees_per_element).max(LEAST_ANGLE_DEG);
        let ring = (angle_deg / INNERMOST_DEG).ln() / params.ring_step;
        let past_core = smoothstep(CORE_DEG, DETAILED_DEG, angle_deg);
        let inside_rim = 1.0 - smoothstep(RIM_START, RIM_END, angle_deg / params.rim_deg);
        let across = if offset.length() < STEEP_RADIUS { STEEP_SAMPLES } else { 1 };
        let energy = if offset == Vec2::ZERO {
            centre_energy.only()
        } else {
            energy(offset, params.degrees_per_element, across, spread)
        };
        Radial {
            level: trend.smooth::<f32>(vec2(ring + 0.5, 0.5)) * spread.per_sr(angle_deg),
            detail_share: past_core * inside_rim,
            energy: energy * near_share(angle_deg, params.near_deg),
        }
    };
    let radius = output.size.x / 2;
    // One eighth of the kernel has every distance that the rest has.
    let octant: Vec<Vec<Radial>> =
        (0..=radius).map(|x| (0..=x).map(|y| radial(uvec2(x, y).as_vec2())).collect()).collect();
    output.fill(|p| {
        let offset = p.as_ivec2() - radius as i32;
        let Radial { level, detail_share, energy } =
            octant[offset.abs().max_element() as usize][offset.abs().min_element() as usize];
        let pattern = sample(psf, offset.as_vec2() * params.degrees_per_element * params.elements_per_degree);
        let coloured = (pattern + BLACK) / (level + BLACK);
        let grey = Vec3::splat(luminance_of(coloured));
        let detail = grey.lerp(coloured, params.colour.get()).min(Vec3::splat(MOST_DETAIL));
        Vec3::ONE.lerp(detail, detail_share) * energy
    });
}

/// The share of a lamp's light that falls on an element, from so many samples `across` and down.
fn energy(offset: Vec2, degrees_per_element: f32, across: u32, spread: Spread) -> f32 {
    let mut sum = 0.0;
    for y in 0..across {
        for x in 0..across {
            let at = offset + point_of(uvec2(x, y), UVec2::splat(across)) - 0.5;
            sum += spread.per_sr(at.length() * degrees_per_element);
        }
    }
    let side_rad = degrees_per_element.to_radians() / across as f32;
    sum * side_rad * side_rad
}
