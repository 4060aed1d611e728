//! A lamp's spectrum, as the wavelengths that a spectral sum takes and their weights.

use entoptic_science::colour::{black_body_power, rgb_of, xyz_of_wavelength};

use crate::catalogue::prelude::*;

choice! {
    pub(super) enum Spectrum {
        Equal = "equal",
        Daylight = "daylight",
        Temperature = "temperature",
        WhiteLed = "white-led",
        Sodium = "sodium",
    }
}

/// The range that Luidolt's thesis sums over.
pub(super) const SHORTEST_NM: f32 = 380.0;
const LONGEST_NM: f32 = 770.0;
/// The colour temperature of D65.
const DAYLIGHT_K: f32 = 6504.0;
/// Sodium's D lines.
const SODIUM_NM: [f32; 2] = [589.0, 589.6];
/// A white LED is a blue diode under a yellow phosphor.
const DIODE: Band = Band { peak_nm: 450.0, sigma_nm: 10.0, height: 1.0 };
const PHOSPHOR: Band = Band { peak_nm: 570.0, sigma_nm: 55.0, height: 0.65 };
/// A wavelength with less than this share of every channel costs as much as any, and adds nothing.
const NEGLIGIBLE: f32 = 1e-3;

struct Band {
    peak_nm: f32,
    sigma_nm: f32,
    height: f32,
}

impl Band {
    fn power(&self, nm: f32) -> f32 {
        self.height * bell((nm - self.peak_nm) / self.sigma_nm)
    }
}

/// A wavelength, and what it adds to each channel.
pub(super) struct Wavelength {
    pub nm: f32,
    pub weights: Vec3,
}

impl Spectrum {
    /// Up to `count` wavelengths, whose weights sum to 1 in each channel.
    pub(super) fn wavelengths(self, temperature_k: f32, count: u32) -> Vec<Wavelength> {
        let mut wavelengths = match self {
            Self::Equal => evenly_spaced(count, |_| 1.0),
            Self::Daylight => evenly_spaced(count, |nm| black_body_power(nm, DAYLIGHT_K)),
            Self::Temperature => evenly_spaced(count, |nm| black_body_power(nm, temperature_k)),
            Self::WhiteLed => evenly_spaced(count, |nm| DIODE.power(nm) + PHOSPHOR.power(nm)),
            Self::Sodium => SODIUM_NM.map(|nm| Wavelength { nm, weights: Vec3::ONE }).into(),
        };
        let negligible = total_of(&wavelengths) * NEGLIGIBLE;
        wavelengths.retain(|wavelength| wavelength.weights.cmpgt(negligible).any());
        let total = total_of(&wavelengths);
        for wavelength in &mut wavelengths {
            wavelength.weights /= total;
        }
        wavelengths
    }
}

fn evenly_spaced(count: u32, power: impl Fn(f32) -> f32) -> Vec<Wavelength> {
    let step_nm = (LONGEST_NM - SHORTEST_NM) / count as f32;
    let mut wavelengths = Vec::new();
    for index in 0..count {
        let nm = SHORTEST_NM + (index as f32 + 0.5) * step_nm;
        let colour = rgb_of(xyz_of_wavelength(nm)).max(Vec3::ZERO);
        wavelengths.push(Wavelength { nm, weights: colour * power(nm) });
    }
    wavelengths
}

fn total_of(wavelengths: &[Wavelength]) -> Vec3 {
    wavelengths.iter().map(|wavelength| wavelength.weights).sum()
}
