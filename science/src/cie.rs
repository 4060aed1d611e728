//! The eye's spread of light, from CIE 135-1999 as public implementations give it.
//!
//! ```text
//! a = (A/70)⁴    u = 1 + (θ/0.1)²
//! PSF = (1 - 0.08a)(9.2e6/(1 + (θ/0.0046)²)^1.5 + 1.5e5/(1 + (θ/0.045)²)^1.5)
//!     + (1 + 1.6a)(400/u + 3e-8·θ² + p(1300/u^1.5 + 0.8/√u)) + 0.0025p
//! k(θ) = PSF·cos θ / N
//! ```
//!
//! θ is in degrees, from 0 to 90; A is the age in years; p is the eye's pigmentation, from 0 to
//! 1.2. k is per steradian, and N makes it integrate to 1.

use glam::{Vec4, vec4};

use super::smoothstep;

/// Where the convolution's part of the glare ends.
pub const NEAR_DEG: f32 = 5.2;

/// An observer's spread function.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    pub age_years: f32,
    pub pigmentation: f32,
    /// 1/N.
    pub scale: f32,
}

impl Spread {
    pub fn new(age_years: f32, pigmentation: f32) -> Self {
        const STEPS: u32 = 1024;
        let raw = Self { age_years, pigmentation, scale: 1.0 };
        // Even steps in the logarithm of the angle follow the core and the skirt alike.
        let step = (90.0f32 / 1e-5).ln() / STEPS as f32;
        let ring = |index: u32| {
            let angle_deg = 1e-5 * (step * (index as f32 + 0.5)).exp();
            raw.per_sr(angle_deg) * std::f32::consts::TAU * angle_deg.to_radians().sin() * angle_deg.to_radians() * step
        };
        Self { scale: (0..STEPS).map(ring).sum::<f32>().recip(), ..raw }
    }

    /// k(θ).
    #[inline]
    pub fn per_sr(&self, angle_deg: f32) -> f32 {
        let aged = (self.age_years / 70.0).powi(4);
        let p = self.pigmentation;
        let falloff = |width_deg: f32| (1.0 + (angle_deg / width_deg).powi(2)).sqrt().recip();
        let core = 9.2e6 * falloff(0.0046).powi(3) + 1.5e5 * falloff(0.045).powi(3);
        let s = falloff(0.1);
        let skirt = 400.0 * s * s + 3e-8 * angle_deg * angle_deg + p * (1300.0 * s.powi(3) + 0.8 * s);
        let psf = (1.0 - 0.08 * aged) * core + (1.0 + 1.6 * aged) * skirt + 0.0025 * p;
        psf * angle_deg.to_radians().cos().max(0.0) * self.scale
    }

    /// Beyond a degree, k/cos θ is a sum of powers of θ. These are the factors of θ⁻³, θ⁻², θ⁻¹,
    /// 1 and θ².
    pub fn far_terms(&self) -> [f32; 5] {
        let aged = (self.age_years / 70.0).powi(4);
        let p = self.pigmentation;
        let core = 1.0 - 0.08 * aged;
        let skirt = 1.0 + 1.6 * aged;
        [core * 14.564 + skirt * 1.3 * p, skirt * 4.0, skirt * 0.08 * p, 0.0025 * p, skirt * 3e-8]
            .map(|term| term * self.scale)
    }
}

/// What an observer wire carries.
impl From<Spread> for Vec4 {
    fn from(spread: Spread) -> Self {
        vec4(spread.age_years, spread.pigmentation, spread.scale, 0.0)
    }
}

impl From<Vec4> for Spread {
    fn from(observer: Vec4) -> Self {
        Self { age_years: observer.x, pigmentation: observer.y, scale: observer.z }
    }
}

/// The part of the glare at an angle that the convolution carries; the wide veil has the rest.
#[inline]
pub fn near_share(angle_deg: f32) -> f32 {
    1.0 - smoothstep(NEAR_DEG / 2.0, NEAR_DEG, angle_deg)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_spread_has_its_reference_values() {
        let table = [
            (25.0, 1.0214, [11440.0, 18.86, 1.011, 0.0594, 0.006588, 0.001594]),
            (70.0, 1.0468, [10960.0, 24.29, 1.668, 0.1230, 0.01398, 0.002972]),
        ];
        for (age, total, values) in table {
            let spread = Spread::new(age, 0.5);
            assert!((spread.scale * total - 1.0).abs() < 2e-4);
            for (angle, value) in [0.1, 1.0, 3.0, 10.0, 30.0, 60.0f32].into_iter().zip(values) {
                assert!((spread.per_sr(angle) / value - 1.0).abs() < 1e-3, "{age} years, {angle}°");
                let series: f32 =
                    spread.far_terms().iter().zip([-3, -2, -1, 0, 2]).map(|(c, n)| c * angle.powi(n)).sum();
                assert!(angle < 1.0 || (series * angle.to_radians().cos() / value - 1.0).abs() < 1e-2);
            }
        }
    }
}
