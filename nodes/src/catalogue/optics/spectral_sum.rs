//! `K(x) = Σ_λ w(λ)·(575/λ)²·M(x·575/λ) / Σ M`, from 380 to 770 nm (after Luidolt 2020).
//!
//! M is the pattern at 575 nm. The factor (575/λ)² keeps each copy's energy, and the weights of
//! each channel sum to 1, so a white lamp has white glare. The kernel ends at 380/575 of the
//! pattern's radius, where the shortest wavelength runs off the grid.
//!
//! Σ M is the light that passes the pupil. In its place, that of a clear 8 mm pupil gives the papers' behaviour.

use std::f32::consts::FRAC_PI_4;

use entoptic_science::fast::{LANES, at_least, lanes};

use super::spectrum::{SHORTEST_NM, Spectrum};
use crate::catalogue::prelude::*;
use crate::plan::Neighbours;

node! {
    /// Adds up the pattern over the colours of the lamp, which draws its speckles out into needles.
    SpectralSum("spectral_sum", "Spectral sum", Optics)
    inputs {
        /// The intensity of the diffraction pattern.
        pattern: Signal = [RealField],
    }
    outputs {
        /// The eye's point spread function.
        psf: Kernel,
    }
    parameters {
        /// The lamp's spectrum. `sodium` is the low-pressure lamp's one yellow line.
        spectrum: Spectrum = one_of::<Spectrum>(),
        /// The colour temperature of the spectrum `temperature`.
        temperature: f32 = number(2700.0, "K", [1800.0, 10_000.0], [1000.0, 40_000.0]) => spectrum is ["temperature"],
        /// More wavelengths give smoother needles and take longer.
        wavelengths: u32 = count(48, [32, 96], [32, 256]),
        /// Whether the kernel always holds all the light, or more of it through a wider pupil and less through a squint.
        light: Light = one_of::<Light>(),
    }
}

choice! {
    enum Light {
        All = "all",
        ByPupil = "by-pupil",
    }
}

/// The pupil that passes all the light.
const WIDE_PUPIL_MM: f32 = 8.0;

/// Keeps the shortest wavelength's samples, and their neighbours, on the pattern.
const MARGIN: u32 = 3;
/// Within this many elements of the centre the pattern is too steep for one sample.
const STEEP_RADIUS: f32 = 8.0;
/// It gets this many there, across and down.
const STEEP_SAMPLES: u32 = 3;
/// The share of its radius from which the kernel fades, so that it has no edge to show.
const FADE_START: f32 = 0.85;
/// Keeps a black pattern from dividing by zero.
const LEAST_TOTAL: f32 = 1e-20;
/// So many share the sum of one row.
const SUMMING_THREADS: u32 = 32;

impl SpectralSum {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let pattern = self.pattern;
        // Only a diffraction pattern scales with the wavelength.
        pattern.degrees_per_element()?;
        let total = match self.light {
            Light::All => total_of(plan, pattern.value),
            // The transform keeps energy, so the pattern sums to the pupil's area in elements.
            Light::ByPupil => {
                plan.number(FRAC_PI_4 * (WIDE_PUPIL_MM / PupilPlane::of(pattern.size()).mm_per_element()).powi(2))
            }
        };
        let samples = plan.list(&self.samples());
        let reached = (pattern.size().x / 2) as f32 * SHORTEST_NM / pupil_plane::WAVELENGTH_NM;
        let radius = (reached as u32).saturating_sub(MARGIN);
        let psf = plan
            .per_pixel(shaders::SPECTRAL_SUM, UVec2::splat(2 * radius + 1), 3)
            .reads(reads![pattern: Anywhere, samples: Anywhere, total: Here])
            .constants(constants![STEEP_RADIUS, STEEP_SAMPLES, FADE_START, LEAST_TOTAL])
            .twin(spectral_sum);
        Ok([pattern.with_type(psf, Kernel)])
    }

    /// Each wavelength's weight in each channel, and the factor that scales the pattern to it.
    fn samples(&self) -> Vec<Vec4> {
        let mut samples = Vec::new();
        for wavelength in self.spectrum.wavelengths(self.temperature, self.wavelengths) {
            let scale = pupil_plane::WAVELENGTH_NM / wavelength.nm;
            samples.push((wavelength.weights * scale * scale).extend(scale));
        }
        samples
    }
}

pub(super) fn total_of(plan: &mut Plan, pattern: Value) -> Value {
    let rows = summed_by_row(plan, pattern);
    summed_by_row(plan, rows)
}

fn summed_by_row(plan: &mut Plan, pattern: Value) -> Value {
    let size = uvec2(pattern.size.y, 1);
    plan.per_pixel(shaders::ROW_TOTALS, size, 1)
        .reads(reads![pattern: Anywhere])
        .workgroups(size, SUMMING_THREADS)
        .twin(row_totals)
}

fn row_totals([pattern]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill_each(|p| pattern.row(p.x).iter().map(|value| f64::from(value.max(0.0))).sum::<f64>() as f32);
}

fn spectral_sum([pattern, samples, total]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    let samples: Vec<Vec4> = samples.floats.chunks_exact(4).map(Vec4::from_slice).collect();
    let gain = total.only::<f32>().max(LEAST_TOTAL).recip();
    let radius = (output.size.x / 2) as f32;
    output.rows(
        #[inline(always)]
        |y, row| {
            let down = y as f32 - radius;
            let sums = row_over_wavelengths(pattern, &samples, radius, down);
            for (x, (element, sum)) in row.chunks_exact_mut(3).zip(sums).enumerate() {
                let offset = vec2(x as f32 - radius, down);
                let rim = 1.0 - smoothstep(FADE_START * radius, radius + 0.5, offset.length());
                let mean =
                    if offset.length() < STEEP_RADIUS { over_element(pattern, &samples, offset) } else { sum.xyz() };
                (mean * gain * rim).write_to_slice(element);
            }
        },
    );
}

/// The mean over a steep element.
fn over_element(pattern: Grid<'_>, samples: &[Vec4], offset: Vec2) -> Vec3 {
    let mut sum = Vec3::ZERO;
    for y in 0..STEEP_SAMPLES {
        for x in 0..STEEP_SAMPLES {
            let at = offset + point_of(uvec2(x, y), UVec2::splat(STEEP_SAMPLES)) - 0.5;
            sum += over_wavelengths(pattern, samples, at);
        }
    }
    sum / (STEEP_SAMPLES * STEEP_SAMPLES) as f32
}

fn over_wavelengths(pattern: Grid<'_>, samples: &[Vec4], offset: Vec2) -> Vec3 {
    let centre = (pattern.size / 2).as_vec2() + 0.5;
    let mut sum = Vec3::ZERO;
    for sample in samples {
        sum += sample.xyz() * pattern.smooth::<f32>(centre + offset * sample.w).max(0.0);
    }
    sum
}

/// [`over_wavelengths`] for the whole row that lies `down` from the kernel's centre, out to its rim.
/// For each wavelength the pattern is interpolated down first, once, and then across.
#[inline(always)]
fn row_over_wavelengths(pattern: Grid<'_>, samples: &[Vec4], radius: f32, down: f32) -> Vec<Vec4> {
    let centre = (pattern.size / 2).as_vec2();
    let last = pattern.size - 1;
    let middle = radius as usize;
    let half_chord = ((radius + 0.5).powi(2) - down * down).sqrt() as usize;
    let mut sums = vec![Vec4::ZERO; 2 * middle + 1 + LANES];
    let inside_rim = &mut sums[middle - half_chord..][..(2 * half_chord + 1).next_multiple_of(LANES)];
    let mut line = vec![0.0; pattern.size.x as usize];
    for &sample in samples {
        let y = (centre.y + down * sample.w).clamp(0.0, last.y as f32);
        let above = pattern.row(y as u32);
        let below = pattern.row((y as u32 + 1).min(last.y));
        let t = y.fract();
        for (value, (&above, &below)) in line.iter_mut().zip(above.iter().zip(below)) {
            *value = mix(above, below, t);
        }
        for (first, run) in (-(half_chord as i32)..).step_by(LANES).zip(inside_rim.as_chunks_mut::<LANES>().0) {
            let positions = lanes(|lane| centre.x + 0.5 + (first + lane as i32) as f32 * sample.w);
            let Neighbours { low, high, high_share } = Neighbours::new(positions, pattern.size.x);
            for lane in 0..LANES {
                let value = mix(line[low[lane] as usize], line[high[lane] as usize], high_share[lane]);
                run[lane] += sample * at_least(value, 0.0);
            }
        }
    }
    sums
}
