//! The look of wave optics at the level of CIE 135-1999, out to 5.2°.
//!
//! ```text
//! kernel(x) = psf(x)/trend(θ) · ∫ k(θ) dω · near(θ)
//! ```
//!
//! The trend is k(θ) times the mean of psf/k over rings, smoothed by 0.15 in ln θ. What is left
//! after dividing by it is needles and halo, with a mean of one. `near` fades out from 2.6°, where
//! the wide veil fades in.

use std::f32::consts::TAU;

use crate::catalogue::basics::observer;
use crate::catalogue::prelude::*;
use entoptic_science::cie::{NEAR_DEG, Spread, near_share};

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
        colour: f32 = share(0.4),
    }
}

const RADIUS: u32 = 166;
const DEGREES_PER_ELEMENT: f32 = NEAR_DEG / RADIUS as f32;
const RINGS: u32 = 48;
const INNERMOST_DEG: f32 = 0.1;
const RING_SAMPLES: u32 = 2048;
const SMOOTHING: f32 = 0.15;

/// The distance between rings in ln θ.
fn ring_step() -> f32 {
    (NEAR_DEG / INNERMOST_DEG).ln() / (RINGS - 1) as f32
}

/// The mean of psf/k around a ring, sampled along a spiral that turns by the golden angle.
fn ring_mean(psf: Grid<'_>, ring: u32, elements_per_degree: f32, spread: Spread) -> f32 {
    let term = |index: u32| {
        let deviations = 5.0 * ((index as f32 + 0.5) / RING_SAMPLES as f32 - 0.5);
        let angle_deg = (INNERMOST_DEG * (ring as f32 * ring_step() + SMOOTHING * deviations).exp()).min(NEAR_DEG);
        let turns = (index.wrapping_mul(0x9e37_79b9) >> 8) as f32 / 16_777_216.0;
        let value = sample(psf, Vec2::from_angle(TAU * turns) * angle_deg * elements_per_degree);
        vec2(luminance_of(value) / spread.per_sr(angle_deg), 1.0) * (-0.5 * deviations * deviations).exp()
    };
    let sum: Vec2 = (0..RING_SAMPLES).map(term).sum();
    sum.x / sum.y
}

fn sample(psf: Grid<'_>, offset: Vec2) -> Vec3 {
    psf.smooth::<Vec3>((psf.size / 2).as_vec2() + 0.5 + offset).max(Vec3::ZERO)
}

/// The share of a lamp's light that falls on an element. Near the centre one sample would overstate it.
fn energy(offset: Vec2, spread: Spread) -> f32 {
    let across = if offset == Vec2::ZERO {
        32
    } else if offset.length() < 6.0 {
        4
    } else {
        1
    };
    let size = UVec2::splat(across);
    let levels = places(UVec2::ZERO, size)
        .map(|i| spread.per_sr((offset + point_of(i, size) - 0.5).length() * DEGREES_PER_ELEMENT));
    levels.sum::<f32>() * (DEGREES_PER_ELEMENT.to_radians() / across as f32).powi(2)
}

impl CieLevel {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { psf, observer, colour } = self;
        let elements_per_degree = psf.degrees_per_element()?.recip();
        let observer = observer::or_default(observer, plan);
        let ring_step = ring_step();
        let trend =
            (plan.per_pixel(shaders::RADIAL_TREND, uvec2(RINGS, 1), 1).reads(reads![psf: Anywhere, observer: Here]))
                .uniforms(uniforms![elements_per_degree, ring_step])
                .workgroups(uvec2(RINGS, 1), 64)
                .twin(move |[psf, observer], output| {
                    output.fill(|ring| ring_mean(psf, ring.x, elements_per_degree, observer.only::<Vec4>().into()));
                });
        // The pattern fades out at its own rim, so its detail is trusted only inside that.
        let rim_deg = (psf.size().min_element() / 2) as f32 / elements_per_degree;
        let kernel = (plan.per_pixel(shaders::CIE_LEVEL, UVec2::splat(2 * RADIUS + 1), 3))
            .reads(reads![psf: Anywhere, trend: Anywhere, observer: Here])
            .uniforms(uniforms![elements_per_degree, ring_step, rim_deg, colour])
            .twin(move |[psf, trend, observer], output| {
                let spread = Spread::from(observer.only::<Vec4>());
                output.fill(|p| {
                    let offset = p.as_vec2() - RADIUS as f32;
                    let angle_deg = (offset.length() * DEGREES_PER_ELEMENT).max(1e-3);
                    let level = trend.smooth::<f32>(vec2((angle_deg / INNERMOST_DEG).ln() / ring_step + 0.5, 0.5))
                        * spread.per_sr(angle_deg);
                    let pattern = sample(psf, offset * DEGREES_PER_ELEMENT * elements_per_degree);
                    let detail = (pattern + 1e-20) / (level + 1e-20);
                    let detail = Vec3::splat(luminance_of(detail)).lerp(detail, colour).min(Vec3::splat(1e3));
                    let trust =
                        smoothstep(0.15, 0.4, angle_deg) * (1.0 - smoothstep(0.8, 0.95, angle_deg / rim_deg.max(1e-6)));
                    Vec3::ONE.lerp(detail, trust) * energy(offset, spread) * near_share(angle_deg)
                });
            });
        Ok([Signal::new(kernel, Kernel, Domain::Angles { degrees_per_element: DEGREES_PER_ELEMENT })])
    }
}
