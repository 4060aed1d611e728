//! `K(x) = Σ_λ w(λ)·(575/λ)²·M(x·575/λ) / Σ M`, from 380 to 770 nm (after Luidolt 2020).
//!
//! M is the pattern at 575 nm. The factor (575/λ)² keeps each copy's energy, and the weights of
//! each channel sum to 1, so a white lamp has white glare. The kernel ends at 380/575 of the
//! pattern's radius, where the shortest wavelength runs off the grid.

use crate::catalogue::prelude::*;
use crate::helpers::fast::at_least;
use entoptic_science::colour::{rgb_of, xyz_of_wavelength};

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
        spectrum: Word = Choice(&["equal", "daylight", "temperature", "white-led", "sodium"]),
        /// The colour temperature of the spectrum `temperature`.
        temperature: f32 = number(2700.0, "K", [1800.0, 10_000.0], [1000.0, 40_000.0]),
        /// More wavelengths give smoother needles and take longer.
        wavelengths: u32 = count(48, [32, 96], [32, 256]),
    }
}

const SHORTEST_NM: f32 = 380.0;
const LONGEST_NM: f32 = 770.0;
/// Within this many elements of the centre the pattern is too steep for one sample.
const STEEP_RADIUS: f32 = 8.0;

/// The kernel's row that lies `down` from its centre.
fn sum_row(pattern: Grid<'_>, samples: &[[f32; 4]], down: f32, gain: f32, row: &mut [f32]) {
    let centre = (pattern.size / 2).as_vec2();
    let radius = (row.len() / 6) as f32;
    let mut sums = vec![Vec4::ZERO; row.len() / 3];
    let last = pattern.size - 1;
    let inside = ((radius + 0.5).powi(2) - down * down).sqrt() as usize;
    let mut line = vec![0.0; pattern.size.x as usize + 1];
    for sample in samples.iter().copied().map(Vec4::from) {
        let y = (centre.y + down * sample.w).clamp(0.0, last.y as f32);
        let rows = pattern.row(y as u32).iter().zip(pattern.row((y as u32 + 1).min(last.y)));
        let t = y.fract();
        line.iter_mut().zip(rows).for_each(|(value, (&above, &below))| *value = mix(above, below, t));
        for (across, sum) in (-(inside as i32)..).zip(&mut sums[radius as usize - inside..=radius as usize + inside]) {
            let x = centre.x + across as f32 * sample.w;
            let left = (x as i32).clamp(0, last.x as i32);
            *sum += sample * at_least(mix(line[left as usize], line[left as usize + 1], x - left as f32), 0.0);
        }
    }
    for ((x, element), sum) in (0..).zip(row.chunks_exact_mut(3)).zip(sums) {
        let offset = vec2(x as f32 - radius, down);
        let at = |i: UVec2| {
            let offset = offset + point_of(i, UVec2::splat(3)) - 0.5;
            samples
                .iter()
                .map(|&sample| Vec4::from(sample) * pattern.smooth::<f32>(centre + 0.5 + offset * sample[3]).max(0.0))
                .sum::<Vec4>()
        };
        let sum = if offset.length() < STEEP_RADIUS {
            places(UVec2::ZERO, UVec2::splat(3)).map(at).sum::<Vec4>() / 9.0
        } else {
            sum
        };
        (sum.xyz() * gain * (1.0 - smoothstep(0.85 * radius, radius + 0.5, offset.length()))).write_to_slice(element);
    }
}

impl SpectralSum {
    fn power(&self, nm: f32) -> f32 {
        let planck = |kelvin: f32| {
            (560.0 / nm).powi(5) * (1.4388e7 / 560.0 / kelvin).exp_m1() / (1.4388e7 / nm / kelvin).exp_m1()
        };
        let band = |peak_nm: f32, sigma_nm: f32| (-0.5 * ((nm - peak_nm) / sigma_nm).powi(2)).exp();
        match self.spectrum {
            "daylight" => planck(6504.0),
            "temperature" => planck(self.temperature),
            // A blue diode under a yellow phosphor.
            "white-led" => band(450.0, 10.0) + 0.65 * band(570.0, 55.0),
            _ => 1.0,
        }
    }

    /// Each wavelength's weight in each channel, and the factor that scales the pattern to it.
    fn samples(&self) -> Vec<Vec4> {
        let step_nm = (LONGEST_NM - SHORTEST_NM) / self.wavelengths as f32;
        let weighted = |nm: f32| (nm, rgb_of(xyz_of_wavelength(nm)).max(Vec3::ZERO) * self.power(nm));
        let mut samples: Vec<_> = match self.spectrum {
            "sodium" => vec![(589.0, Vec3::ONE), (589.6, Vec3::ONE)],
            _ => (0..self.wavelengths).map(|index| weighted(SHORTEST_NM + (index as f32 + 0.5) * step_nm)).collect(),
        };
        let total = |samples: &[(f32, Vec3)]| samples.iter().map(|sample| sample.1).sum::<Vec3>();
        // The far ends of the spectrum cost as much as the middle and add nothing.
        let negligible = total(&samples) * 1e-3;
        samples.retain(|(_, rgb)| rgb.cmpgt(negligible).any());
        let total = total(&samples);
        let scaled = |(nm, rgb): (f32, Vec3)| {
            let scale = pupil_plane::WAVELENGTH_NM / nm;
            (rgb / total * scale * scale).extend(scale)
        };
        samples.into_iter().map(scaled).collect()
    }

    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let pattern = self.pattern;
        pattern.degrees_per_element()?;
        let total = plan.single(shaders::TOTAL, 1).reads(reads![pattern: Anywhere]).workgroups(UVec2::ONE, 256).twin(
            |[pattern], output| {
                output.set(pattern.floats.iter().map(|&value| f64::from(value.max(0.0))).sum::<f64>() as f32)
            },
        );
        let samples = plan.list(&self.samples());
        let radius =
            (((pattern.size().x / 2) as f32 * SHORTEST_NM / pupil_plane::WAVELENGTH_NM) as u32).saturating_sub(3);
        let psf = (plan.per_pixel(shaders::SPECTRAL_SUM, UVec2::splat(2 * radius + 1), 3))
            .reads(reads![pattern: Anywhere, samples: Anywhere, total: Here])
            .twin(|[pattern, samples, total], output| {
                let gain = total.only::<f32>().max(1e-20).recip();
                output.rows(|y, row| {
                    sum_row(pattern, bytemuck::cast_slice(samples.floats), y as f32 - (row.len() / 6) as f32, gain, row)
                });
            });
        Ok([pattern.with_type(psf, Kernel)])
    }
}
